import { API_VERSION, type Prior, type PriorPlugin } from "@anisofield/core";
import { excess, F0 } from "./distance";
import { pcFromGaussian } from "./gaussian";
import { type PcRates, pcRates } from "./rates";

/** The penalized-complexity prior of Llamazares-Elias, Latz and Lindgren (arXiv:2409.02331). */
export const pcPrior: PriorPlugin = {
  kind: "prior",
  name: "pc",
  apiVersion: API_VERSION,
  description: "Penalized complexity: shrinks toward isotropy and a long range",
  create: (settings) => (settings.isotropic ? isotropic : anisotropic)(pcRates(settings)),
};

function anisotropic(rates: PcRates): Prior {
  const { lambdaV } = rates;
  const logLambdaTheta = Math.log(rates.lambdaTheta);
  const logLambdaV = Math.log(lambdaV);
  return {
    logDensity(point) {
      const r = Math.sqrt(point[1] * point[1] + point[2] * point[2]);
      const above = excess(r);
      const logScaled = point[0] + logLambdaTheta;
      // f f′/(2πr) = sinh(2r)/(2r)
      const logJacobian = r === 0 ? 0 : 2 * r + Math.log(-Math.expm1(-4 * r) / (4 * r));
      const value = logScaled + logLambdaV + logJacobian - lambdaV * above - (F0 + above) * Math.exp(logScaled);
      return Number.isNaN(value) ? -Infinity : value;
    },
    sample: (random) => pcFromGaussian([random.normal(), random.normal(), random.normal()], rates),
  };
}

function isotropic({ lambdaTheta }: PcRates): Prior {
  const logRate = Math.log(lambdaTheta) + Math.log(F0);
  return {
    logDensity(point) {
      const value = point[0] + logRate - Math.exp(point[0] + logRate);
      return Number.isNaN(value) ? -Infinity : value;
    },
    sample: (random) => [Math.log(-Math.log(random.uniform())) - logRate],
  };
}
