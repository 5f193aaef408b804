import { InputError, isInputError, option, phrasesOf, say, type Observations } from "@anisofield/core";
import { parseMesh } from "@anisofield/mesh";
import { pickObservations } from "../data/rows";
import { fit } from "../fit";
import { indices, sum } from "../numbers";
import { predict } from "../predict/predict";
import { scoredIndices, type PointwiseColumn } from "../predict/scores";
import type { FitOptions, TransformName } from "../spec/options";
import type { Fit, Pointwise, Scores } from "../types";
import { NO_FOLD } from "./folds";
import type { FoldPlan } from "./plan";

export interface CrossValidation {
  readonly scores: Scores;
  readonly pointwise: Pointwise;
}

export interface FoldScores extends CrossValidation {
  /** The rows that they are of. */
  readonly held: readonly number[];
}

/** What a fit to all of the data chose, and its refits keep. Its meshes also cover the rows that they lack. */
export interface FittedChoices extends Pick<Fit["model"], "meshes"> {
  readonly field: string;
  readonly transform: TransformName;
}

export const choicesOf = ({ model: { meshes }, summary: { model } }: Fit): FittedChoices => ({
  meshes,
  field: model.field,
  transform: model.transform,
});

export function asFitted({ meshes, field, transform }: FittedChoices, options: FitOptions): FitOptions {
  const [mesh, mesh2] = meshes.map((json) => parseMesh(json));
  const unset = { maxEdge: undefined, outerEdge: undefined, extension: undefined, minAngle: undefined };
  return { ...options, ...unset, maxVertices: undefined, maxEdge2: undefined, mesh, mesh2, field, transform };
}

/** The Gaussian posterior keeps dozens of refits quick, and predictions hardly notice. */
export const quickEngine = ({ engine, plugins }: FitOptions): string | undefined =>
  engine ?? plugins.find(({ kind, name }) => kind === "engine" && name === "laplace")?.name;

export const foldsIn = (folds: readonly number[]): number[] =>
  [...new Set(folds)].filter((fold) => fold !== NO_FOLD).sort((a, b) => a - b);

/** Refits without one fold, and predicts it. */
export async function scoreFold(
  observations: Observations,
  { folds, heldOut }: FoldPlan,
  fold: number,
  options: FitOptions,
): Promise<FoldScores> {
  const [held, kept] = [true, false].map((side) => indices(folds.length).filter((i) => (folds[i] === fold) === side));
  const quiet = { ...options, onProgress: undefined };
  try {
    const fitted = await fit(pickObservations(observations, kept), { ...quiet, loo: false, meshCheck: false });
    const sites = pickObservations(observations, held);
    const { summary, pointwise } = await predict(fitted, sites, { ...quiet, draws: undefined });
    if (!summary.scores || pointwise?.mean.length !== held.length) throw new Error("The mesh misses a left-out point.");
    return { held, scores: summary.scores, pointwise };
  } catch (error) {
    if (!isInputError(error)) throw error;
    const used = foldsIn(folds);
    const [part, remedy] =
      heldOut === "last-times"
        ? ["the last times", "Hold out fewer times, or leave out a factor that has new levels in them."]
        : [
            `fold ${used.indexOf(fold) + 1} of ${used.length}`,
            say`Raise ${option("folds")}, or leave out a covariate that varies in few rows.`,
          ];
    const problem = say`Without ${part} the model cannot be used. ${phrasesOf(error).cause}`;
    throw new InputError({ code: error.code, problem, remedy });
  }
}

/** Takes the folds in turn. The mesh in `options` must cover all of the data. */
export async function crossValidate(
  observations: Observations,
  plan: FoldPlan,
  options: FitOptions,
): Promise<CrossValidation> {
  const used = foldsIn(plan.folds);
  const parts: FoldScores[] = [];
  for (const [done, fold] of used.entries()) {
    options.onProgress?.({ stage: "Cross-validating", done, total: used.length });
    parts.push(await scoreFold(observations, plan, fold, options));
  }
  return gatherFolds(plan.folds, parts);
}

export function gatherFolds(folds: readonly number[], parts: readonly FoldScores[]): CrossValidation {
  const all = indices(folds.length);
  const skipped = all.filter((i) => folds[i] === NO_FOLD);
  const scored = scoredIndices({ skipped }, folds.length);
  const average = (of: (scores: Scores) => number): number =>
    sum(parts.map(({ held, scores }) => held.length * of(scores))) / scored.length;
  const gatherBy = (read: (pointwise: Pointwise) => readonly number[]): number[] => {
    const column = all.map(() => 0);
    for (const { held, pointwise } of parts) held.forEach((i, k) => (column[i] = read(pointwise)[k]));
    return scored.map((i) => column[i]);
  };
  const gather = (name: PointwiseColumn): number[] => gatherBy((pointwise) => pointwise[name]);
  const extra = Object.keys(parts[0].scores.plugins);
  const plugins = extra.map((name) => [name, average((s) => s.plugins[name])]);
  const pluginColumns = extra.map((name) => [name, gatherBy((pointwise) => pointwise.plugins?.[name] ?? [])]);
  return {
    scores: {
      rmse: Math.sqrt(average(({ rmse }) => rmse * rmse)),
      mae: average(({ mae }) => mae),
      crps: average(({ crps }) => crps),
      dss: average(({ dss }) => dss),
      log: average(({ log }) => log),
      interval: average(({ interval }) => interval),
      coverage: average(({ coverage }) => coverage),
      plugins: Object.fromEntries(plugins),
    },
    pointwise: {
      ...{ mean: gather("mean"), sd: gather("sd"), lower: gather("lower"), upper: gather("upper") },
      ...{ pit: gather("pit"), crps: gather("crps"), dss: gather("dss"), log: gather("log") },
      ...(extra.length > 0 && { plugins: Object.fromEntries(pluginColumns) }),
      ...(skipped.length > 0 && { skipped }),
    },
  };
}
