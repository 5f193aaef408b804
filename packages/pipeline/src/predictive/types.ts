import type { GaussianMixture } from "@anisofield/core";

export interface MeanAndVariance {
  readonly mean: number;
  readonly variance: number;
}

/** The expected value at a site. Each mixture is of the surface's η, with one component for each draw. */
export interface Expected {
  moments(surface: GaussianMixture): MeanAndVariance;
  quantile(surface: GaussianMixture, probability: number): number;
  exceedance(surface: GaussianMixture, threshold: number): number;
  at(draw: number, eta: number): number;
}

/** How an observation stands to its forecast. */
export interface Verdict {
  /** The ends of the probability that it takes up. They differ for a count, an exact zero and a limit. */
  readonly from: number;
  readonly to: number;
  readonly crps: number;
  /** The negative log of its density or probability. */
  readonly log: number;
}

/** The distribution of one measurement, on the user's scale. */
export interface Forecast {
  moments(): MeanAndVariance;
  quantile(probability: number): number;
  /** `surprises` are those of the same row and observation, if they are at hand. */
  judge(observed: number, surprises?: readonly number[]): Verdict;
  /** The probability of exactly zero, where that can be measured. */
  zero?(): number;
  /** The forecast and an observation on the scale where the first is a Gaussian mixture, if there is one. */
  gaussian?(observed: number): [GaussianMixture, number];
}

/**
 * How measurements follow from η, at some draws of the parameters. A mixture has one component for each draw: η with
 * its offsets, and with all the Gaussian noise of a row.
 */
export interface Predictive {
  readonly expected: Expected;
  /** The Gaussian variance that a row has beyond the surface. `own` is the model's noise variance. */
  noise(draw: number, row: number, own: number): number;
  /** The part of that which the model's leave-one-out moments lack. */
  omitted(draw: number, row: number): number;
  /** For each draw, the negative log density of an observation, up to a constant. */
  surprises(row: number, components: Omit<GaussianMixture, "weights">, observed: number): number[];
  forecast(row: number, mixture: GaussianMixture): Forecast;
}

/** What a predictive distribution needs of each draw. */
export interface Draws {
  /** The likelihood's own. */
  readonly parameters: readonly (readonly number[])[];
  readonly weights: readonly number[];
  /** Of the terms that each row has to itself. */
  readonly rowVariances: readonly number[];
  /** A typical η, at which the draws' likelihoods are compared. */
  readonly level: number;
}
