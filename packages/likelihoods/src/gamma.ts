import { API_VERSION, type LikelihoodPlugin, type Measurement } from "@anisofield/core";
import { gammaTail } from "./incomplete";
import { invert } from "./invert";
import { inverseRootPrior, thresholdOf } from "./priors";
import { LOG_ROOT_TWO_PI, logGamma, stirlingRest } from "./special";

function at(parameters: ArrayLike<number>): Measurement {
  const shape = Math.exp(parameters[0]);
  const highest = parameters[0] / 2 - LOG_ROOT_TWO_PI - stirlingRest(shape);
  const cdf: Measurement["cdf"] = (value, eta) => (value > 0 ? gammaTail(shape, Math.log(value) - eta) : 0);
  return {
    logDensity(value) {
      const centre = Math.log(value);
      return (eta, derivatives) => {
        const excess = Math.expm1(centre - eta);
        if (derivatives) {
          derivatives[0] = shape * excess;
          derivatives[2] = shape * Math.exp(centre - eta);
          derivatives[1] = -derivatives[2];
        }
        return highest - centre + shape * (centre - eta - excess);
      };
    },
    mean: Math.exp,
    variance: (eta) => Math.exp(2 * eta) / shape,
    cdf,
    quantile(probability, eta) {
      const [mean, variation] = [Math.exp(eta), 1 / Math.sqrt(shape)];
      // Near 0 the distribution function is a power.
      const least = Math.exp(eta - Math.log(shape) + (Math.log(probability) + logGamma(shape + 1)) / shape);
      const outline = { mean, sd: mean * variation, skewness: 2 * variation, least };
      return invert((value) => cdf(value, eta), probability, outline);
    },
  };
}

export const gammaLikelihood: LikelihoodPlugin = {
  kind: "likelihood",
  name: "gamma",
  apiVersion: API_VERSION,
  description: "Positive values whose SD is in proportion to their mean",
  create({ options }) {
    const above = thresholdOf("gamma", options, 3);
    return {
      ...{ parameters: ["logShape"], link: "log", at },
      accepts: (value) => value > 0 && value < Infinity,
      describe: () => ({
        title: "gamma",
        quantities: [
          {
            name: "shape",
            title: "Shape: the variance is μ²/shape",
            unit: "none",
            parameter: "logShape",
            scale: "exp",
          },
        ],
        priors: [inverseRootPrior("shape", "logShape", above)],
        start: ({ sd }) => ({ logShape: -2 * Math.log(sd) }),
      }),
    };
  },
};
