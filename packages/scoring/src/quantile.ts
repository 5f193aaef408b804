import type { GaussianMixture } from "@anisofield/core";
import { normalCdf, normalDensity, normalQuantile } from "./normal";
import { NODES_PER_SD, NORMAL_TABLE, TABLE_REACH } from "./normal-table";
import { validateTotal } from "./validate";

/** In a smaller tail than this, the table's absolute error would show. */
const TABLE_TAIL = 1e-4;
/** A step this small, in SDs of the narrowest component, leaves an error of about its fourth power. */
const LAST_STEP = 3e-3;
/** Enough for bisection alone to cross every scale of a double. */
const MAX_STEPS = 2200;
/** A map asks for the ends of a 95% interval a million times. */
const USUAL = /* @__PURE__ */ [0.025, 1 - 0.975].map(normalQuantile);

/**
 * The x with P[X ≤ x] = probability, to about 1e-9 of an SD; NaN for a probability outside [0, 1].
 * A near-Gaussian mixture takes one pass for its moments and one or two for its CDF.
 */
export function mixtureQuantile(mixture: GaussianMixture, probability: number): number {
  const { weights, means, sds } = mixture;
  // An upper quantile is a lower one of the mirror image, where small probabilities keep their digits.
  const sign = probability > 0.5 ? -1 : 1;
  const tail = probability > 0.5 ? 1 - probability : probability;
  const z = probability === 0.025 ? USUAL[0] : probability === 0.975 ? USUAL[1] : normalQuantile(tail);
  const count = weights.length;
  if (!Number.isFinite(z)) return sign * z;

  // Everything is relative to the first mean, so that a large common offset costs no digits.
  const origin = means[0];
  let total = 0;
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let low = Infinity;
  let high = -Infinity;
  let narrowest = Infinity;
  for (let i = 0; i < count; i++) {
    const weight = weights[i];
    const mean = sign * (means[i] - origin);
    const sd = sds[i];
    const square = mean * mean;
    const variance = sd * sd;
    total += weight;
    if (weight < 0 || sd < 0) total = -Infinity;
    first += weight * mean;
    second += weight * (square + variance);
    third += weight * mean * (square + 3 * variance);
    fourth += weight * (square * (square + 6 * variance) + 3 * variance * variance);
    // The mixture's quantile lies between those of its components.
    const own = mean + z * sd;
    if (own < low) low = own;
    if (own > high) high = own;
    if (sd < narrowest) narrowest = sd;
  }
  validateTotal(mixture, total);
  if (!Number.isFinite(second)) return NaN;

  // A bundled module's constants are variables to the compiler, so the loop reads local copies.
  const table = NORMAL_TABLE;
  const reach = TABLE_REACH;
  const nodesPerSd = NODES_PER_SD;
  const spacing = 1 / nodesPerSd;
  const centre = reach * nodesPerSd + 0.5;
  const tabulated = tail >= TABLE_TAIL && narrowest > 0;
  let x = cornishFisher(z, first, second, third, fourth);
  let previousStep = Infinity;
  for (let iteration = 0; iteration < MAX_STEPS; iteration++) {
    if (!(x > low && x < high)) x = low + (high - low) / 2;
    if (!(x > low && x < high)) break;

    // The CDF at x, and its first three derivatives.
    let cdf = 0;
    let density = 0;
    let slope = 0;
    let curvature = 0;
    for (let i = 0; i < count; i++) {
      const weight = weights[i];
      const inverse = 1 / sds[i];
      const u = (x - sign * (means[i] - origin)) * inverse;
      let height: number;
      if (tabulated && Math.abs(u) < reach) {
        const k = (u * nodesPerSd + centre) | 0;
        const node = k * spacing - reach;
        const d = u - node;
        const linear = node * d;
        const quadratic = linear * linear - d * d;
        const atNode = weight * table[2 * k + 1];
        cdf += weight * table[2 * k] + atNode * d * (1 - 0.5 * linear + quadratic * (1 / 6));
        height = atNode * (1 - linear + 0.5 * quadratic) * inverse;
      } else if (tabulated || inverse === Infinity) {
        if (!(u < 0)) cdf += weight;
        continue;
      } else {
        cdf += weight * normalCdf(u);
        height = weight * normalDensity(u) * inverse;
      }
      density += height;
      slope -= height * inverse * u;
      curvature += height * inverse * inverse * (u * u - 1);
    }

    if (cdf < tail) low = x;
    else high = x;
    // Halley's step with one more term (Householder's), which converges at fourth order.
    const newton = (tail - cdf) / density;
    const bend = (newton * slope) / density;
    const step = (newton * (1 + bend / 2)) / (1 + bend + (newton * newton * curvature) / (6 * density));
    if (Math.abs(newton) * (1 - z / 2) < 2 * LAST_STEP * narrowest) return origin + sign * (x + step);
    // A step that does not shrink gives way to bisection.
    const shrinks = Math.abs(step) < previousStep / 2;
    previousStep = shrinks ? Math.abs(step) : high - low;
    x = shrinks ? x + step : NaN;
  }
  return origin + sign * high;
}

/** The quantile at the normal score z of a distribution with these four raw moments, if it is nearly Gaussian. */
function cornishFisher(z: number, mean: number, second: number, third: number, fourth: number): number {
  const square = mean * mean;
  const variance = second - square;
  const sd = Math.sqrt(variance);
  const skew = (third - mean * (3 * second - 2 * square)) / (variance * sd);
  const kurtosis = (fourth - 4 * mean * third + square * (6 * second - 3 * square)) / (variance * variance) - 3;
  const zz = z * z;
  return (
    mean + sd * (z + (skew * (zz - 1)) / 6 + (kurtosis * z * (zz - 3)) / 24 - (skew * skew * z * (2 * zz - 5)) / 36)
  );
}
