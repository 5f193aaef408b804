import type { Random } from "@anisofield/core";
import { squareMatrix } from "./algebra";

export interface WeightedMoments {
  readonly mean: number[];
  readonly covariance: number[][];
}

/** Each value stands at the middle of its weight, and quantiles between values are interpolated. */
export function weightedQuantiles(
  values: ArrayLike<number>,
  weights: ArrayLike<number>,
  probabilities: readonly number[],
): number[] {
  const total = totalWeight(weights, values.length);
  const order: number[] = [];
  for (let i = 0; i < values.length; i++) if (weights[i] > 0) order.push(i);
  // NaN has no place in an order, and would leave the others unsorted too.
  if (order.some((i) => Number.isNaN(values[i]))) throw new RangeError("A value that has weight is NaN.");
  order.sort((a, b) => values[a] - values[b]);
  let below = 0;
  const positions = order.map((i) => (below += weights[i]) - weights[i] / 2);

  return probabilities.map((probability) => {
    if (!(probability >= 0 && probability <= 1)) throw new RangeError(`${probability} is not a probability.`);
    const wanted = probability * total;
    const above = positions.findIndex((position) => position > wanted);
    if (above <= 0) return values[order[above === 0 ? 0 : order.length - 1]];
    const [low, high] = [values[order[above - 1]], values[order[above]]];
    const share = (wanted - positions[above - 1]) / (positions[above] - positions[above - 1]);
    return low === high || share === 0 ? low : (1 - share) * low + share * high;
  });
}

/** The moments of the weighted draws themselves, with no correction for their number. */
export function weightedMoments(draws: readonly (readonly number[])[], weights: ArrayLike<number>): WeightedMoments {
  const total = totalWeight(weights, draws.length);
  const size = draws[0].length;
  const mean = new Array<number>(size).fill(0);
  const covariance = squareMatrix(size, () => 0);
  for (let s = 0; s < draws.length; s++)
    if (weights[s] > 0) for (let i = 0; i < size; i++) mean[i] += (weights[s] / total) * draws[s][i];
  for (let s = 0; s < draws.length; s++) {
    if (weights[s] === 0) continue;
    for (let i = 0; i < size; i++) {
      const pull = (weights[s] / total) * (draws[s][i] - mean[i]);
      for (let j = 0; j <= i; j++) covariance[i][j] += pull * (draws[s][j] - mean[j]);
    }
  }
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) covariance[j][i] = covariance[i][j];
  return { mean, covariance };
}

/** Systematic resampling: ascending indices, each taken its expected number of times, rounded up or down. */
export function resample(weights: ArrayLike<number>, count: number, random: Random): number[] {
  const total = totalWeight(weights, weights.length);
  if (!(Number.isInteger(count) && count >= 0)) throw new RangeError(`${count} is not a number of draws.`);
  let last = weights.length - 1;
  while (weights[last] === 0) last--;
  const offset = random.uniform();
  let [index, reached] = [0, weights[0]];
  return Array.from({ length: count }, (_, k) => {
    while (index < last && reached < ((k + offset) / count) * total) reached += weights[++index];
    return index;
  });
}

function totalWeight(weights: ArrayLike<number>, count: number): number {
  let total = 0;
  for (let i = 0; i < weights.length; i++) total += weights[i] >= 0 ? weights[i] : NaN;
  if (weights.length === count && total > 0 && total < Infinity) return total;
  throw new RangeError(`Expected ${count} finite weights, none negative and not all zero.`);
}
