import { API_VERSION, type LikelihoodPlugin, type Measurement } from "@anisofield/core";
import { betaTail } from "./incomplete";
import { invert } from "./invert";
import { inverseRootPrior, thresholdOf } from "./priors";
import { isCount, logGamma, logistic, softplus, stirlingRest } from "./special";

function at(parameters: ArrayLike<number>): Measurement {
  const logSize = parameters[0];
  const size = Math.exp(logSize);
  const rest = stirlingRest(size);
  const cdf: Measurement["cdf"] = (value, eta) =>
    value < 0 ? 0 : value === Infinity ? 1 : betaTail(size, Math.floor(value) + 1, logSize - eta);
  return {
    logDensity(value) {
      // log Γ(y + size) − log Γ(size) − y log size, which goes to 0 as the size grows.
      const rising = (size + value - 0.5) * Math.log1p(value / size) - value + stirlingRest(size + value) - rest;
      const constant = value === 0 ? 0 : rising - logGamma(value + 1);
      return (eta, derivatives) => {
        if (derivatives) {
          const [p, q] = [logistic(eta - logSize), logistic(logSize - eta)];
          derivatives[0] = value * q - size * p;
          derivatives[1] = -(value + size) * p * q;
          derivatives[2] = derivatives[1] * (q - p);
        }
        return constant + value * eta - (value + size) * softplus(eta - logSize);
      };
    },
    mean: Math.exp,
    variance: (eta) => Math.exp(eta) * (1 + Math.exp(eta - logSize)),
    cdf,
    quantile(probability, eta) {
      const mean = Math.exp(eta);
      const sd = Math.sqrt(mean) * Math.sqrt(1 + mean / size);
      const outline = { mean, sd, skewness: (1 + (2 * mean) / size) / sd, whole: true };
      return invert((count) => cdf(count, eta), probability, outline);
    },
  };
}

export const negativeBinomialLikelihood: LikelihoodPlugin = {
  kind: "likelihood",
  name: "negative-binomial",
  apiVersion: API_VERSION,
  description: "Counts that vary more than Poisson ones",
  create({ options }) {
    const above = thresholdOf("negative-binomial", options, 2);
    return {
      ...{ parameters: ["logSize"], link: "log", accepts: isCount, at },
      describe: () => ({
        title: "negative binomial",
        quantities: [
          {
            name: "size",
            title: "Size: the variance is μ + μ²/size",
            unit: "none",
            parameter: "logSize",
            scale: "exp",
          },
        ],
        priors: [inverseRootPrior("size", "logSize", above)],
        start: ({ sd }) => ({ logSize: -2 * Math.log(sd) }),
      }),
    };
  },
};
