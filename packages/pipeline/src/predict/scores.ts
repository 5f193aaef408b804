import type { Random, Registry, ScorePlugin } from "@anisofield/core";
import { intervalScore, scores } from "@anisofield/scoring";
import { indices, mapValues, mean } from "../numbers";
import { nearestAllowed } from "../predictive/limits";
import type { Forecast } from "../predictive/types";
import type { Pointwise, Scores } from "../types";

export const LOWER = 0.025;
export const UPPER = 0.975;

export type PointwiseColumn = Exclude<keyof Pointwise, "paretoK" | "skipped" | "plugins">;

export interface Scorer {
  /** `side` says whether the observation is a limit. */
  add(forecast: Forecast, observed: number, side: number, surprises?: readonly number[]): void;
  result(): { scores: Scores; pointwise: Pointwise };
}

export const scorePlugins = (registry: Registry): ScorePlugin[] =>
  registry.list("score").filter(({ name }) => !scores.some((builtIn) => builtIn.name === name));

/**
 * Score plugins other than the built-in ones get both prediction and observation on the model's scale, and only where
 * the prediction is a Gaussian mixture. `random` places the PIT of a count, a zero or a limit.
 */
export function createScorer(registry: Registry, random: Random): Scorer {
  const extra = scorePlugins(registry);
  const extras = new Map<string, number[]>();
  const [errors, intervals, covered]: number[][] = [[], [], []];
  const pointwise: Record<PointwiseColumn, number[]> = {
    ...{ mean: [], sd: [], lower: [], upper: [], pit: [] },
    ...{ crps: [], dss: [], log: [] },
  };

  return {
    add(forecast, observed, side, surprises) {
      const moments = forecast.moments();
      const variance = Math.max(moments.variance, Number.MIN_VALUE);
      const [lower, upper] = [forecast.quantile(LOWER), forecast.quantile(UPPER)];
      const { from, to, crps, log } = forecast.judge(observed, surprises);
      const error = nearestAllowed(observed, side, moments.mean) - moments.mean;
      const nearest = nearestAllowed(observed, side, lower);
      errors.push(error);
      intervals.push(intervalScore({ lower, upper, level: 0.95 }, nearest));
      // A count at an end of its interval is partly inside, or presences would always seem overcovered.
      const inside = Math.max(Math.min(to, UPPER) - Math.max(from, LOWER), 0);
      covered.push(to > from ? inside / (to - from) : Number(lower <= observed && observed <= upper));
      pointwise.mean.push(moments.mean);
      pointwise.sd.push(Math.sqrt(variance));
      pointwise.lower.push(lower);
      pointwise.upper.push(upper);
      pointwise.pit.push(to > from ? from + random.uniform() * (to - from) : to);
      pointwise.crps.push(crps);
      pointwise.dss.push(Math.min(Math.log(variance) + error ** 2 / variance, 1e300));
      pointwise.log.push(log);
      for (const plugin of extra) {
        const gaussian = forecast.gaussian?.(observed);
        if (!gaussian) break;
        if (!extras.has(plugin.name)) extras.set(plugin.name, []);
        extras.get(plugin.name)?.push(plugin.score(...gaussian));
      }
    },
    result: () => ({
      pointwise: { ...pointwise, ...(extras.size > 0 && { plugins: Object.fromEntries(extras) }) },
      scores: {
        rmse: Math.sqrt(mean(errors.map((error) => error * error))),
        mae: mean(errors.map(Math.abs)),
        crps: mean(pointwise.crps),
        dss: mean(pointwise.dss),
        log: mean(pointwise.log),
        interval: mean(intervals),
        coverage: mean(covered),
        plugins: mapValues(Object.fromEntries(extras), mean),
      },
    }),
  };
}

/** For each entry of the arrays, which of `count` observations it belongs to. */
export function scoredIndices({ skipped }: Pick<Pointwise, "skipped">, count: number): number[] {
  const left = new Set(skipped);
  return indices(count).filter((i) => !left.has(i));
}
