import type { Check, Polygon, Sites } from "@anisofield/core";
import type { Runtime } from "../spec/options";
import type { Pointwise, Scores } from "../types";

/** Where `values` are given, the predictions are scored against them. NaN marks an unknown one. */
export interface PredictionSites extends Sites {
  readonly values?: Float64Array;
}

export interface PredictOptions extends Runtime {
  /** Thresholds, on the user's scale, for the probability that the surface lies above. */
  readonly exceed?: readonly number[];
  /** How many conditional simulations of the surface to make. */
  readonly samples?: number;
  /** How many draws of the parameters to average over. By default 100, and fewer for a large map or model. */
  readonly draws?: number;
  /** Predicts the field alone, on the model's scale. The sites then need no covariates. */
  readonly fieldOnly?: boolean;
  /** Sites outside these polygons get no prediction. */
  readonly clip?: readonly Polygon[];
  /** For a picture: few draws, and only `mean`, `sd`, `exceedance` and the field's layers. The others stay NaN. */
  readonly preview?: boolean;
}

/**
 * One entry for each site, on the scale of the user's values; NaN where a site has a missing cell, is clipped or is off the mesh.
 * Intervals are 95%. Those without a prefix are for the expected value (a probability, under a logit link), those with `obs` for a new measurement.
 */
export interface Prediction {
  readonly mean: Float64Array;
  readonly sd: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Differs from `mean` only under a transform, or with trials. */
  readonly obsMean: Float64Array;
  readonly obsSd: Float64Array;
  readonly obsLower: Float64Array;
  readonly obsUpper: Float64Array;
  /** The field without the covariates and the intercept, on the model's scale. */
  readonly fieldMean: Float64Array;
  readonly fieldSd: Float64Array;
  /** One array for each threshold. */
  readonly exceedance: readonly Float64Array[];
  readonly samples: readonly Float64Array[];
  readonly summary: {
    readonly sites: number;
    readonly predicted: number;
    /** Off the mesh. */
    readonly outside: number;
    readonly clipped: number;
    readonly missing: number;
    readonly draws: number;
    readonly fieldOnly: boolean;
    readonly scores: Scores | null;
    readonly checks: readonly Check[];
  };
  /** For the sites that were scored, in their order. */
  readonly pointwise: Pointwise | null;
}
