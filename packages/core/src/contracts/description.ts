import type { Json } from "./plugin";
import type { Prior } from "./prior";
import type { Surfaces, Variation } from "./variation";

/** A plugin by name. It is plain JSON, so it crosses to workers and goes into a fit's file. */
export type Part = {
  readonly name: string;
  readonly options?: Json;
  readonly variation?: Variation;
  /** A field plugin that wraps this one, as time does. */
  readonly within?: { readonly name: string; readonly options?: Json };
};

/** The linear predictor is the covariates' effects plus the fields, and the likelihood ties it to the values. */
export type ModelSpec = {
  readonly fields: readonly Part[];
  /** Field plugins that are no spatial scale and have no mesh, such as the effects of groups. */
  readonly terms?: readonly Part[];
  readonly likelihood: Part;
};

/**
 * What users see of a parameter x: offset + factor × scale(x). It is data and not a function, so that a stored fit can
 * be read and drawn without its plugins.
 */
export interface Quantity {
  /** In the summary, and for holding it fixed. */
  readonly name: string;
  /** For tables and figures. By default the name. */
  readonly title?: string;
  /** "value" is the unit of the linear predictor, and "angle" is degrees. */
  readonly unit: "length" | "value" | "angle" | "none";
  readonly parameter: string;
  /** x (the default), eˣ, 1/eˣ, 1/(1 + 1/eˣ) or exp(−1/eˣ). */
  readonly scale?: "linear" | "exp" | "inverse-exp" | "logistic" | "decay";
  /** Positive, and 1 by default. */
  readonly factor?: number;
  readonly offset?: number;
}

/** Parameters that share a prior, and are independent of all others. */
export type PriorBlock =
  /** The user's prior plugin, over (log κ, v1, v2) or log κ alone, where the range is √8/κ. */
  | { readonly kind: "plugin"; readonly parameters: readonly string[] }
  /** The log of an SD that is exponential, and above the user's threshold for this part with the tail probability. */
  | { readonly kind: "deviation"; readonly parameters: readonly [string] }
  | {
      readonly kind: "own";
      readonly parameters: readonly string[];
      /** `text` states the prior in a few words, and is printed with the fit. */
      create(scales: DataScales): Prior & { readonly text: string };
    };

/** A likelihood's `sd` is that of its noise on the scale of the linear predictor, and `mean` is that of the values. */
export interface Guess {
  readonly range: number;
  readonly sd: number;
  readonly mean?: number;
}

/** What priors take their defaults from, so that they are free of units. */
export interface DataScales {
  readonly diameter: number;
  /** The SD that the covariates leave unexplained, on the scale of the linear predictor. */
  readonly residualSd: number;
  /** Of the values, on their own scale. */
  readonly mean?: number;
}

/**
 * What a field or a likelihood says of itself. Summaries, held values, checks, meshes and figures all go by it.
 * A parameter with no quantity is reported as it is, one in no block is standard normal, and one with no start is 0.
 */
export interface Description {
  /** To stand in a sentence: "a Matérn field". */
  readonly title?: string;
  readonly quantities: readonly Quantity[];
  readonly priors?: readonly PriorBlock[];
  /** The parameters at which the part has about this range and SD. A fit tries several such guesses. */
  start?(guess: Guess): Readonly<Record<string, number>>;
  /** Parameters that its options hold, at these values. */
  readonly held?: Readonly<Record<string, number>>;
  /**
   * Of a field over time: the names of the quantities that are the SD of its changing part, and that part's correlation
   * over one unit of time. Where `sd` names another quantity, that is the SD of a lasting part.
   */
  readonly time?: { readonly sd: string; readonly persistence: string };
  /** The name of the quantity that is the part's SD, if it has one. */
  readonly sd?: string;
  /** True for a term that belongs to a measurement, and so is no part of the predicted surface. */
  readonly perRow?: boolean;
  /** The parameters that vary in space. Quantities and the geometry then describe their averages. */
  readonly surfaces?: Surfaces;
  /** Of a field whose correlation falls to about 0.14 on an ellipse. */
  readonly geometry?: {
    /** The name of the quantity that is the geometric mean of the ellipse's half axes. */
    readonly range: string;
    /** The names of the parameters that are the anisotropy vector. Without them the ellipse is a circle. */
    readonly v?: readonly [string, string];
    /** Of a Matérn correlation: its ν, or the name of the quantity that is. */
    readonly smoothness?: number | string;
  };
}
