// Vehtari, Simpson, Gelman, Yao and Gabry (2024), "Pareto smoothed importance sampling", with the tail fitted as in
// Zhang and Stephens (2009), "A new and efficient estimation method for the generalized Pareto distribution".

const SHORTEST_TAIL = 5;
/** Ratios that differ by less than this share differ by rounding. */
const TIED = 1e-6;
/** Beyond this shape a few ratios hold everything, and the fitted quantiles would only hide that. */
const HOPELESS_SHAPE = 5;

export interface SmoothedWeights {
  /** In the order of the ratios, summing to one. */
  readonly weights: Float64Array;
  /** The tail's shape, k-hat. With no tail to fit, it is 0 for even weights and 1 for uneven ones. */
  readonly paretoK: number;
  readonly ess: number;
}

export interface Weighting extends SmoothedWeights {
  /** The log of the weights' sum before they were normalized. */
  readonly logTotal: number;
}

/** Importance weights from log ratios, the largest replaced by the quantiles of a Pareto tail fitted to them. */
export function paretoSmooth(logRatios: ArrayLike<number>): SmoothedWeights {
  const { weights, paretoK, ess } = weigh(logRatios, { smooth: true });
  return { weights, paretoK, ess };
}

export function weigh(logRatios: ArrayLike<number>, { smooth }: { smooth: boolean }): Weighting {
  const count = logRatios.length;
  const weights = new Float64Array(count);
  let largest = -Infinity;
  let usable = 0;
  for (let i = 0; i < count; i++) {
    if (logRatios[i] > largest) largest = logRatios[i];
    if (logRatios[i] > -Infinity) usable++;
  }
  if (usable === 0) return { weights: weights.fill(1 / count), paretoK: 1, ess: 0, logTotal: -Infinity };
  for (let i = 0; i < count; i++) weights[i] = logRatios[i] === largest ? 1 : Math.exp(logRatios[i] - largest) || 0;

  const tailLength = Math.ceil(Math.min(usable / 5, 3 * Math.sqrt(usable)));
  const shape = tailLength < SHORTEST_TAIL ? undefined : fitTail(weights, tailLength, smooth);

  let [total, squares] = [0, 0];
  for (let i = 0; i < count; i++) {
    total += weights[i];
    squares += weights[i] * weights[i];
  }
  for (let i = 0; i < count; i++) weights[i] /= total;
  const ess = (total * total) / squares;
  return {
    weights,
    paretoK: shape ?? (ess > Math.max(1, usable / 2) ? 0 : 1),
    ess,
    logTotal: largest + Math.log(total),
  };
}

/** Takes weights whose largest is one, and smooths them in place if asked. */
function fitTail(weights: Float64Array, length: number, smooth: boolean): number | undefined {
  const cutoff = weights.slice().sort()[weights.length - length - 1];
  if (cutoff > 1 - TIED) return 0;
  const tail: number[] = [];
  for (let i = 0; i < weights.length; i++) if (weights[i] > cutoff) tail.push(i);
  if (tail.length < SHORTEST_TAIL) return undefined;
  tail.sort((a, b) => weights[a] - weights[b]);

  const { shape, scale } = fitPareto(tail.map((i) => weights[i] - cutoff));
  if (!Number.isFinite(shape)) return undefined;
  if (smooth && shape < HOPELESS_SHAPE)
    tail.forEach((i, rank) => {
      const depth = -Math.log1p(-(rank + 0.5) / tail.length);
      weights[i] = Math.min(1, cutoff + scale * (shape === 0 ? depth : Math.expm1(shape * depth) / shape));
    });
  return shape;
}

/** From sorted positive excesses: the posterior mean, over a grid, of b = shape/scale. */
function fitPareto(excesses: readonly number[]): { shape: number; scale: number } {
  const count = excesses.length;
  const top = excesses[count - 1];
  const quartile = Math.max(excesses[Math.round(count / 4) - 1], 1e-100 * top);
  const gridSize = 30 + Math.floor(Math.sqrt(count));

  let [best, mass, moment] = [-Infinity, 0, 0];
  for (let j = 0; j < gridSize; j++) {
    const b = (Math.sqrt(gridSize / (j + 0.5)) - 1) / (3 * quartile) - 1 / top;
    const shape = likeliestShape(excesses, b);
    const logLikelihood = count * (Math.log(b / shape) - shape - 1);
    if (!Number.isFinite(logLikelihood)) continue;
    const kept = Math.exp(Math.min(0, best - logLikelihood));
    best = Math.max(best, logLikelihood);
    const weight = Math.exp(logLikelihood - best);
    mass = kept * mass + weight;
    moment = kept * moment + weight * b;
  }
  const b = moment / mass;
  const shape = likeliestShape(excesses, b);
  // The shape is drawn toward one half with the weight of ten observations.
  return { shape: (count * shape + 5) / (count + 10), scale: shape === 0 ? quartile / Math.log(4 / 3) : shape / b };
}

/** The mean of log(1 + bx), by running products, because logarithms would be most of the cost of smoothing. */
function likeliestShape(excesses: readonly number[], b: number): number {
  let [sum, product] = [0, 1];
  for (let i = 0; i < excesses.length; i++) {
    product *= 1 + b * excesses[i];
    if (product > 1e100 || product < 1e-100) {
      sum += Math.log(product);
      product = 1;
    }
  }
  return (sum + Math.log(product)) / excesses.length;
}
