import { API_VERSION, flagOf, type PriorPlugin, validateRate, validateTailStatements } from "@anisofield/core";

/** κ exponential and, independently, v Gaussian around isotropy. */
export const egPrior: PriorPlugin = {
  kind: "prior",
  name: "eg",
  apiVersion: API_VERSION,
  description: "Exponential on the inverse range, Gaussian on the anisotropy",
  create(settings) {
    validateTailStatements(settings);
    const { rangeBelow, ratioAbove, isotropic } = settings;
    // P[range < ρ0] = P[κ > √8/ρ0] = exp(−rate √8/ρ0)
    const rate = -Math.log(rangeBelow.probability) * (rangeBelow.value / Math.sqrt(8));
    const logRate = Math.log(validateRate(rate, { statement: rangeBelow, flag: flagOf("rangeBelow") }));
    // |v|² is exponential: P[ratio > a0] = exp(−squareRate log² a0), with squareRate = 1/(2s²)
    const squareRate = -Math.log(ratioAbove.probability) / Math.log(ratioAbove.value) ** 2;
    const logPeak = Math.log(squareRate / Math.PI);
    const sd = Math.sqrt(0.5 / squareRate);
    return {
      logDensity(point) {
        let value = point[0] + logRate - Math.exp(point[0] + logRate);
        if (!isotropic) value += logPeak - squareRate * (point[1] * point[1] + point[2] * point[2]);
        return Number.isNaN(value) ? -Infinity : value;
      },
      sample(random) {
        const logKappa = Math.log(-Math.log(random.uniform())) - logRate;
        return isotropic ? [logKappa] : [logKappa, sd * random.normal(), sd * random.normal()];
      },
    };
  },
};
