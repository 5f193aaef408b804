import { API_VERSION, InputError, option, say, validateTailStatements } from "@anisofield/core";

const logNormal = (value, mean, sd) => -(((value - mean) / sd) ** 2) / 2 - Math.log(sd * Math.sqrt(2 * Math.PI));

/**
 * A lognormal range around a guess, and a Gaussian v. Its own options are `median` (by default a fifth of the data's
 * diameter) and `spread`, the SD of the log range. The ratio follows the user's tail statement.
 *
 * @type {import("@anisofield/core").PriorPlugin}
 */
export default {
  kind: "prior",
  name: "lognormal",
  apiVersion: API_VERSION,
  description: "A lognormal range around a guess",

  create(settings) {
    validateTailStatements(settings);
    const { ratioAbove, domainLength, isotropic, options } = settings;
    const { median = domainLength / 5, spread = 1 } = options ?? {};
    if (!(median > 0 && spread > 0)) {
      throw new InputError({
        code: "impossible-prior",
        problem: "The lognormal prior needs a median and a spread above 0.",
        remedy: say`Give them as in ${option("priorOptions", `'{"median": 30, "spread": 0.5}'`)}.`,
      });
    }
    // The density is over log κ, and κ = √8 / range. |v| is then Rayleigh, and the ratio is e^|v|.
    const vSd = Math.log(ratioAbove.value) / Math.sqrt(-2 * Math.log(ratioAbove.probability));
    const rangePart = [Math.log(Math.sqrt(8) / median), spread];
    const parts = isotropic ? [rangePart] : [rangePart, [0, vSd], [0, vSd]];
    return {
      logDensity: (point) => parts.reduce((sum, [mean, sd], k) => sum + logNormal(point[k], mean, sd), 0),
      sample: (random) => parts.map(([mean, sd]) => mean + sd * random.normal()),
    };
  },
};
