import { API_VERSION } from "@anisofield/core";

/** The distribution of a measurement at one value of the parameters. */
function at(parameters) {
  const sd = Math.exp(parameters[0]);
  const scale = (sd * Math.sqrt(3)) / Math.PI;
  const logScale = Math.log(scale);
  return {
    logDensity: (value) => (eta, derivatives) => {
      const z = (value - eta) / scale;
      const tail = Math.exp(-Math.abs(z));
      if (derivatives) {
        const pull = Math.tanh(z / 2) / scale;
        derivatives[0] = pull;
        derivatives[1] = (-2 * tail) / ((1 + tail) * scale) ** 2;
        derivatives[2] = derivatives[1] * pull;
      }
      return -Math.abs(z) - 2 * Math.log1p(tail) - logScale;
    },
    mean: (eta) => eta,
    variance: () => sd * sd,
    cdf: (value, eta) => 1 / (1 + Math.exp((eta - value) / scale)),
    quantile: (probability, eta) => eta + scale * Math.log(probability / (1 - probability)),
  };
}

/**
 * Logistic noise. Its tails are heavier than the Gaussian's, so an outlier pulls the surface less.
 *
 * @type {import("@anisofield/core").LikelihoodPlugin}
 */
export default {
  kind: "likelihood",
  name: "logistic",
  apiVersion: API_VERSION,
  description: "Measurements with logistic noise, which allows for outliers",

  create: () => ({
    parameters: ["logNoise"],
    accepts: Number.isFinite,
    at,
    describe: () => ({
      title: "logistic noise",
      quantities: [{ name: "noise", title: "The SD of the noise", unit: "value", parameter: "logNoise", scale: "exp" }],
      priors: [{ kind: "deviation", parameters: ["logNoise"] }],
      start: ({ sd }) => ({ logNoise: Math.log(sd) }),
      sd: "noise",
    }),
  }),
};
