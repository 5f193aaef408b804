import type { GaussianMixture } from "@anisofield/core";
import { mixtureMoments, normalCdf } from "@anisofield/scoring";
import type { TransformName } from "../spec/options";

/** An increasing map from the user's values to the scale on which the model is Gaussian. */
export interface Transform {
  readonly name: TransformName;
  accepts(value: number): boolean;
  forward(value: number): number;
  /** Quantiles pass through this as they are; means do not. */
  back(value: number): number;
  /** The log of the derivative of `forward`. */
  logSlope(value: number): number;
  /** The mean and variance, on the user's scale, of a distribution on the model's. */
  moments(mixture: GaussianMixture): { mean: number; variance: number };
}

// Keeps the moments of an absurdly wide lognormal finite.
const cappedExp = (exponent: number): number => Math.exp(Math.min(exponent, 300));

export const TRANSFORMS: Readonly<Record<TransformName, Transform>> = {
  none: {
    name: "none",
    accepts: () => true,
    forward: (value) => value,
    back: (value) => value,
    logSlope: () => 0,
    moments: mixtureMoments,
  },
  log: {
    name: "log",
    accepts: (value) => value > 0,
    forward: Math.log,
    back: cappedExp,
    logSlope: (value) => -Math.log(value),
    moments: (mixture) => combine(mixture, (m, s) => [cappedExp(m + (s * s) / 2), cappedExp(2 * (m + s * s))]),
  },
  sqrt: {
    name: "sqrt",
    accepts: (value) => value >= 0,
    forward: Math.sqrt,
    // A negative root means none: squaring it would fold the lower tail over.
    back: (value) => Math.max(value, 0) ** 2,
    // The slope is infinite at zero, where the back-transformed model has an atom. Zeros keep the root's density.
    logSlope: (value) => (value > 0 ? -Math.log(2 * Math.sqrt(value)) : 0),
    moments: (mixture) => combine(mixture, positiveSquareMoments),
  },
};

function combine({ weights, means, sds }: GaussianMixture, raw: (mean: number, sd: number) => [number, number]) {
  let mean = 0;
  let square = 0;
  for (let k = 0; k < weights.length; k++) {
    const [first, second] = raw(means[k], sds[k]);
    mean += weights[k] * first;
    square += weights[k] * second;
  }
  return { mean, variance: Math.max(square - mean * mean, 0) };
}

/** E[Z²; Z > 0] and E[Z⁴; Z > 0] for a normal Z, by M_k = m M_{k−1} + (k − 1) s² M_{k−2}. */
function positiveSquareMoments(m: number, s: number): [number, number] {
  if (s === 0) return [Math.max(m, 0) ** 2, Math.max(m, 0) ** 4];
  const mass = normalCdf(m / s);
  const first = m * mass + (s * Math.exp(-((m / s) ** 2) / 2)) / Math.sqrt(2 * Math.PI);
  const second = m * first + s * s * mass;
  const third = m * second + 2 * s * s * first;
  return [Math.max(second, 0), Math.max(m * third + 3 * s * s * second, 0)];
}
