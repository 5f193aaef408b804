import type { Progress } from "@anisofield/core";
import { curvature, findMode, type Mode, type ModeOptions } from "@anisofield/inference";
import type { FitContext } from "../context";
import { nameTheta, type NamedTheta } from "../spec/quantities";
import type { Objective } from "./objective";
import { refuseUnevaluable } from "./prior-faults";
import type { Density } from "./target";

/** Keeps rounding from choosing between two arrivals at one mode. */
const SAME_MODE = 1e-3;
/** Up to here the posterior often has two modes, and a climb is cheap. */
const FEW_POINTS = 150;

export const climbsFor = (points: number): number => (points <= FEW_POINTS ? 3 : 1);

export interface ClimbOptions extends ModeOptions {
  readonly climbs: number;
  /** How much higher a later mode must be to replace an earlier one. */
  readonly margin: number;
}

/** Climbs from the best few of the guesses, and keeps the highest mode. Undefined if none has a density. */
export async function highestMode(
  density: Density,
  guesses: readonly number[][],
  { climbs, margin, ...work }: ClimbOptions,
): Promise<Mode | undefined> {
  const ranked = (await density.logDensity(guesses))
    .map((value, i) => ({ point: guesses[i], value, converged: true }))
    .filter(({ value }) => value > -Infinity)
    .sort((a, b) => b.value - a.value);
  if (density.names.length === 0) return ranked.at(0);

  let best: Mode | undefined;
  for (const { point } of ranked.slice(0, climbs)) {
    const mode = await findMode({ ...density, start: point }, work);
    if (!best || mode.value > best.value + margin) best = mode;
  }
  return best;
}

export async function climb(
  { options }: FitContext,
  objective: Objective,
  guesses: readonly NamedTheta[],
  { stage, ...given }: Omit<ClimbOptions, "margin"> & { readonly stage: string },
): Promise<Mode> {
  const onProgress = (progress: Progress): void => options.onProgress?.({ ...progress, stage });
  const settings = { ...given, margin: SAME_MODE, signal: options.signal, onProgress };
  const startFrom = (point: readonly number[]): void => objective.session.startFrom(objective.expand(point));
  const points = guesses.map(objective.pointOf);
  startFrom(points[0]);
  const mode = await highestMode(objective.density, points, settings);
  if (mode) startFrom(mode.point);
  return mode ?? refuseUnevaluable(objective.faults);
}

/** Of the free parameters, by the Gaussian approximation at a mode. */
export interface Spread {
  readonly sd: NamedTheta;
  readonly covariance: readonly (readonly number[])[];
}

/** A `rough` one goes by the information, where the model has it. */
export async function gaussianSpread(objective: Objective, point: readonly number[], rough = false): Promise<Spread> {
  const target = { ...objective.target(point), ...(rough && { informationSuffices: true }) };
  const covariance = point.length > 0 ? (await curvature(target, point)).covariance : [];
  const sds = covariance.map((row, k) => Math.sqrt(row[k]));
  return { covariance, sd: nameTheta(objective.free, sds) };
}
