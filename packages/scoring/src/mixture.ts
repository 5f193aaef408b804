import type { GaussianMixture } from "@anisofield/core";
import { normalCdf } from "./normal";

/** The variance is the mixture's own: the components' variances plus the spread of their means. */
export function mixtureMoments({ weights, means, sds }: GaussianMixture): { mean: number; variance: number } {
  let mean = 0;
  for (let i = 0; i < weights.length; i++) mean += weights[i] * means[i];
  let variance = 0;
  for (let i = 0; i < weights.length; i++) {
    const offset = means[i] - mean;
    variance += weights[i] * (sds[i] * sds[i] + offset * offset);
  }
  return { mean, variance };
}

/** P[X ≤ x]: at the observation, its PIT value. A component with an SD of zero is a point mass. */
export function mixtureCdf({ weights, means, sds }: GaussianMixture, x: number): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) {
    sum += weights[i] * (sds[i] === 0 && x === means[i] ? 1 : normalCdf((x - means[i]) / sds[i]));
  }
  return Math.min(sum, 1);
}
