import type { Prior } from "@anisofield/core";
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { Objective } from "../posterior/objective";
import { priorSlope, vanishingCurvature } from "../posterior/target";
import type { Layout } from "./layout";

/** Rounding can leave the information a little short of positive definite. */
const RIDGE = { absolute: 1e-6, relative: 1e-9 };
const PRIOR_STEP = 1e-3;
/** Where a prior is flat, or curves upward, it counts as a Gaussian with an SD of about 3. */
const LEAST_PRIOR_CURVATURE = 0.1;

/** The log likelihood and the constants' prior as a quadratic in the coordinates, with the average information. */
export interface Quadratic {
  readonly point: readonly number[];
  /** Of the whole posterior. */
  readonly value: number;
  readonly slopes: readonly number[];
  readonly information: readonly (readonly number[])[];
}

/** It treats v1 and v2 alike in any basis, so that a climb on turned data takes the same steps, turned. */
export async function quadraticAt(
  { session, prior, expand, free }: Objective,
  { places, constants, directional }: Layout,
  point: readonly number[],
): Promise<Quadratic | undefined> {
  const logPrior = prior.logDensity(point);
  const [likelihood] = logPrior > -Infinity ? await session.ask("gradient", [expand(point)]) : [];
  const all = likelihood?.information;
  if (!all) return undefined;
  const inModel = places.map((place) => session.model.parameters.indexOf(free[place]));
  const slopes = inModel.map((k) => likelihood.gradient[k]);
  const information = inModel.map((a) => inModel.map((b) => all[a][b]));
  const curvature = priorCurvature(
    prior,
    point,
    constants.map((k) => places[k]),
  );
  constants.forEach((k, i) => {
    if (!directional.includes(k)) information[k][k] = Math.max(information[k][k], vanishingCurvature(slopes[k]));
    constants.forEach((other, j) => (information[k][other] += curvature[i][j]));
    slopes[k] += priorSlope(prior, point, places[k]);
  });
  return { point, value: likelihood.value + logPrior, slopes, information };
}

/** The negative Hessian in some of the parameters, made positive definite. */
function priorCurvature(prior: Prior, point: readonly number[], places: readonly number[]): number[][] {
  if (places.length === 0) return [];
  const at = (a: number, b: number, first: number, second: number): number =>
    prior.logDensity(point.map((x, k) => x + PRIOR_STEP * ((k === a ? first : 0) + (k === b ? second : 0))));
  const bend = (a: number, b: number): number =>
    (at(a, b, 1, -1) + at(a, b, -1, 1) - at(a, b, 1, 1) - at(a, b, -1, -1)) / (2 * PRIOR_STEP) ** 2;
  const rows = places.map((a) => places.map((b) => bend(a, b)).map((value) => (Number.isFinite(value) ? value : 0)));
  const { realEigenvalues, eigenvectorMatrix: axes } = new EigenvalueDecomposition(rows, { assumeSymmetric: true });
  const floored = realEigenvalues.map((value) => Math.max(value, LEAST_PRIOR_CURVATURE));
  return axes.clone().mulRowVector(floored).mmul(axes.transpose()).to2DArray();
}

/** The Gaussian that a quadratic makes with the weights' prior. */
export interface Gaussian {
  /** From the quadratic's point to the mode. */
  readonly step: readonly number[];
  /** What that step adds to the log density. */
  readonly gain: number;
  readonly factor: CholeskyDecomposition;
}

/**
 * `stretches` multiplies each group's amplitude. The weights stay in the units of the old one, so their prior SD is the
 * stretch. `damping` adds to the diagonal.
 */
export function gaussianOf(
  { point, slopes, information }: Quadratic,
  { places, groups }: Layout,
  stretches: readonly number[],
  damping: readonly number[] = [],
): Gaussian {
  const precisions = places.map(() => 0);
  groups.forEach(({ members }, g) => members.forEach((k) => (precisions[k] = stretches[g] ** -2)));
  const pull = slopes.map((slope, k) => slope - precisions[k] * point[places[k]]);
  for (let ridge = 1; ; ridge *= 100) {
    const matrix = new Matrix(information as number[][]);
    information.forEach((row, k) => {
      const own = Math.max(row[k], 0) * (1 + ridge * RIDGE.relative) + ridge * RIDGE.absolute;
      matrix.set(k, k, own + precisions[k] + (damping[k] ?? 0));
      for (let j = 0; j < k; j++) matrix.set(j, k, row[j]);
    });
    const factor = new CholeskyDecomposition(matrix);
    if (!factor.isPositiveDefinite() && ridge < Infinity) continue;
    const step = factor.solve(Matrix.columnVector(pull)).getColumn(0);
    return { step, gain: step.reduce((total, change, k) => total + (change * pull[k]) / 2, 0), factor };
  }
}
