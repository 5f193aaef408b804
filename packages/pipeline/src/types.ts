import type { Check, Frame, Json, ModelSpec, Polygon, TimeAxis } from "@anisofield/core";
import type { MeshJson } from "@anisofield/mesh";
import type { Neighbours } from "@anisofield/model";
import type { Design } from "./data/design";
import type { TransformName } from "./spec/options";
import type { PartSummary } from "./spec/parts";
import type { TailStatements } from "./spec/priors";

/** `lower` and `upper` bound a 95% interval. That of an azimuth runs clockwise, and may pass through north. */
export interface ParameterSummary {
  readonly map: number;
  readonly median: number;
  readonly lower: number;
  readonly upper: number;
  /** True when it was held, not estimated. */
  readonly fixed: boolean;
}

export interface CoefficientSummary {
  readonly mean: number;
  readonly sd: number;
  readonly lower: number;
  readonly upper: number;
}

/** Averages over the points, on the scale of the user's values. Score plugins add their own names. */
export interface Scores {
  readonly rmse: number;
  readonly mae: number;
  readonly crps: number;
  readonly dss: number;
  readonly log: number;
  readonly interval: number;
  /** The share of points inside their 95% interval. A count at an end of it, or a limit, counts in part. */
  readonly coverage: number;
  readonly plugins: Readonly<Record<string, number>>;
}

export interface LooSummary extends Scores {
  readonly form: "corrected" | "paper";
  /** The draws of the parameters that it averages over. One means the MAP alone. */
  readonly draws: number;
}

export interface MeshError {
  /** How far the mesh moves the worst parameter's MAP, in posterior SDs. */
  readonly shift: number;
  readonly parameter: string;
  readonly reference: "exact" | "exact-subset" | "finer-mesh";
}

export interface MeshSummary {
  /** Over the meshes of all fields. */
  readonly vertices: number;
  readonly triangles: number;
  readonly automatic: boolean;
  /** The median, over the observations, of the longest edge around each. */
  readonly edge: number;
  readonly error: MeshError | null;
}

export interface NeighboursSummary {
  readonly count: number;
  /** How far the worst parameter's MAP moves, in posterior SDs, with `reference` neighbours. */
  readonly error: { readonly shift: number; readonly parameter: string; readonly reference: number } | null;
}

/** What `anisofield fit --json` prints. */
export interface FitSummary {
  readonly data: { readonly rows: number; readonly used: number; readonly value: string; readonly unit: string | null };
  readonly model: {
    readonly field: string;
    readonly scales: number;
    readonly isotropic: boolean;
    readonly transform: TransformName;
    readonly engine: string;
    readonly seed: number;
  };
  /** The version of the pipeline that made the fit. It, `options` and `parts` are absent from fits of version 0.1. */
  readonly version?: string;
  /** Every given option that shaped the fit, with true for the content of a file. */
  readonly options?: Readonly<Record<string, Json>>;
  /** The fields and the likelihood, with the priors that were in force. `partsOf` reads them. */
  readonly parts?: readonly PartSummary[];
  /** The thresholds that the priors were offered. `parts` has those that they read. */
  readonly priors: TailStatements;
  readonly mesh: MeshSummary | null;
  /** Of a fit by Vecchia's approximation. */
  readonly neighbours?: NeighboursSummary;
  /**
   * The quantities of the parts. By default those are range, v1, v2, ratio, azimuth, rangeMajor, rangeMinor and sigma,
   * the same with _2 for a second field, and noise.
   */
  readonly parameters: Readonly<Record<string, ParameterSummary>>;
  /** The posterior mean and covariance of the free parameters, on the scale of inference. */
  readonly theta: {
    readonly names: readonly string[];
    readonly mean: readonly number[];
    readonly covariance: readonly (readonly number[])[];
  };
  readonly coefficients: Readonly<Record<string, CoefficientSummary>>;
  /** The covariance at the MAP as R code for gstat, "vgm(…)". Absent for a model that gstat cannot express. */
  readonly vgm?: string;
  readonly logLikelihood: number;
  readonly logEvidence: number | null;
  readonly loo: LooSummary | null;
  readonly diagnostics: {
    readonly paretoK: number | null;
    readonly ess: number | null;
    readonly rHat: number | null;
    readonly divergence: number | null;
    readonly stopped: "target" | "cap" | null;
    readonly evaluations: number;
  };
  readonly checks: readonly Check[];
}

/** The prediction of each observation without it, and its scores, on the scale of the user's values. */
export interface Pointwise {
  readonly mean: readonly number[];
  readonly sd: readonly number[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly pit: readonly number[];
  readonly crps: readonly number[];
  readonly dss: readonly number[];
  readonly log: readonly number[];
  /** Of the corrected leave-one-out's weights, where they were smoothed. */
  readonly paretoK?: readonly number[];
  /** The values of each score plugin. */
  readonly plugins?: Readonly<Record<string, readonly number[]>>;
  /** The observations, counted from 0, that the others cannot predict. They have no entry in the other arrays. */
  readonly skipped?: readonly number[];
}

export type StoredCovariate =
  | { readonly kind: "number"; readonly name: string; readonly values: readonly number[] }
  | { readonly kind: "factor"; readonly name: string; readonly values: readonly string[] };

/** A fitted model as plain JSON: the content of fit.json, and all that prediction needs. */
export interface Fit {
  readonly format: "anisofield-fit";
  /** 1 for the paper's model, and 2 for any other. */
  readonly formatVersion: 1 | 2;
  readonly summary: FitSummary;
  readonly data: {
    readonly source: string | null;
    readonly frame: Frame;
    /** In the plane, interleaved. */
    readonly points: readonly number[];
    readonly values: readonly number[];
    readonly rows: readonly number[];
    readonly covariates: readonly StoredCovariate[];
    readonly columns?: Readonly<Record<string, readonly number[]>>;
    /** How `columns.time` was read. */
    readonly time?: TimeAxis;
  };
  readonly model: {
    /** In format 2. */
    readonly spec?: ModelSpec;
    /** In format 2, for Vecchia's approximation. */
    readonly neighbours?: Neighbours;
    readonly design: Design;
    readonly noiseFloor: number;
    /** One for each field, or none. */
    readonly meshes: readonly MeshJson[];
    readonly boundary: readonly Polygon[] | null;
  };
  /** Each vector holds all of `names`, held ones too. */
  readonly posterior: {
    readonly names: readonly string[];
    readonly mode: readonly number[];
    readonly draws: readonly (readonly number[])[];
    readonly weights: readonly number[];
    /** A few equally weighted points that stand for the draws in averages, where the posterior is near a Gaussian. */
    readonly sigmaPoints?: readonly (readonly number[])[];
    /** Of the coefficients of the design's columns. It is stored where there are curves, for their bands. */
    readonly coefficientCovariance?: readonly (readonly number[])[];
    /** Empty where the prior cannot be sampled. */
    readonly priorDraws: readonly (readonly number[])[];
  };
  readonly loo: Pointwise | null;
}
