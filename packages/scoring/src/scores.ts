import { API_VERSION, type GaussianMixture, type ScorePlugin } from "@anisofield/core";
import { mixtureCrps } from "./crps";
import { mixtureMoments } from "./mixture";
import { mixtureQuantile } from "./quantile";
import { validateLevel, validateMixture } from "./validate";

function defineScore(name: string, description: string, score: ScorePlugin["score"]): ScorePlugin {
  return { kind: "score", name, apiVersion: API_VERSION, description, score };
}

export const squaredError: ScorePlugin = defineScore(
  "se",
  "Squared error of the predictive mean",
  (prediction, observed) => (observed - mixtureMoments(prediction).mean) ** 2,
);

export const absoluteError: ScorePlugin = defineScore(
  "ae",
  "Absolute error of the predictive mean",
  (prediction, observed) => Math.abs(observed - mixtureMoments(prediction).mean),
);

export const crps: ScorePlugin = defineScore("crps", "Continuous ranked probability score", mixtureCrps);

export const dss: ScorePlugin = defineScore("dss", "Dawid–Sebastiani score", (prediction, observed) => {
  const { mean, variance } = mixtureMoments(prediction);
  if (variance === 0) return observed === mean ? -Infinity : Infinity;
  return Math.log(variance) + (observed - mean) ** 2 / variance;
});

export const logScore: ScorePlugin = defineScore("log", "Negative log predictive density", negativeLogDensity);

export const intervalScore95: ScorePlugin = defineScore(
  "interval",
  "Interval score of the central 95% interval",
  (prediction, observed) =>
    intervalScore(
      { lower: mixtureQuantile(prediction, 0.025), upper: mixtureQuantile(prediction, 0.975), level: 0.95 },
      observed,
    ),
);

export const scores: readonly ScorePlugin[] = [squaredError, absoluteError, crps, dss, logScore, intervalScore95];

/** A central prediction interval that is meant to hold the observation with probability `level`. */
export interface Interval {
  readonly lower: number;
  readonly upper: number;
  readonly level: number;
}

/** The interval's width, plus 2/(1 − level) times the distance by which it misses. */
export function intervalScore({ lower, upper, level }: Interval, observed: number): number {
  validateLevel(level);
  return upper - lower + (2 / (1 - level)) * Math.max(lower - observed, observed - upper, 0);
}

/** Summed relative to the largest term so far, so that an observation far in a tail has a finite score. */
function negativeLogDensity(mixture: GaussianMixture, observed: number): number {
  validateMixture(mixture);
  const { weights, means, sds } = mixture;
  let largest = -Infinity;
  let sum = 0;
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] === 0) continue;
    if (sds[i] === 0 && observed === means[i]) return -Infinity;
    const exponent = -0.5 * ((observed - means[i]) / sds[i]) ** 2;
    if (exponent === -Infinity) continue;
    if (exponent > largest) {
      sum *= Math.exp(largest - exponent);
      largest = exponent;
    }
    sum += (weights[i] / sds[i]) * Math.exp(exponent - largest);
  }
  return Math.log(2 * Math.PI) / 2 - largest - Math.log(sum);
}
