import { API_VERSION, type Likelihood, type LikelihoodPlugin, type Measurement } from "@anisofield/core";
import { normalCdf, normalQuantile } from "@anisofield/scoring";

const variance = (parameters: ArrayLike<number>): number => Math.exp(2 * parameters[0]);

function at(parameters: ArrayLike<number>): Measurement {
  const sd = Math.exp(parameters[0]);
  const constant = -parameters[0] - Math.log(2 * Math.PI) / 2;
  return {
    logDensity: (value) => (eta, derivatives) => {
      const z = (value - eta) / sd;
      derivatives?.set([z / sd, -1 / (sd * sd), 0]);
      return constant - (z * z) / 2;
    },
    mean: (eta) => eta,
    variance: () => sd * sd,
    cdf: (value, eta) => normalCdf((value - eta) / sd),
    quantile: (probability, eta) => eta + sd * normalQuantile(probability),
  };
}

const likelihood: Likelihood = {
  parameters: ["logNoise"],
  describe: () => ({
    title: "noise",
    quantities: [
      { name: "noise", title: "Noise, the SD of a measurement", unit: "value", parameter: "logNoise", scale: "exp" },
    ],
    priors: [{ kind: "deviation", parameters: ["logNoise"] }],
    start: ({ sd }) => ({ logNoise: Math.log(sd) }),
    sd: "noise",
  }),
  accepts: Number.isFinite,
  at,
  gaussian: { variance, gradient: (parameters) => [2 * variance(parameters)] },
};

export const gaussianLikelihood: LikelihoodPlugin = {
  kind: "likelihood",
  name: "gaussian",
  apiVersion: API_VERSION,
  description: "Measurements with Gaussian noise",
  create: () => likelihood,
};
