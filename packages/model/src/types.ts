import type { Columns, Field, Likelihood, Points, Random, SolverPlugin, ValueAndGradient } from "@anisofield/core";

/** Places and their rows of the design matrix X, one row after another. */
export interface DesignSites {
  readonly points: Points;
  readonly design: Float64Array;
  readonly columns?: Columns;
}

/** Vecchia's approximation: each point depends on its nearest earlier ones alone. */
export type Neighbours = {
  readonly count: number;
  /** The anisotropy vector in whose metric the points are ordered and the nearest are found. By default none. */
  readonly v?: readonly [number, number];
};

/** y = Xβ + Σ fields + ε, with ε_i ~ N(0, σ_ε² / weight_i) and β ~ N(0, I / coefficientPrecision). */
export interface ModelSettings extends DesignSites {
  readonly values: Float64Array;
  readonly fields: readonly Field[];
  /** Further fields, whose parameters take no suffix. */
  readonly terms?: readonly Field[];
  /** Added to the linear predictor that a likelihood other than the plain Gaussian sees. No result includes them. */
  readonly offsets?: Float64Array;
  /** By default the Gaussian, with the parameter logNoise. */
  readonly likelihood?: Likelihood;
  /** For each row, the factor on the precision of its noise: the number of readings that it averages, say. */
  readonly weights?: Float64Array;
  readonly solver: SolverPlugin;
  readonly coefficientPrecision: number;
  /** Added to σ_ε in quadrature. Without it, exact replicates make the likelihood unbounded. */
  readonly noiseFloor?: number;
  /** Forces one form of the likelihood. By default each evaluation takes the cheaper, unless that would lose accuracy. */
  readonly form?: "precision" | "covariance";
  /** Approximates the likelihood, at a cost in proportion to the points. Every field needs a kernel. */
  readonly neighbours?: Neighbours;
}

export interface Coefficients {
  readonly mean: number[];
  readonly covariance: number[][];
  /** Under Laplace's approximation. `skew` is the correction of the mean, in SDs, that one row in twenty passes. */
  readonly laplace?: { readonly converged: boolean; readonly skew: number };
}

export interface Moments {
  readonly means: Float64Array;
  readonly variances: Float64Array;
}

/** The noise-free surface given the data, at one value of the parameters. */
export interface Surface {
  /** NaN unless the likelihood is Gaussian. */
  readonly noiseVariance: number;
  /** At the sites from `start` up to `end`: of Xβ plus the fields, and of the fields alone. Noise that varies has factors on its variance. */
  moments(start: number, end: number): { total: Moments; field: Moments; noiseFactors?: Float64Array };
  /** A joint draw of the surface at all sites. */
  sample(random: Random): Float64Array;
  /** Where the variances were calibrated, the mesh's own surface. What a mesh lacks is local, and cancels in a sum. */
  readonly uncalibrated?: Surface;
}

export interface Predictor {
  /** Floating-point operations for one surface and its moments at all sites, roughly. */
  readonly operations: number;
  /** Bytes that one surface holds. */
  readonly bytes: number;
  /** Bytes that all surfaces share, roughly. */
  readonly workspace?: number;
  /** Undefined where the parameters are too extreme to evaluate. */
  at(parameters: ArrayLike<number>): Surface | undefined;
}

/** Each method takes all parameters in the order of `parameters`, and gives undefined or −Infinity where they are too extreme. */
export interface Model {
  /** The fields' parameters, those of the second with the suffix _2, then the terms' and the likelihood's. */
  readonly parameters: readonly string[];
  /** Floating-point operations of one likelihood, roughly. */
  readonly operations: number;
  /** Bytes that the model holds, roughly. */
  readonly bytes: number;
  /** `tolerance` is the rounding that may be left in it rather than taking the dearer form; by default 1e-6. */
  logLikelihood(parameters: ArrayLike<number>, options?: { readonly tolerance?: number }): number;
  /** Present where it costs less than differences would. It brings the information where it can, unless told not to. */
  gradient?(parameters: ArrayLike<number>, options?: { readonly information?: boolean }): ValueAndGradient | undefined;
  /** The same in shares that threads can compute apart, where one gradient is dear enough for that. */
  readonly gradientShares?: {
    readonly count: number;
    /** All of its numbers are finite. */
    compute(parameters: ArrayLike<number>, share: number): number[] | undefined;
    combine(parameters: ArrayLike<number>, shares: readonly (readonly number[])[]): ValueAndGradient | undefined;
  };
  coefficients(parameters: ArrayLike<number>): Coefficients | undefined;
  /**
   * Present under Laplace's approximation. Later searches for the latent mode start from the one at these parameters,
   * which saves Newton steps nearby. No result depends on anything else that was evaluated before.
   */
  startFrom?(parameters: readonly number[] | undefined): void;
  /** The prediction of each observation from all the others: with its noise, or under Laplace's approximation of its η. */
  leaveOneOut(parameters: ArrayLike<number>): Moments | undefined;
  /**
   * Every site must be covered by every field. With `calibrateAt`, the variances are those of the fields that the meshes
   * stand for, as far as the meshes' error at those parameters tells.
   */
  predictor(sites: DesignSites, options?: { readonly calibrateAt?: ArrayLike<number> }): Predictor;
}
