import type { Description } from "./description";
import type { Json, PluginBase } from "./plugin";

/** The distribution of a measurement given its linear predictor η, at one value of the likelihood's parameters. */
export interface Measurement {
  /**
   * The log density of one value, as a function of η, in which it must be concave. Given `derivatives`, that function
   * writes the first three there. Whatever does not depend on η is best computed once, outside it.
   */
  logDensity(value: number): (eta: number, derivatives?: Float64Array) => number;
  mean(eta: number): number;
  variance(eta: number): number;
  /** P[Y ≤ value]. */
  cdf(value: number, eta: number): number;
  /** The least value whose `cdf` reaches the probability. */
  quantile(probability: number, eta: number): number;
}

export interface Likelihood {
  /** Names of its unconstrained parameters: logNoise for the Gaussian. */
  readonly parameters: readonly string[];
  describe(): Description;
  /** Whether a measurement can have this value. */
  accepts(value: number): boolean;
  at(parameters: ArrayLike<number>): Measurement;
  /** Present when a measurement is η plus Gaussian noise. The fields and coefficients then integrate out exactly. */
  readonly gaussian?: {
    variance(parameters: ArrayLike<number>): number;
    /** Of the variance, by each parameter. */
    gradient(parameters: ArrayLike<number>): number[];
  };
}

export interface LikelihoodSettings {
  /** Options that only this likelihood understands. */
  readonly options?: Json;
}

export interface LikelihoodPlugin extends PluginBase<"likelihood"> {
  create(settings: LikelihoodSettings): Likelihood;
}
