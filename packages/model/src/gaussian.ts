import { describeVarying, localParameter } from "@anisofield/anisotropy";
import {
  API_VERSION,
  type Likelihood,
  type LikelihoodPlugin,
  type Measurement,
  type Row,
  type Points,
  type Variation,
} from "@anisofield/core";
import { normalCdf, normalQuantile } from "@anisofield/scoring";
import { logNormalCdf } from "./log-normal-cdf";

const variance = (parameters: ArrayLike<number>): number => Math.exp(2 * parameters[0]);

/** With a `side` the value is a limit, which the measurement lay below (−1) or above (1). */
function measurement(noise: number, { error = 0, censored: side = 0 }: Row = {}): Measurement {
  const sd = error === 0 ? noise : Math.hypot(noise, error);
  const constant = -Math.log(sd) - Math.log(2 * Math.PI) / 2;
  const measured: Measurement["logDensity"] = (value) => (eta, derivatives) => {
    const z = (value - eta) / sd;
    derivatives?.set([z / sd, -1 / (sd * sd), 0]);
    return constant - (z * z) / 2;
  };
  const beyond: Measurement["logDensity"] = (limit) => (eta, derivatives) => {
    const slope = side / sd;
    const value = logNormalCdf(slope * (eta - limit), derivatives);
    if (derivatives) for (let k = 0, factor = slope; k < 3; k++, factor *= slope) derivatives[k] *= factor;
    return value;
  };
  return {
    logDensity: side === 0 ? measured : beyond,
    mean: (eta) => eta,
    variance: () => sd * sd,
    cdf: (value, eta) => normalCdf((value - eta) / sd),
    quantile: (probability, eta) => eta + sd * normalQuantile(probability),
    given: (row) => measurement(noise, row),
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
  columns: ["error", "censored"],
  accepts: (value, { error = 0, censored = 0 } = {}) =>
    Number.isFinite(value) && error >= 0 && (censored === 0 || Math.abs(censored) === 1),
  at: (parameters) => measurement(Math.exp(parameters[0])),
  gaussian: { variance, gradient: (parameters) => [2 * variance(parameters)] },
};

/** The log of the noise is a surface. Its constant sets `variance`, and its series the factors on that. */
function varyingNoise(variation: Variation): Likelihood {
  const steady = { ...likelihood.describe(), title: "noise that varies in space" };
  const { parameters, description } = describeVarying(steady, { noise: likelihood.parameters }, variation);
  const at = (points: Points) => localParameter(description.surfaces, parameters, parameters[0], points);
  return {
    ...likelihood,
    parameters,
    describe: () => description,
    gaussian: {
      variance,
      gradient: (theta) => parameters.map((_, k) => (k === 0 ? 2 * variance(theta) : 0)),
      local: {
        factors: (theta, points) =>
          at(points)
            .values(theta)
            .map((log) => Math.exp(2 * (log - theta[0]))),
        logSlopes(theta, points) {
          const local = at(points);
          const slopes = parameters.map(() => new Float64Array(points.length / 2));
          const byShape = local.shapes().map((shape, k) => shape.map((value) => (k === 0 ? 0 : 2 * value)));
          local.chain(theta, byShape, slopes);
          return slopes;
        },
      },
    },
  };
}

export const gaussianLikelihood: LikelihoodPlugin = {
  kind: "likelihood",
  name: "gaussian",
  apiVersion: API_VERSION,
  description: "Measurements with Gaussian noise",
  create: ({ variation }) => (variation?.of.includes("noise") ? varyingNoise(variation) : likelihood),
};
