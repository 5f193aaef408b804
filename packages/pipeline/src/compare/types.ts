import type { Check, Json, Observations } from "@anisofield/core";
import type { FitOptions } from "../spec/options";
import type { Fit, FitSummary, Pointwise, Scores } from "../types";

/** What to hold out. By default single rows are. */
export interface FoldOptions {
  /** The number of folds: 10 by default, and 5 for named models without blocks. */
  readonly folds?: number;
  /** Leaves out whole squares of this side, which tests prediction across gaps. "auto" is a fifth of the data's diameter. */
  readonly blockSize?: number | "auto";
  /** The same, with a `blockSize` of "auto" unless one is given. */
  readonly blocks?: boolean;
  /** Keeps the rows of one place in one fold. */
  readonly places?: boolean;
  /** Predicts this many of the last times from the earlier ones. True is 1. */
  readonly lastTimes?: boolean | number;
}

export interface CompareOptions extends FitOptions, FoldOptions {
  /** Names of priors, and "isotropic". The others are compared with the first. */
  readonly models?: readonly string[];
}

/** Options of a fit, which take the place of those that all models share. */
export type OwnOptions = Readonly<Record<string, Json | undefined>>;

export interface ModelChoiceOptions extends FitOptions, FoldOptions {
  /** Each model's own options by its name, or "auto" for the models that suit the data. */
  readonly models: "auto" | Readonly<Record<string, OwnOptions>>;
}

/** Reads the data again for a model whose own options name columns. */
export type Reread = (own: OwnOptions) => Promise<Observations>;

/** The mean over the points of a model's score minus the first model's. Below zero is better. */
export interface Difference {
  readonly mean: number;
  readonly se: number;
}

export interface ComparedModel {
  readonly name: string;
  readonly logEvidence: number | null;
  readonly scores: Scores;
  readonly differences: Readonly<Record<"se" | "crps" | "dss" | "log", Difference>>;
  readonly fit: FitSummary;
}

/** What `anisofield compare --json` prints. */
export interface ComparisonSummary {
  readonly validation: "leave-one-out" | "k-fold" | "spatial-block";
  /** Present where the folds are whole places, or the last times. */
  readonly heldOut?: "places" | "last-times";
  readonly models: readonly ComparedModel[];
  /** Of the first anisotropic model against the isotropic one. Null unless both have an evidence. */
  readonly logBayesFactor: number | null;
  readonly favours: "anisotropy" | "isotropy" | "neither";
  readonly verdict: string;
}

export interface Comparison {
  readonly summary: ComparisonSummary;
  /** In the order of `summary.models`. */
  readonly fits: readonly Fit[];
  readonly pointwise: readonly Pointwise[];
}

export interface RankedModel extends Omit<ComparedModel, "differences" | "logEvidence"> {
  readonly options: OwnOptions;
  /** How many numbers it estimates, the coefficients included. The fewer, the simpler. */
  readonly size: number;
  /** `log` is null where one of the two models gives a value a density, and the other a probability. */
  readonly differences: Readonly<Record<"se" | "crps" | "dss", Difference> & { log: Difference | null }>;
}

/** What `anisofield compare --json` prints for named models. */
export interface ModelChoiceSummary extends Pick<ComparisonSummary, "validation" | "heldOut" | "verdict"> {
  readonly folds: number;
  /** The score that ranks them. */
  readonly score: "crps" | "log";
  /** The best first, so each difference is from the best. */
  readonly models: readonly RankedModel[];
  /** The simplest model that is within one standard error of the best. */
  readonly recommended: { readonly name: string; readonly options: OwnOptions; readonly command: string };
  /** With a warning for each model that could not be scored. */
  readonly checks: readonly Check[];
  readonly failed: readonly { readonly name: string; readonly code: string; readonly problem: string }[];
}

export interface ModelChoice extends Omit<Comparison, "summary"> {
  readonly summary: ModelChoiceSummary;
}
