import { API_VERSION, type LikelihoodPlugin, type Measurement } from "@anisofield/core";
import { countQuantile } from "./invert";
import { thresholdOf } from "./priors";
import { betaBelow, isCount, logGamma, logistic, softplus } from "./special";

function outOf(trials: number): Measurement {
  const cdf: Measurement["cdf"] = (value, eta) =>
    value < 0 ? 0 : value >= trials ? 1 : betaBelow(logistic(-eta), trials - Math.floor(value), Math.floor(value) + 1);
  return {
    logDensity(value) {
      const misses = trials - value;
      const ways = value === 0 || misses === 0 ? 0 : logGamma(trials + 1) - logGamma(value + 1) - logGamma(misses + 1);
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
    quantile: (probability, eta) => countQuantile((count) => cdf(count, eta), probability, trials),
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
