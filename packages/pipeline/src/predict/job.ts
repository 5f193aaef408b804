import type { Json, Registry, TaskHandler } from "@anisofield/core";
import type { DesignSites, Predictor, Surface } from "@anisofield/model";
import { buildModel, type ModelRecipe } from "../spec/model";
import { createSummarizer, type DrawMoments, type Layers, type Summarizer, type SummarySettings } from "./layers";
import { fromWire, toWire } from "./wire";

export const PREDICT_JOB = "predict";

export type Theta = readonly number[];

/** All that a worker needs to predict. */
export interface PredictionRecipe {
  readonly model: ModelRecipe;
  readonly sites: DesignSites;
  /** The parameters at which the meshes' error in the variance is found. Without them it stays. */
  readonly calibrateAt?: Theta;
  /** The parameters from whose latent mode every search for one starts. */
  readonly mode: Theta;
  readonly summary: SummarySettings;
}

/** Each is for the sites from `start` up to `end`. */
export type PredictionTasks = {
  moments: { theta: Theta; start: number; end: number };
  layers: { thetas: readonly Theta[]; weights: readonly number[]; start: number; end: number };
};

export interface PredictionAnswers {
  /** Null for parameters that cannot be evaluated. */
  moments: DrawMoments | null;
  layers: Layers;
}

/** One thread's predictor, which conditions on each value of the parameters once. */
export interface Predicting {
  readonly predictor: Predictor;
  surfaceAt(theta: Theta): Surface | undefined;
  summarizerOf(thetas: readonly Theta[], weights: readonly number[]): Summarizer;
  answer(input: Json): PredictionAnswers[keyof PredictionAnswers];
}

export function startPredicting(registry: Registry, recipe: PredictionRecipe): Predicting {
  const model = buildModel(registry, recipe.model);
  model.startFrom?.(recipe.mode);
  const predictor = model.predictor(recipe.sites, { calibrateAt: recipe.calibrateAt });
  const surfaces = new Map<string, Surface | undefined>();

  function surfaceAt(theta: Theta): Surface | undefined {
    const key = theta.join();
    if (!surfaces.has(key)) surfaces.set(key, predictor.at(theta));
    return surfaces.get(key);
  }

  // Its tables serve all blocks of sites.
  let latest: { key: string; summarizer: Summarizer } | undefined;
  function summarizerOf(thetas: readonly Theta[], weights: readonly number[]): Summarizer {
    const key = [thetas, weights].join();
    if (latest?.key !== key) latest = { key, summarizer: createSummarizer(registry, recipe, thetas, weights) };
    return latest.summarizer;
  }

  function moments({ theta, start, end }: PredictionTasks["moments"]): DrawMoments | null {
    const surface = surfaceAt(theta);
    return surface ? { ...surface.moments(start, end), noiseVariance: surface.noiseVariance } : null;
  }

  function layers({ thetas, weights, start, end }: PredictionTasks["layers"]): Layers {
    const draws = thetas.map((theta) => moments({ theta, start, end }));
    if (!draws.every((draw) => draw !== null)) throw new Error("A worker cannot evaluate what the caller could.");
    return summarizerOf(thetas, weights).layers(draws, start);
  }

  return {
    predictor,
    surfaceAt,
    summarizerOf,
    answer(input) {
      const [kind, task] = input as [keyof PredictionTasks, never];
      return kind === "moments" ? moments(task) : layers(task);
    },
  };
}

/** A worker's side. It answers with typed arrays if the context came with them. */
export function servePrediction(registry: Registry, context: Json): TaskHandler {
  const { answer } = startPredicting(registry, fromWire(context));
  const cloned = ArrayBuffer.isView((context as unknown as PredictionRecipe).sites.points);
  return (input) => (cloned ? (answer(input) as unknown as Json) : toWire(answer(input)));
}
