import { createPause, createRandom, createRegistry, InputError, type Check, type Random } from "@anisofield/core";
import { resample } from "@anisofield/inference";
import { parseMesh } from "@anisofield/mesh";
import type { Predictor, Surface } from "@anisofield/model";
import { note } from "../checks/check";
import { designMatrix } from "../data/design";
import { transformValues } from "../data/problem";
import { TRANSFORMS } from "../data/transform";
import { observationsOf } from "../file/observations";
import { counted } from "../format";
import { buildModel } from "../jobs";
import { indices, pickRows, sum } from "../numbers";
import { requireCount, requireOption } from "../options";
import { drawEnsemble } from "../posterior/sample";
import { refuseUnevaluable } from "../posterior/target";
import { createScorer } from "../scores";
import type { Fit } from "../types";
import { emptyLayer, emptyLayers, fillLayers } from "./layers";
import { screenSites } from "./screen";
import type { Prediction, PredictionSites, PredictOptions } from "./types";

export const MOST_SITES = 16_000_000;
const MOST_SIMULATED_VALUES = 100_000_000;
const DRAWS = 100;
const OPERATIONS = 5e11;
const BYTES = 8e8;
const CHUNK = 2000;

/** Predicts at sites in the fit's plane, averaging over the posterior of the parameters. */
export async function predict(fit: Fit, sites: PredictionSites, options: PredictOptions): Promise<Prediction> {
  const { exceed = [], samples = 0, fieldOnly = false, signal, onProgress } = options;
  const count = sites.points.length / 2;
  validate(count, options);
  const registry = createRegistry(options.plugins);
  const { design, noiseFloor } = fit.model;
  const width = design.columns.length;
  const meshes = fit.model.meshes.map((mesh) => parseMesh(mesh));
  const siteDesign = fieldOnly ? new Float64Array(count * width) : designMatrix(design, sites);
  const { usable, outside, missing, checks } = screenSites(fit, meshes, sites, siteDesign);

  const observations = observationsOf(fit);
  const fitted = TRANSFORMS[fit.summary.model.transform];
  const truth = fieldOnly ? undefined : sites.values;
  if (truth) transformValues({ ...sites, values: truth, valueName: observations.valueName }, fitted);
  const predictor = buildModel(registry, {
    solver: options.solver,
    field: fit.summary.model.field,
    meshes: indices(fit.summary.model.scales).map((f) => meshes.at(f)),
    points: observations.points,
    values: observations.values.map((value) => fitted.forward(value) - design.offset),
    design: designMatrix(design, observations),
    coefficientPrecision: design.precision,
    noiseFloor,
  }).predictor({ points: pickRows(sites.points, 2, usable), design: pickRows(siteDesign, width, usable) });

  const random = createRandom(options.seed ?? fit.summary.model.seed).fork("predict");
  const { surfaces, weights, draws, notes } = await conditionOnDraws(fit, predictor, options, random);
  const [transform, offset] = fieldOnly ? [TRANSFORMS.none, 0] : [fitted, design.offset];
  const scored = truth !== undefined && usable.some((place) => !Number.isNaN(truth[place]));
  const scorer = createScorer(registry, transform);
  const layers = emptyLayers(count, exceed.length);
  const pause = createPause(signal);
  for (let start = 0; start < usable.length; start += CHUNK) {
    const end = Math.min(start + CHUNK, usable.length);
    fillLayers(
      layers,
      {
        ...{ surfaces, weights, transform, offset, thresholds: exceed, places: usable },
        onMeasurement: truth && ((place, mixture) => Number.isNaN(truth[place]) || scorer.add(mixture, truth[place])),
      },
      start,
      end,
    );
    onProgress?.({ stage: "Predicting", done: end, total: usable.length });
    await pause();
  }

  // The resample comes in runs of one draw, which share a factorization.
  const simulations: Float64Array[] = [];
  for (const s of samples > 0 ? resample(weights, samples, random) : []) {
    const layer = emptyLayer(count);
    surfaces[s].sample(random).forEach((value, i) => (layer[usable[i]] = transform.back(value + offset)));
    onProgress?.({ stage: "Simulating", done: simulations.push(layer), total: samples });
    await pause();
  }

  const result = scored ? scorer.result() : undefined;
  const scores = result?.scores ?? null;
  return {
    ...layers,
    samples: simulations,
    summary: {
      sites: count,
      predicted: usable.length,
      outside,
      missing,
      draws,
      fieldOnly,
      scores,
      checks: [...checks, ...notes],
    },
    pointwise: result?.pointwise ?? null,
  };
}

function validate(count: number, { exceed = [], samples = 0, draws, seed }: PredictOptions): void {
  for (const threshold of exceed) requireOption("exceed", threshold, Number.isFinite, "a number");
  requireOption("seed", seed, Number.isSafeInteger, "a whole number");
  requireCount("draws", draws, 1, 2000);
  if (count > MOST_SITES) {
    const problem = `There are ${counted(count, "point")} to predict at, and the limit is ${MOST_SITES.toLocaleString("en")}.`;
    throw new InputError({ code: "too-large", problem, remedy: "Split the file of --at, or use a larger --cell." });
  }
  requireCount("samples", samples, 0, Math.min(Math.floor(MOST_SIMULATED_VALUES / Math.max(count, 1)), 100_000));
}

async function conditionOnDraws(fit: Fit, predictor: Predictor, options: PredictOptions, random: Random) {
  const affordable = Math.min(DRAWS, OPERATIONS / predictor.operations, BYTES / predictor.bytes);
  const { thetas, counts } = drawEnsemble(fit.posterior, options.draws ?? affordable, random);
  const pause = createPause(options.signal);
  const surfaces: Surface[] = [];
  const kept: number[] = [];
  for (const [s, theta] of thetas.entries()) {
    const surface = predictor.at(theta);
    if (surface) {
      surfaces.push(surface);
      kept.push(counts[s]);
    }
    options.onProgress?.({ stage: "Conditioning on the data", done: s + 1, total: thetas.length });
    await pause();
  }

  const notes: Check[] = [];
  const [draws, lost] = [sum(kept), sum(counts) - sum(kept)];
  if (lost > 0) {
    const message = `${counted(lost, "draw")} of ${sum(counts)} had parameters too extreme to compute, and took no part.`;
    notes.push(note("draws-failed", message, "Tighten the tail statements, or fit with --engine adaptive."));
  }
  if (draws === 0) {
    surfaces.push(predictor.at(fit.posterior.mode) ?? refuseUnevaluable());
    kept.push(1);
  }
  if (options.draws === undefined && affordable < DRAWS && fit.posterior.draws.length > 1) {
    const used = draws > 1 ? `averages over ${draws} draws of the parameters` : "is taken at the MAP alone";
    notes.push(note("cost", `The problem is large, so the prediction ${used}.`, `For more, give --draws ${DRAWS}.`));
  }
  const total = sum(kept);
  return { surfaces, weights: Float64Array.from(kept, (times) => times / total), draws: total, notes };
}
