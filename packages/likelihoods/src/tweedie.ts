import { API_VERSION, type LikelihoodPlugin, type Measurement, type PriorBlock } from "@anisofield/core";
import { gammaTail } from "./incomplete";
import { invert } from "./invert";
import { rateOf, thresholdOf } from "./priors";
import { logGamma, logistic, logPoisson, softplus } from "./special";

/** Terms this far below the largest, in the logarithm, add nothing to a double. */
const NEGLIGIBLE = 37;
const TABLE_SIZE = 2000;
/** A sum of more amounts than this has a gamma distribution, to 1e-7. */
const MOST_AMOUNTS = 1e12;

/**
 * The log of Σ exp(term(j)) over j ≥ 1, for a concave term that is highest near `top` and about `width` wide. Where that
 * is many terms, every few stand for their neighbours: the trapezoidal rule is exact to rounding for so smooth a hump.
 */
function logSum(term: (j: number) => number, top: number, width: number): number {
  const [first, stride] = [Math.max(Math.round(top), 1), Math.max(Math.floor(width / 2), 1)];
  let [largest, sum] = [term(first), 1];
  for (const step of [stride, -stride]) {
    for (let j = first + step; j >= 1 && j !== j + step; j += step) {
      const value = term(j);
      if (!(value > largest - NEGLIGIBLE)) break;
      if (value > largest) [sum, largest] = [sum * Math.exp(largest - value) + 1, value];
      else sum += Math.exp(value - largest);
    }
  }
  return largest + Math.log(stride * sum);
}

/** A Poisson number of gamma amounts. Its density is the series of Dunn and Smyth (2005), which does not depend on μ. */
function at(parameters: ArrayLike<number>): Measurement {
  const dispersion = Math.exp(parameters[0]);
  // power − 1 and 2 − power.
  const [above, below] = [logistic(parameters[1]), logistic(-parameters[1])];
  const shape = below / above;
  const table: number[] = [];
  const divisor = (j: number): number => logGamma(j + 1) + logGamma(j * shape);
  const cached = (j: number): number => (j < TABLE_SIZE ? (table[j] ??= divisor(j)) : divisor(j));

  function logSeries(value: number): number {
    const slope = shape * Math.log(value / above) - (1 + shape) * parameters[0] - Math.log(below);
    const top = value ** below / (dispersion * below);
    return logSum((j) => j * slope - cached(j), top, Math.sqrt(top * above)) - Math.log(value);
  }

  /** Of the mean number of amounts. */
  const logRate = (eta: number): number => below * eta - Math.log(dispersion * below);

  /** P[0 < Y ≤ value]. */
  function positiveMass(value: number, eta: number): number {
    const [logMean, excess] = [logRate(eta), Math.log(value) - eta];
    const rate = Math.exp(logMean);
    if (rate > MOST_AMOUNTS) return gammaTail(rate * below, excess);
    const top = rate * Math.min(Math.exp(below * excess), 1);
    const term = (j: number): number =>
      logPoisson(j)(logMean) + Math.log(gammaTail(j * shape, excess + logMean - Math.log(j)));
    return Math.exp(logSum(term, top, Math.sqrt(top * above)));
  }

  function quantile(probability: number, eta: number): number {
    const rate = Math.exp(logRate(eta));
    const [zero, rest] = [Math.exp(-rate), -Math.expm1(-rate)];
    if (probability <= zero) return 0;
    // The moments of the values above 0 start the search.
    const [mean, variation] = [Math.exp(eta) / rest, Math.sqrt(rest / (rate * below) - zero)];
    const outline = { mean, sd: mean * variation, skewness: (1 + above) * variation };
    const share = probability === 1 ? 1 : Math.min((probability - zero) / rest, 1 - Number.EPSILON);
    return invert((value) => Math.min(positiveMass(value, eta) / rest, 1), share, outline);
  }

  return {
    logDensity(value) {
      const constant = value > 0 ? logSeries(value) : 0;
      return (eta, derivatives) => {
        const falling = value > 0 ? (value * Math.exp(-above * eta)) / dispersion : 0;
        const rising = Math.exp(below * eta) / dispersion;
        if (derivatives) {
          derivatives[0] = falling - rising;
          derivatives[1] = -above * falling - below * rising;
          derivatives[2] = above * above * falling - below * below * rising;
        }
        return constant - falling / above - rising / below;
      };
    },
    mean: Math.exp,
    variance: (eta) => dispersion * Math.exp((1 + above) * eta),
    cdf: (value, eta) =>
      value < 0 ? 0 : Math.min(Math.exp(-Math.exp(logRate(eta))) + (value > 0 ? positiveMass(value, eta) : 0), 1),
    quantile,
  };
}

/** The coefficient of variation at the mean of the values is exponential, so the prior is free of their unit. */
const prior = (above: number): PriorBlock => ({
  kind: "own",
  parameters: ["logDispersion", "logitPower"],
  create: ({ mean = 1 }) => ({
    text: `power − 1 Beta(2, 2), and SD/mean at the mean above ${above} with probability 0.05`,
    logDensity(point) {
      const logVariation = (point[0] - logistic(-point[1]) * Math.log(mean)) / 2;
      const ofPower = Math.log(6) - 2 * (softplus(point[1]) + softplus(-point[1]));
      return ofPower + Math.log(rateOf(above) / 2) + logVariation - rateOf(above) * Math.exp(logVariation);
    },
    sample(random) {
      // The middle one of three uniforms is Beta(2, 2).
      const [, share] = [0, 1, 2].map(() => random.uniform()).sort((a, b) => a - b);
      const variation = -Math.log(random.uniform()) / rateOf(above);
      return [2 * Math.log(variation) + (1 - share) * Math.log(mean), Math.log(share / (1 - share))];
    },
  }),
});

export const tweedieLikelihood: LikelihoodPlugin = {
  kind: "likelihood",
  name: "tweedie",
  apiVersion: API_VERSION,
  description: "Biomass and other amounts that are often exactly zero",
  create({ options }) {
    const above = thresholdOf("tweedie", options, 5);
    return {
      ...{ parameters: ["logDispersion", "logitPower"], link: "log", at },
      accepts: (value) => value >= 0 && value < Infinity,
      describe: () => ({
        title: "Tweedie",
        quantities: [
          {
            name: "dispersion",
            title: "Dispersion: the variance is dispersion × μ^power",
            unit: "none",
            parameter: "logDispersion",
            scale: "exp",
          },
          { name: "power", title: "Power", unit: "none", parameter: "logitPower", scale: "logistic", offset: 1 },
        ],
        priors: [prior(above)],
        start: ({ sd, mean = 1 }) => ({ logDispersion: 2 * Math.log(2 * sd) + Math.log(mean) / 2, logitPower: 0 }),
      }),
    };
  },
};
