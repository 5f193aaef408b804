import type { GaussianMixture, Registry } from "@anisofield/core";
import { crps, intervalScore, logScore, mixtureCdf, mixtureQuantile, scores } from "@anisofield/scoring";
import type { Transform } from "../data/transform";
import { indices, mapValues, mean, sum } from "../numbers";
import type { Pointwise, Scores } from "../types";

export const LOWER = 0.025;
export const UPPER = 0.975;
const CRPS_STEPS = 200;

export type PointwiseColumn = Exclude<keyof Pointwise, "paretoK" | "skipped" | "plugins">;

export interface Scorer {
  /** The prediction is on the model's scale, and the observation on the user's. */
  add(prediction: GaussianMixture, observed: number): void;
  result(): { scores: Scores; pointwise: Pointwise };
}

/** Score plugins other than the built-in ones get both prediction and observation on the model's scale. */
export function createScorer(registry: Registry, transform: Transform): Scorer {
  const extra = registry.list("score").filter(({ name }) => !scores.some((builtIn) => builtIn.name === name));
  const extras = extra.map((): number[] => []);
  const observations: number[] = [];
  const pointwise: Record<PointwiseColumn, number[]> = {
    ...{ mean: [], sd: [], lower: [], upper: [], pit: [] },
    ...{ crps: [], dss: [], log: [] },
  };

  return {
    add(prediction, observed) {
      const value = transform.forward(observed);
      const moments = transform.moments(prediction);
      const variance = Math.max(moments.variance, Number.MIN_VALUE);
      observations.push(observed);
      pointwise.mean.push(moments.mean);
      pointwise.sd.push(Math.sqrt(variance));
      pointwise.lower.push(transform.back(mixtureQuantile(prediction, LOWER)));
      pointwise.upper.push(transform.back(mixtureQuantile(prediction, UPPER)));
      pointwise.pit.push(mixtureCdf(prediction, value));
      pointwise.crps.push(
        transform.name === "none" ? crps.score(prediction, value) : transformedCrps(prediction, value, transform),
      );
      pointwise.dss.push(Math.min(Math.log(variance) + (observed - moments.mean) ** 2 / variance, 1e300));
      pointwise.log.push(logScore.score(prediction, value) - transform.logSlope(observed));
      extra.forEach((plugin, k) => extras[k].push(plugin.score(prediction, value)));
    },
    result() {
      const { lower, upper } = pointwise;
      const errors = observations.map((observed, i) => observed - pointwise.mean[i]);
      const plugins = Object.fromEntries(extra.map(({ name }, k) => [name, extras[k]]));
      return {
        pointwise: { ...pointwise, ...(extra.length > 0 && { plugins }) },
        scores: {
          rmse: Math.sqrt(mean(errors.map((error) => error * error))),
          mae: mean(errors.map(Math.abs)),
          crps: mean(pointwise.crps),
          dss: mean(pointwise.dss),
          log: mean(pointwise.log),
          interval: mean(
            observations.map((y, i) => intervalScore({ lower: lower[i], upper: upper[i], level: 0.95 }, y)),
          ),
          coverage: mean(observations.map((y, i) => Number(lower[i] <= y && y <= upper[i]))),
          plugins: mapValues(plugins, mean),
        },
      };
    },
  };
}

/** For each entry of the arrays, which of `count` observations it belongs to. */
export function scoredIndices({ skipped }: Pick<Pointwise, "skipped">, count: number): number[] {
  const left = new Set(skipped);
  return indices(count).filter((i) => !left.has(i));
}

/** ∫ (F(z) − 1[z ≥ value])² d back(z), in steps that end at the observation. */
function transformedCrps(prediction: GaussianMixture, value: number, { back }: Transform): number {
  const sides = [1e-6, 1 - 1e-6].map((p, upper) => {
    const far = mixtureQuantile(prediction, p);
    if (upper ? far <= value : far >= value) return 0;
    const at = (step: number): number => value + ((far - value) * step) / CRPS_STEPS;
    let total = 0;
    for (let step = 0; step < CRPS_STEPS; step++) {
      total += (mixtureCdf(prediction, at(step + 0.5)) - upper) ** 2 * Math.abs(back(at(step + 1)) - back(at(step)));
    }
    return total;
  });
  return sum(sides);
}
