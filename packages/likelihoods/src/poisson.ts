import { API_VERSION, type LikelihoodPlugin, type Measurement } from "@anisofield/core";
import { gammaTail } from "./incomplete";
import { invert } from "./invert";
import { thresholdOf } from "./priors";
import { isCount, logPoisson } from "./special";

function cdf(value: number, eta: number): number {
  const next = Math.floor(value) + 1;
  return value < 0 ? 0 : gammaTail(next, eta - Math.log(next), true);
}

const measurement: Measurement = {
  logDensity(value) {
    const density = logPoisson(value);
    return (eta, derivatives) => {
      if (derivatives) {
        const mean = Math.exp(eta);
        derivatives[0] = value - mean;
        derivatives[1] = derivatives[2] = -mean;
      }
      return density(eta);
    };
  },
  mean: Math.exp,
  variance: Math.exp,
  cdf,
  quantile(probability, eta) {
    const sd = Math.exp(eta / 2);
    return invert((count) => cdf(count, eta), probability, { mean: sd * sd, sd, skewness: 1 / sd, whole: true });
  },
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
