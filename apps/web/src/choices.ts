import type { ReadTableOptions } from "@anisofield/io";
import type { FitOptions } from "anisofield";
import { FORM_OPTIONS, pageOption, type PageOption } from "./declarations";
import type { Dropped } from "./dropped";
import type { LikelihoodTraits } from "./worker/likelihoods";

const DIALECT = ["delimiter", "decimal", "encoding", "sheet", "maxRows"] as const;

/** The options that change how the file is read into a table. */
export type Dialect = Pick<ReadTableOptions, (typeof DIALECT)[number]>;

export const isDialect = (name: string): boolean => DIALECT.some((each) => each === name);

/** A file and how to read it. A file is a new object each time it crosses to the worker, so it carries a number. */
export interface Source {
  readonly id: number;
  readonly file: File;
  readonly dialect: Dialect;
}

/** By the names of their covariates. */
export type Rasters = Readonly<Record<string, Dropped>>;

export const rastersOf = (rasters: Rasters = {}, names: readonly string[] = []): Rasters | undefined => {
  const kept = Object.entries(rasters).filter(([name]) => names.includes(name));
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
};

/**
 * What the form sets. Each has the name of a library option, and so of a flag; an unset one takes the default.
 * As on the command line, JSON and held values are text.
 */
export interface Choices extends Omit<FitOptions, "boundary" | "mesh" | "mesh2" | "raster" | "plugins"> {
  readonly boundary?: File;
  readonly mesh?: File;
  readonly mesh2?: File;
  readonly raster?: Rasters;
}

export type Likelihoods = Readonly<Record<string, LikelihoodTraits | undefined>>;

export const chosenLikelihood = (
  { likelihood = "gaussian" }: Choices,
  all: Likelihoods,
): LikelihoodTraits | undefined => all[likelihood];

/** The options that do not apply to the chosen likelihood, or need another that is not set. They have no control. */
export function idleOptions(choices: Choices, all: Likelihoods): string[] {
  const { refused = [], noisy = true } = chosenLikelihood(choices, all) ?? {};
  const given: Record<string, unknown> = { ...choices };
  const lacksNeed = ({ needs = [] }: PageOption): boolean =>
    needs.some(({ name, values }) =>
      values
        ? !values.some((value) => value === (given[name] ?? pageOption(name)?.default))
        : given[name] === undefined,
    );
  const lacksTime = ({ name, group }: PageOption): boolean =>
    choices.time === undefined && name !== "time" && group === pageOption("time")?.group;
  const lacking = FORM_OPTIONS.filter((each) => lacksNeed(each) || lacksTime(each)).map(({ name }) => name);
  return [...refused, ...lacking, ...(noisy || choices.overdispersed ? [] : ["noiseAbove"])];
}

/** The value is not its own covariate, only a covariate can be a factor or a curve, and a hidden control has no say. */
export function withoutClashes(choices: Choices, all: Likelihoods): Choices {
  const covariates = choices.covariates?.filter((name) => name !== choices.value);
  const factors = choices.factors?.filter((name) => covariates?.includes(name));
  const curves = choices.curves?.filter((name) => covariates?.includes(name) && !factors?.includes(name));
  const idle = Object.fromEntries(idleOptions(choices, all).map((name) => [name, undefined]));
  return { ...choices, ...idle, covariates, factors, curves, raster: rastersOf(choices.raster, covariates) };
}

export interface Analysis {
  readonly source: Source;
  readonly choices: Choices;
}

export interface MapChoices {
  /** The centres of a regular grid, with the covariates there. */
  readonly at?: File;
  readonly boundary?: File;
  readonly raster?: Rasters;
  readonly cell?: number;
  /** How many draws of the parameters the map averages over. The fit's option of this name is another number. */
  readonly draws?: number;
  /** With commas between them, as on the command line. */
  readonly times?: string;
  /** A threshold besides those of the slider. */
  readonly threshold?: number;
}

export const SIMULATIONS = 4;
