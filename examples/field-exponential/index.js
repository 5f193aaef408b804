import { API_VERSION } from "@anisofield/core";

/** The covariance of two points a distance d apart is amplitude² e^(−d / scale). */
function at([logScale, logAmplitude]) {
  const [scale, variance] = [Math.exp(logScale), Math.exp(2 * logAmplitude)];
  return (x1, y1, x2, y2) => variance * Math.exp(-Math.hypot(x1 - x2, y1 - y2) / scale);
}

function covariance(points) {
  const count = points.length / 2;
  return {
    operations: 15 * count * count,
    addTo(out, parameters) {
      const kernel = at(parameters);
      // Far out, the variance overflows or the scale rounds to 0.
      if (!Number.isFinite(kernel(0, 0, 0, 0))) return false;
      // The lower triangle, column by column.
      let entry = 0;
      for (let j = 0; j < points.length; j += 2) {
        for (let i = j; i < points.length; i += 2) {
          out[entry++] += kernel(points[i], points[i + 1], points[j], points[j + 1]);
        }
      }
      return true;
    },
  };
}

/** A default that is taken from the data's diameter holds in any unit of length. */
function scalePrior({ diameter }) {
  const mean = Math.log(diameter / 10);
  return {
    text: "a lognormal range, around a fifth of the data's diameter",
    logDensity: ([logScale]) => -((logScale - mean) ** 2 + Math.log(2 * Math.PI)) / 2,
    sample: (random) => [mean + random.normal()],
  };
}

/** @returns {import("@anisofield/core").Description} */
const describe = () => ({
  title: "an exponential field",
  quantities: [
    // A range is where the correlation falls to about 0.14, which is e⁻² here.
    { name: "range", title: "Range", unit: "length", parameter: "logScale", scale: "exp", factor: 2 },
    { name: "amplitude", title: "Amplitude, the field's SD", unit: "value", parameter: "logAmplitude", scale: "exp" },
  ],
  priors: [
    { kind: "own", parameters: ["logScale"], create: scalePrior },
    { kind: "deviation", parameters: ["logAmplitude"] },
  ],
  start: ({ range, sd }) => ({ logScale: Math.log(range / 2), logAmplitude: Math.log(sd) }),
  sd: "amplitude",
  geometry: { range: "range", smoothness: 0.5 },
});

/**
 * An isotropic field that is rougher than the built-in ones. It has no mesh, so it suits up to a few thousand points.
 *
 * @type {import("@anisofield/core").FieldPlugin}
 */
export default {
  kind: "field",
  name: "exponential",
  apiVersion: API_VERSION,
  description: "An isotropic field with an exponential covariance",
  needsMesh: false,
  create: () => ({ parameters: ["logScale", "logAmplitude"], describe, covariance, kernel: { at } }),
};
