import type { Posterior } from "@anisofield/core";
import { paretoSmooth } from "@anisofield/inference";
import { normalQuantile } from "@anisofield/scoring";
import { EigenvalueDecomposition } from "ml-matrix";
import { indices, mean } from "../numbers";
import type { FitSummary } from "../types";
import type { JointPrior } from "./joint-prior";

/** With fewer observations, leaving one out can move the parameters beyond the points. */
const LEAST_OBSERVATIONS = 150;
/** A prediction is nearly quadratic in the parameters over this many of their units, and the points lie 2 to 3 SDs out. */
const WIDEST_SD = 0.6;
/** From the Gaussian at the mode. The Norwegian rainfall has 0.25, and its predictions' SDs are then right to 1%. */
const MOST_DIVERGENCE = 0.4;

/**
 * Two points on each principal axis that, equally weighted, have the posterior's mean and covariance: the cubature of
 * Arasaratnam and Haykin (2009). They average a quadratic exactly. Undefined where the posterior is not near a Gaussian.
 */
export function sigmaPoints(
  { mean: centre, covariance }: FitSummary["theta"],
  { diagnostics: { converged, flat, divergence = 0 } }: Posterior,
  prior: JointPrior,
  observations: number,
): number[][] | undefined {
  const size = centre.length;
  if (size === 0 || observations < LEAST_OBSERVATIONS || !converged || flat.length > 0 || divergence > MOST_DIVERGENCE)
    return undefined;
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    covariance.map((row) => [...row]),
    { assumeSymmetric: true },
  );
  if (!realEigenvalues.every((variance) => variance > 0 && variance < WIDEST_SD ** 2)) return undefined;
  const points = realEigenvalues.flatMap((variance, k) =>
    [-1, 1].map((side) => centre.map((x, i) => x + side * Math.sqrt(size * variance) * eigenvectorMatrix.get(i, k))),
  );
  return points.every((point) => prior.logDensity(point) > -Infinity) ? points : undefined;
}

const RATIO_DRAWS = 100;
const SPREAD_STEP = 0.02;

/**
 * Weights for sigma points from their log ratios. They are too few to show a tail, so k-hat is that of 100 ratios that
 * are lognormal with the same spread.
 */
export function createReweighing(): (logRatios: readonly number[]) => { weights: number[]; paretoK: number } {
  const scores = indices(RATIO_DRAWS).map((s) => normalQuantile((s + 0.5) / RATIO_DRAWS));
  const known = new Map<number, number>();
  return (logRatios) => {
    const [centre, largest] = [mean(logRatios), Math.max(...logRatios)];
    const steps = Math.ceil(Math.sqrt(mean(logRatios.map((each) => (each - centre) ** 2))) / SPREAD_STEP);
    const paretoK = known.get(steps) ?? paretoSmooth(scores.map((score) => score * steps * SPREAD_STEP)).paretoK;
    known.set(steps, paretoK);
    const ratios = logRatios.map((each) => Math.exp(each - largest));
    const total = ratios.length * mean(ratios);
    return { weights: ratios.map((ratio) => ratio / total), paretoK };
  };
}
