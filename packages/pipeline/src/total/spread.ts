import { clamp, mean, standardDeviation } from "../numbers";
import { LOWER, UPPER } from "../predict/scores";
import type { Estimate } from "./types";

/** A sample of cells never takes away more than this share of a variance. Beyond half, a check warns. */
const MOST_REMOVED = 0.9;

/** One quantity: its exact mean, and joint draws. */
export interface Drawn {
  readonly mean: number;
  readonly draws: Float64Array;
  /** For each draw, a number whose variance is what summing a sample of the cells adds to that of the draws. */
  readonly gaps: Float64Array;
}

export const rescale = ({ mean, draws, gaps }: Drawn, factor: number, shift = 0): Drawn => ({
  mean: factor * mean + shift,
  draws: draws.map((draw) => factor * draw + shift),
  gaps: gaps.map((gap) => factor * gap),
});

export const difference = (later: Drawn, earlier: Drawn): Drawn => ({
  mean: later.mean - earlier.mean,
  draws: later.draws.map((draw, k) => draw - earlier.draws[k]),
  gaps: later.gaps.map((gap, k) => gap - earlier.gaps[k]),
});

/** The share of the draws' variance that comes from the sample of cells, and not from the posterior. */
export const samplingShare = ({ draws, gaps }: Drawn): number =>
  (standardDeviation(gaps) / standardDeviation(draws)) ** 2 || 0;

export function estimate(drawn: Drawn, least: number = -Infinity, most: number = Infinity): Estimate {
  const shrink = Math.sqrt(1 - Math.min(samplingShare(drawn), MOST_REMOVED));
  const centre = mean(drawn.draws);
  const sorted = drawn.draws.map((draw) => clamp(draw + (1 - shrink) * (centre - draw), least, most)).sort();
  const quantile = (probability: number): number => {
    const place = clamp(probability * sorted.length - 0.5, 0, sorted.length - 1);
    const [before, after] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return before + (place % 1) * (after - before);
  };
  return {
    mean: clamp(drawn.mean, least, most),
    median: quantile(0.5),
    sd: standardDeviation(sorted),
    lower: quantile(LOWER),
    upper: quantile(UPPER),
  };
}
