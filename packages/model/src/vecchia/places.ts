import type { Points } from "@anisofield/core";
import { densePattern } from "@anisofield/sparse";
import type { ModelSettings } from "../types";
import { dot } from "../vectors";

/** The distinct points in the order in which they first occur, and each row's number among them. */
export function distinctPoints(given: Points): { points: Points; placeOf: Int32Array } {
  const count = given.length / 2;
  const compare = (a: number, b: number): number => given[2 * a] - given[2 * b] || given[2 * a + 1] - given[2 * b + 1];
  const sorted = new Int32Array(count).map((_, i) => i).sort((a, b) => compare(a, b) || a - b);
  const placeOf = new Int32Array(count);
  sorted.forEach((i, k) => (placeOf[i] = k > 0 && compare(sorted[k - 1], i) === 0 ? placeOf[sorted[k - 1]] : i));
  const points = new Float64Array(given.length);
  let places = 0;
  for (let i = 0; i < count; i++) {
    const place = (placeOf[i] = placeOf[i] === i ? places++ : placeOf[placeOf[i]]);
    points[2 * place] = given[2 * i];
    points[2 * place + 1] = given[2 * i + 1];
  }
  return { points: points.subarray(0, 2 * places), placeOf };
}

/**
 * The data with the rows at each point averaged. Their contrasts are noise alone and need no approximation, so replicates
 * neither crowd out other neighbours nor make a block singular.
 */
export interface Places {
  readonly points: Points;
  readonly placeOf: Int32Array;
  /** The sums of the rows' weights. */
  readonly weights: Float64Array;
  /** Coefficients by least squares. They are taken off the values, so that sums of squares do not cancel. */
  readonly origin: Float64Array;
  /** For each row of the data, its row of the design and then what is left of its value. */
  readonly rows: Float64Array;
  /** The length of such a row. */
  readonly width: number;
  /** The weighted mean of those rows at each place. */
  readonly means: Float64Array;
  /** The weighted products of the rows' departures from their means. */
  readonly within: Float64Array;
  /** The log determinant of the contrasts' covariance, at a noise of one. */
  readonly logDeterminant: number;
}

export function gatherPlaces(settings: ModelSettings): Places {
  const { values, design } = settings;
  const given = design.length / values.length;
  const width = given + 1;
  const { points, placeOf } = distinctPoints(settings.points);
  const origin = leastSquares(settings);
  const weightOf = (i: number): number => settings.weights?.[i] ?? 1;
  const rows = new Float64Array(values.length * width);
  const weights = new Float64Array(points.length / 2);
  placeOf.forEach((place, i) => {
    for (let k = 0; k < given; k++) rows[i * width + k] = design[i * given + k];
    rows[i * width + given] = values[i] - dot(design, i * given, origin, 0, given);
    weights[place] += weightOf(i);
  });
  const within = new Float64Array(width * width);
  if (weights.length === values.length)
    return { points, placeOf, weights, origin, rows, width, means: rows, within, logDeterminant: 0 };

  const means = new Float64Array(weights.length * width);
  placeOf.forEach((place, i) => {
    for (let k = 0; k < width; k++) means[place * width + k] += (weightOf(i) / weights[place]) * rows[i * width + k];
  });
  let logDeterminant = weights.reduce((sum, weight) => sum + Math.log(weight), 0);
  const departure = new Float64Array(width);
  placeOf.forEach((place, i) => {
    logDeterminant -= Math.log(weightOf(i));
    for (let k = 0; k < width; k++) departure[k] = rows[i * width + k] - means[place * width + k];
    for (let a = 0; a < width; a++) {
      for (let b = 0; b < width; b++) within[a * width + b] += weightOf(i) * departure[a] * departure[b];
    }
  });
  return { points, placeOf, weights, origin, rows, width, means, within, logDeterminant };
}

/** Any coefficients would give the same model, so a ridge may guard against collinear columns. */
function leastSquares({ values, design, solver, coefficientPrecision }: ModelSettings): Float64Array {
  const width = design.length / values.length;
  const beta = new Float64Array(width);
  if (width === 0) return beta;
  const pattern = densePattern(width);
  const normal = new Float64Array(pattern.rows.length);
  for (let i = 0; i < values.length; i++) {
    for (let b = 0, e = 0; b < width; b++) {
      beta[b] += design[i * width + b] * values[i];
      for (let a = b; a < width; a++) normal[e++] += design[i * width + a] * design[i * width + b];
    }
  }
  for (const e of pattern.columnStarts.subarray(0, width)) normal[e] += 1e-10 * normal[e] + coefficientPrecision;
  const factor = solver.analyze(pattern, { denseColumns: width });
  if (!factor.factorize(normal).ok) return beta.fill(0);
  factor.solve(beta);
  return beta;
}
