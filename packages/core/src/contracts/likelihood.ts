import type { Points } from "../data";
import type { Description } from "./description";
import type { Json, PluginBase } from "./plugin";
import type { Variation } from "./variation";

/** What a row holds besides its value, such as its number of trials. A column that the data lacks is absent. */
export type Row = Readonly<Record<string, number | undefined>>;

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
  /** The same for a row with these entries in the likelihood's `columns`. */
  given?(row: Row): Measurement;
}

export interface Likelihood {
  /** Names of its unconstrained parameters: logNoise for the Gaussian. */
  readonly parameters: readonly string[];
  describe(): Description;
  /** Whether a measurement can have this value. */
  accepts(value: number, row?: Row): boolean;
  /** How η follows from the mean. An exposure needs "log". By default "identity". */
  readonly link?: "identity" | "log" | "logit";
  /** The names of the columns that it reads where the data has them. */
  readonly columns?: readonly string[];
  at(parameters: ArrayLike<number>): Measurement;
  /**
   * Present when a measurement is η plus Gaussian noise. The fields and coefficients then integrate out exactly, unless
   * the data has one of `columns`. Otherwise they do by Laplace's approximation.
   */
  readonly gaussian?: {
    variance(parameters: ArrayLike<number>): number;
    /** Of the variance, by each parameter. */
    gradient(parameters: ArrayLike<number>): number[];
    /** Present where the noise differs from place to place. */
    readonly local?: {
      /** The factor on the variance at each point. */
      factors(parameters: ArrayLike<number>, points: Points): Float64Array;
      /** Of the factors' logarithms, by each parameter. */
      logSlopes(parameters: ArrayLike<number>, points: Points): Float64Array[];
    };
  };
}

export interface LikelihoodSettings {
  /** Options that only this likelihood understands. */
  readonly options?: Json;
  readonly variation?: Variation;
}

export interface LikelihoodPlugin extends PluginBase<"likelihood"> {
  create(settings: LikelihoodSettings): Likelihood;
}
