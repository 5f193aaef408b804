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

/** The regularized incomplete gamma function P. */
export const gammaBelow = (shape: number, x: number): number => (x > 0 ? jStat.lowRegGamma(shape, x) : 0);

/** The regularized incomplete beta function. */
export const betaBelow = (x: number, a: number, b: number): number => jStat.ibeta(x, a, b);

export const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;
