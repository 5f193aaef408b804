import { API_VERSION, boundedSupport, InputError, option, type PriorPlugin, type Random, say } from "@anisofield/core";
import jStat from "jstat";

/** Nearly flat, yet the density falls to zero at the bounds, so that a mode lies inside them. */
const SHAPE = 1.1;

/** Independent Beta(1.1, 1.1) distributions, stretched over a box in (log κ, v) that `options.width` sets. */
export const betaPrior: PriorPlugin = {
  kind: "prior",
  name: "beta",
  apiVersion: API_VERSION,
  description: "Nearly flat on the log range and the anisotropy, falling to zero at its bounds",
  create(settings) {
    const support = boundedSupport(settings);
    if (!support) {
      throw new InputError({
        code: "impossible-prior",
        problem: "The beta prior needs bounds, so its width cannot be infinite.",
        remedy: say`Give ${option("priorWidth")} a number, such as 20, or use ${option("prior", "uniform")}.`,
      });
    }
    const { lower, upper } = support;
    const logBeta = jStat.betaln(SHAPE, SHAPE);
    const logNormalizer = lower.reduce((sum, low, i) => sum + logBeta + (2 * SHAPE - 1) * Math.log(upper[i] - low), 0);
    return {
      support,
      logDensity(point) {
        let product = 1;
        for (let i = 0; i < lower.length; i++) {
          if (!(point[i] > lower[i] && point[i] < upper[i])) return -Infinity;
          product *= (point[i] - lower[i]) * (upper[i] - point[i]);
        }
        return (SHAPE - 1) * Math.log(product) - logNormalizer;
      },
      sample: (random) => lower.map((low, i) => low + (upper[i] - low) * sampleBeta(random)),
    };
  },
};

/** By rejection from the uniform, which accepts 94% of its proposals. */
function sampleBeta(random: Random): number {
  for (;;) {
    const x = random.uniform();
    if (random.uniform() < (4 * x * (1 - x)) ** (SHAPE - 1)) return x;
  }
}
