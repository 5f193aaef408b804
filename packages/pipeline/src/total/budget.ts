import type { Predictor } from "@anisofield/model";
import { clamp } from "../numbers";
import type { Fit } from "../types";

/** Cells times times in one joint draw: at a single time, and over all. A thousand draws of them take seconds. */
const DRAWN = { mesh: { once: 30_000, all: 100_000 }, neighbours: { once: 5000, all: 20_000 } };
/** The exact field factorizes the covariance of its places, so its cost grows with their cube, and with the times. */
const DENSE_PLACES = { once: 1000, least: 400 };
/** However many the regions or the times, a region keeps this many cells. More regions then take more passes. */
const LEAST_CELLS = 32;
/** Operations for all joint draws, and for the pass over all cells: a few seconds, and about twenty. */
const OPERATIONS = { draws: 2e9, means: 3e10 };
/** Sums times draws in one pass: about 100 MB. */
const KEPT = 2e6;
const SAMPLES = { least: 500, most: 10_000 };
/** About 200 MB. A site takes its row of the design and some forty numbers more. */
const NUMBERS_AT_A_TIME = 25e6;

const isDense = ({ model }: Fit): boolean => model.meshes.length === 0 && !model.neighbours;

export interface Limits {
  /** The cells that one joint draw may hold at each time, and how many of them a region gets. */
  readonly all: number;
  readonly each: number;
  /** The regions in one joint draw. */
  readonly regions: number;
}

/** `sums` is how many numbers a draw gives for a region at one time. */
export function drawLimits(fit: Fit, regions: number, times: number, sums: number): Limits {
  const { once, all: overAll } = DRAWN[fit.model.neighbours ? "neighbours" : "mesh"];
  const all = isDense(fit)
    ? Math.max(DENSE_PLACES.once / Math.sqrt(times), DENSE_PLACES.least)
    : Math.min(once, overAll / times);
  return {
    all,
    each: Math.floor(Math.max(all / regions, LEAST_CELLS)),
    regions: KEPT / (SAMPLES.least * times * sums),
  };
}

/** The operations of joint draws at some sites: once for each value of the parameters, and then for each draw. */
export function drawingCost(
  fit: Fit,
  predictor: Predictor,
  sites: number,
  times: number,
): { once: number; each: number } {
  // A factor takes 24 bytes an entry, and a solve two operations.
  const solve = (predictor.workspace ?? 0) / 12;
  if (!isDense(fit)) return { once: predictor.operations, each: solve + sites * (fit.model.neighbours ? 200 : 30) };
  const stations = fit.data.values.length / new Set(fit.data.columns?.time ?? [0]).size;
  const places = stations + sites / times;
  return {
    once: predictor.operations + places ** 3 / 3 + 100 * places ** 2,
    each: solve + times * places ** 2 + 2 * sites * stations,
  };
}

/** `sums` is how many numbers each draw leaves. */
export const affordableSamples = (operations: number, sums: number): number =>
  Math.round(clamp(Math.min(OPERATIONS.draws / operations, KEPT / sums), SAMPLES.least, SAMPLES.most));

export const sitesAtATime = ({ model }: Fit): number =>
  Math.floor(NUMBERS_AT_A_TIME / (model.design.columns.length + 40));

/** How many sites the pass over all cells can take. Only kriging from all of the data makes a site dear. */
export function affordableSites(fit: Fit, predictor: Predictor, sites: number): number {
  return isDense(fit) ? (OPERATIONS.means * sites) / predictor.operations : Infinity;
}
