import { excess, F0 } from "./distance";
import { type PcRates, requireRate } from "./rates";

export interface Marginal {
  density(value: number): number;
  /** The probability of at most this value. */
  below(value: number): number;
  /** The probability of more than this value, accurate when it is tiny. */
  above(value: number): number;
}

export interface PcMarginals {
  readonly kappa: Marginal;
  readonly range: Marginal;
  /** Of r = |v|. The direction of v is uniform. */
  readonly logRatio: Marginal;
  readonly ratio: Marginal;
}

/** The marginal distributions of the anisotropic prior. */
export function pcMarginals({ lambdaTheta, lambdaV }: PcRates): PcMarginals {
  requireRate("lambdaTheta", lambdaTheta);
  requireRate("lambdaV", lambdaV);
  const kappa = fromHazard(
    (t) => F0 * lambdaTheta * t + Math.log1p((lambdaTheta * t) / lambdaV),
    (t) => lambdaTheta * (F0 + 1 / (lambdaTheta * t + lambdaV)),
  );
  const logRatio = fromHazard(
    (r) => lambdaV * excess(r),
    // f′ = π sinh(2r)/f
    (r) => lambdaV * 2 * Math.PI * Math.cosh(r) * (Math.sinh(r) / (F0 + excess(r))),
  );
  const toKappa = (range: number): number => (range <= 0 ? Infinity : Math.sqrt(8) / range);
  const toLogRatio = (ratio: number): number => (ratio <= 0 ? -Infinity : Math.log(ratio));
  return {
    kappa,
    logRatio,
    range: {
      density: (range) => (range <= 0 ? 0 : ((kappa.density(toKappa(range)) / range) * Math.sqrt(8)) / range),
      below: (range) => kappa.above(toKappa(range)),
      above: (range) => kappa.below(toKappa(range)),
    },
    ratio: {
      density: (ratio) => (ratio < 1 ? 0 : logRatio.density(Math.log(ratio)) / ratio),
      below: (ratio) => logRatio.below(toLogRatio(ratio)),
      above: (ratio) => logRatio.above(toLogRatio(ratio)),
    },
  };
}

/** A distribution on the positive numbers, from −log P[X > t] and its derivative. */
function fromHazard(cumulative: (t: number) => number, hazard: (t: number) => number): Marginal {
  const above = (t: number): number => (t <= 0 ? 1 : Math.exp(-cumulative(t)));
  return {
    density: (t) => (t < 0 || above(t) === 0 ? 0 : hazard(t) * above(t)),
    below: (t) => (t <= 0 ? 0 : -Math.expm1(-cumulative(t))),
    above,
  };
}
