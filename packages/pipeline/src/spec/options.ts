import type { Json, Mesh, Plugin, Polygon, WorkOptions } from "@anisofield/core";
import { acceptDeclared, compareOptions, fitOptions, predictOptions, recordDeclared } from "@anisofield/core/options";
import type { Accepted } from "@anisofield/core/options";

export { flagOf } from "@anisofield/core";
export { DEFAULT_SEED, isPositive, requireCount, requireOption } from "@anisofield/core/options";

export type TransformName = "none" | "log" | "sqrt";

/** What a call runs on. Where no name is given, the first plugin of a kind is used. */
export interface Runtime extends WorkOptions {
  readonly plugins: readonly Plugin[];
  readonly solver?: string;
  readonly executor?: string;
  readonly seed?: number;
}

/** Lengths are in the plane's units. With neither `mesh` nor `maxEdge`, a pilot fit chooses the mesh. */
export interface MeshChoice {
  readonly mesh?: Mesh;
  readonly maxEdge?: number;
  readonly outerEdge?: number;
  readonly extension?: number;
  readonly minAngle?: number;
  readonly maxVertices?: number;
  /** The region of interest: the mesh covers it, and maps are clipped to it. */
  readonly boundary?: readonly Polygon[];
}

/** The prior's thresholds, and what else sets a prior. */
export interface PriorOptions {
  readonly rangeBelow?: number;
  readonly ratioAbove?: number;
  readonly sigmaAbove?: number;
  readonly noiseAbove?: number;
  /** The probability of passing each of those four thresholds. */
  readonly tail?: number;
  readonly priorWidth?: number | "inf";
  /** Passed to the prior plugin as they are. */
  readonly priorOptions?: Readonly<Record<string, Json>>;
}

/** Each option is the command line's flag of the same name. Those that end in 2 are for the long-range field. */
export interface ModelOptions extends MeshChoice, PriorOptions {
  /** "auto" takes the one with the highest evidence. */
  readonly transform?: TransformName | "auto";
  /** The unit of the values, such as mm. It only labels the results. */
  readonly unit?: string;
  readonly intercept?: boolean;
  /** Numeric covariates that get a natural cubic spline in place of a slope. */
  readonly curves?: readonly string[];
  /** The prior precision of the coefficients of the raw columns. By default 1e-4, on standardized ones. */
  readonly coefficientPrecision?: number;
  readonly field?: string;
  /** Passed to the field plugin as they are. */
  readonly fieldOptions?: Json;
  /** The Matérn ν, from 0.2 to 3. It selects the exact field. */
  readonly smoothness?: number | "estimate";
  /** Fits with no mesh, by Vecchia's approximation with this many neighbours. True is 30. */
  readonly neighbours?: boolean | number;
  readonly likelihood?: string;
  /** Adds an independent Gaussian term to each row's linear predictor. */
  readonly overdispersed?: boolean;
  /** Passed to the likelihood plugin as they are. */
  readonly likelihoodOptions?: Json;
  /** For data with `columns.time`: whether the changing part of the field carries over from one time to the next. */
  readonly dynamics?: "persistent" | "independent";
  /** False leaves out the field that all times share. */
  readonly sharedField?: boolean;
  /** A lasting level for each distinct place. "auto" adds it to a model in time where the data clearly shows one. */
  readonly stationEffect?: "auto" | "yes" | "no";
  readonly scales?: 1 | 2;
  readonly isotropic?: boolean;
  /** What varies in space: "all", or some of "range", "anisotropy", "sigma" and "noise". */
  readonly vary?: string | readonly string[];
  /** The most half waves of each surface along the data's longer side. */
  readonly varyOrder?: number;
  /** The rate of each amplitude's exponential prior. */
  readonly varyRate?: number;
  /** Values to hold, by the names of the summary: range, v1, v2 (or ratio and azimuth), sigma, noise. */
  readonly fixed?: Readonly<Record<string, number>>;

  readonly prior?: string;
  readonly prior2?: string;
  readonly rangeBelow2?: number;
  readonly ratioAbove2?: number;
  readonly sigmaAbove2?: number;
  readonly mesh2?: Mesh;
  readonly maxEdge2?: number;

  readonly engine?: string;
  readonly draws?: number;
  /** "paper" weights by the full posterior, which has seen the point, and so is optimistic. */
  readonly loo?: "corrected" | "paper" | false;
  /** False skips measuring the error of the mesh or the neighbours. */
  readonly meshCheck?: boolean;
}

export interface FitOptions extends ModelOptions, Runtime {}

/** The options of a fit or a comparison, checked and in the form that their type promises. */
export function acceptOptions<Options extends FitOptions>(options: Options): Accepted<Options> {
  const comparing = ["models", "folds", "blockSize"].some((name) => name in Object(options));
  return acceptDeclared(comparing ? compareOptions() : fitOptions(), options);
}

export const acceptPredictOptions = <Options extends Runtime>(options: Options): Accepted<Options> =>
  acceptDeclared(predictOptions(), options);

export const validateOptions = (options: FitOptions): void => void acceptOptions(options);

/** Every given option that shaped the fit, with true for a mesh or a boundary. */
export const recordedOptions = (options: ModelOptions): Record<string, Json> => recordDeclared(fitOptions(), options);
