import { API_VERSION, type LikelihoodPlugin, type Measurement } from "@anisofield/core";
import { countQuantile } from "./invert";
import { thresholdOf } from "./priors";
import { gammaBelow, isCount, LOG_ROOT_TWO_PI, stirlingRest } from "./special";

const cdf: Measurement["cdf"] = (value, eta) => (value < 0 ? 0 : 1 - gammaBelow(Math.floor(value) + 1, Math.exp(eta)));

const measurement: Measurement = {
  logDensity(value) {
    const centre = Math.log(value);
    const highest = value === 0 ? 0 : -centre / 2 - LOG_ROOT_TWO_PI - stirlingRest(value);
    return (eta, derivatives) => {
      const mean = Math.exp(eta);
      if (derivatives) {
        derivatives[0] = value - mean;
        derivatives[1] = derivatives[2] = -mean;
      }
      return value === 0 ? -mean : highest + value * (eta - centre - Math.expm1(eta - centre));
    };
  },
  mean: Math.exp,
  variance: Math.exp,
  cdf,
  quantile: (probability, eta) => countQuantile((count) => cdf(count, eta), probability, Math.exp(eta)),
};

export const poissonLikelihood: LikelihoodPlugin = {
  kind: "likelihood",
  name: "poisson",
  apiVersion: API_VERSION,
  description: "Counts whose variance is their mean",
  create({ options }) {
    thresholdOf("poisson", options);
    return {
      parameters: [],
      link: "log",
      describe: () => ({ title: "Poisson", quantities: [] }),
      accepts: isCount,
      at: () => measurement,
    };
  },
};
