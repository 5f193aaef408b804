import type { Measurement } from "@anisofield/core";

export type LogDensity = ReturnType<Measurement["logDensity"]>;

/** On a log or logit scale, a likelihood can fall off within this distance however flat it is at the mode. */
export const LONGEST_LINK_STEP = 0.6;
/** Terms this far below the largest, in the logarithm, are left out. */
const NEGLIGIBLE = 16;
const MOST_STEPS = 400;
const MOST_SURPRISE = 1e300;
const derivatives = /* @__PURE__ */ new Float64Array(3);

/** Roughly where a concave likelihood times N(mean, sd²) is highest, and its width there. */
export function productMode(density: LogDensity, mean: number, sd: number): { mode: number; width: number } {
  const precision = 1 / (sd * sd);
  let [low, high, mode, width] = [-Infinity, Infinity, mean, sd];
  let reach = Math.min(2 * sd, 2);
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    density(mode, derivatives);
    const slope = derivatives[0] - (mode - mean) * precision;
    const curvature = precision - derivatives[1];
    width = 1 / Math.sqrt(curvature);
    if (curvature < Infinity && Math.abs(slope) * width < 0.05) break;
    if (slope > 0) low = mode;
    else high = mode;
    // From below, a whole Newton step on an exponential overflows.
    let step = slope / curvature;
    if (!(Math.abs(step) < reach)) [step, reach] = [slope > 0 ? reach : -reach, 2 * reach];
    mode = mode + step > low && mode + step < high ? mode + step : (low + high) / 2;
  }
  return { mode, width };
}

/**
 * −log ∫ p(y | η) N(η; mean, sd²) dη, by the trapezoidal rule from the product's mode outwards. The likelihood of a
 * large count is far narrower than the Gaussian, and would fall between nodes that were laid out for that.
 */
export function surprise(density: LogDensity, mean: number, sd: number, longestStep: number): number {
  const { mode, width } = productMode(density, mean, sd);
  const step = Math.max(Math.min(0.75 * width, longestStep), width / 40);
  const half = 0.5 / (sd * sd);
  const top = density(mode) - half * (mode - mean) ** 2;
  let total = 1;
  for (let side = -1; side <= 1; side += 2) {
    for (let k = 1; k < MOST_STEPS; k++) {
      const eta = mode + k * side * step;
      const fall = density(eta) - half * (eta - mean) ** 2 - top;
      if (!(fall > -NEGLIGIBLE)) break;
      total += Math.exp(fall);
    }
  }
  const result = -top - Math.log((total * step) / (sd * Math.sqrt(2 * Math.PI)));
  return Math.abs(result) < MOST_SURPRISE ? result : MOST_SURPRISE;
}

/** −log Σ weight · exp(−surprise). */
export function mixedSurprise(weights: ArrayLike<number>, surprises: readonly number[]): number {
  const least = surprises.reduce((best, each, s) => (weights[s] > 0 && each < best ? each : best), Infinity);
  const term = (each: number, s: number): number => (weights[s] > 0 ? weights[s] * Math.exp(least - each) : 0);
  return least - Math.log(surprises.reduce((total, each, s) => total + term(each, s), 0));
}

export interface NormalRule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

const REACH = 6;
const MOST_NODES_PER_SD = 40;
const rules: NormalRule[] = [];

/** The trapezoidal rule for a standard normal z, fine enough for a function of sd · z on a log or logit scale. */
export function normalRule(sd: number): NormalRule {
  const perSd = Math.min(Math.ceil(sd / 1.2) || 1, MOST_NODES_PER_SD);
  if (rules[perSd]) return rules[perSd];
  const nodes = new Float64Array(2 * REACH * perSd + 1).map((_, k) => k / perSd - REACH);
  const heights = nodes.map((z) => Math.exp(-(z * z) / 2));
  const total = heights.reduce((a, b) => a + b);
  return (rules[perSd] = { nodes, weights: heights.map((height) => height / total) });
}
