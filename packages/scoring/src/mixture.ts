import type { GaussianMixture } from "@anisofield/core";
import { normalCdf } from "./normal";
import { validateMixture, validateTotal } from "./validate";

/** The variance is the mixture's own: the components' variances plus the spread of their means. */
export function mixtureMoments(mixture: GaussianMixture): { mean: number; variance: number } {
  const { weights, means, sds } = mixture;
  let mean = 0;
  for (let i = 0; i < weights.length; i++) mean += weights[i] * means[i];
  let variance = 0;
  let total = 0;
  for (let i = 0; i < weights.length; i++) {
    const offset = means[i] - mean;
    variance += weights[i] * (sds[i] * sds[i] + offset * offset);
    total += weights[i];
    if (weights[i] < 0 || sds[i] < 0) total = -Infinity;
  }
  validateTotal(mixture, total);
  return { mean, variance };
}

/** P[X ≤ x]: at the observation, its PIT value. A component with an SD of zero is a point mass. */
export function mixtureCdf(mixture: GaussianMixture, x: number): number {
  validateMixture(mixture);
  const { weights, means, sds } = mixture;
  let sum = 0;
  for (let i = 0; i < weights.length; i++) {
    sum += weights[i] * (sds[i] === 0 && x === means[i] ? 1 : normalCdf((x - means[i]) / sds[i]));
  }
  return Math.min(sum, 1);
}
