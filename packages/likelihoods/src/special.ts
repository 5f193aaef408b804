import jStat from "jstat";

export const LOG_ROOT_TWO_PI: number = Math.log(2 * Math.PI) / 2;

/** log Γ(x) minus Stirling's formula. Densities are written with it so that large counts cancel nothing. */
export function stirlingRest(x: number): number {
  if (x < 15) return jStat.gammaln(x) - (x - 0.5) * Math.log(x) + x - LOG_ROOT_TWO_PI;
  const square = 1 / (x * x);
  return (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square / 1680))) / x;
}

export const logGamma = (x: number): number => (x - 0.5) * Math.log(x) - x + LOG_ROOT_TWO_PI + stirlingRest(x);

/** log(1 + eˣ). */
export const softplus = (x: number): number => (x > 0 ? x + Math.log1p(Math.exp(-x)) : Math.log1p(Math.exp(x)));

export const logistic = (x: number): number => 1 / (1 + Math.exp(-x));

/** The log of the Poisson probability of a count, as a function of the log of the mean. */
export function logPoisson(count: number): (logMean: number) => number {
  if (count === 0) return (logMean) => -Math.exp(logMean);
  const centre = Math.log(count);
  const highest = -centre / 2 - LOG_ROOT_TWO_PI - stirlingRest(count);
  return (logMean) => highest + count * (logMean - centre - Math.expm1(logMean - centre));
}

export const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;
