import { API_VERSION, type LikelihoodPlugin, type Measurement } from "@anisofield/core";
import { betaTail } from "./incomplete";
import { invert } from "./invert";
import { thresholdOf } from "./priors";
import { isCount, LOG_ROOT_TWO_PI, logistic, softplus, stirlingRest } from "./special";

/** The log of the number of ways to order so many hits and misses, which keeps its digits for billions of trials. */
function logChoose(hits: number, misses: number): number {
  const entropy = hits * Math.log1p(misses / hits) + misses * Math.log1p(hits / misses);
  const rest = stirlingRest(hits + misses) - stirlingRest(hits) - stirlingRest(misses);
  return entropy + Math.log(1 / hits + 1 / misses) / 2 - LOG_ROOT_TWO_PI + rest;
}

function outOf(trials: number): Measurement {
  const cdf: Measurement["cdf"] = (value, eta) =>
    value < 0 ? 0 : value >= trials ? 1 : betaTail(trials - Math.floor(value), Math.floor(value) + 1, -eta);
  return {
    logDensity(value) {
      const misses = trials - value;
      const ways = value === 0 || misses === 0 ? 0 : logChoose(value, misses);
      return (eta, derivatives) => {
        if (derivatives) {
          const [p, q] = [logistic(eta), logistic(-eta)];
          derivatives[0] = value * q - misses * p;
          derivatives[1] = -trials * p * q;
          derivatives[2] = derivatives[1] * (q - p);
        }
        return ways - value * softplus(-eta) - misses * softplus(eta);
      };
    },
    mean: (eta) => trials * logistic(eta),
    variance: (eta) => trials * logistic(eta) * logistic(-eta),
    cdf,
    quantile(probability, eta) {
      const [p, q] = [logistic(eta), logistic(-eta)];
      const sd = Math.sqrt(trials * p * q);
      const outline = { mean: trials * p, sd, skewness: (q - p) / sd, whole: true, most: trials };
      return invert((count) => cdf(count, eta), probability, outline);
    },
    given: (row) => outOf(row.trials ?? 1),
  };
}

export const binomialLikelihood: LikelihoodPlugin = {
  kind: "likelihood",
  name: "binomial",
  apiVersion: API_VERSION,
  description: "Presences, or positives among a number of trials",
  create({ options }) {
    thresholdOf("binomial", options);
    return {
      ...{ parameters: [], link: "logit", columns: ["trials"] },
      describe: () => ({ title: "binomial", quantities: [] }),
      accepts: (value, { trials = 1 } = {}) => isCount(value) && isCount(trials) && trials > 0 && value <= trials,
      at: () => outOf(1),
    };
  },
};
