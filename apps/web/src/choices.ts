import type { ReadTableOptions } from "@anisofield/io";
import type { FitOptions } from "anisofield";
import type { LikelihoodTraits } from "./worker/likelihoods";

const DIALECT = ["delimiter", "decimal", "encoding", "sheet"] as const;

/** The options that change how the file is read into a table. */
export type Dialect = Pick<ReadTableOptions, (typeof DIALECT)[number]>;

export const isDialect = (name: string): boolean => DIALECT.some((each) => each === name);

/** A file and how to read it. A file is a new object each time it crosses to the worker, so it carries a number. */
export interface Source {
  readonly id: number;
  readonly file: File;
  readonly dialect: Dialect;
}

/** What the form sets. Each has the name of a library option, and so of a flag; an unset one takes the default. */
export interface Choices extends Omit<FitOptions, "boundary" | "mesh" | "mesh2" | "plugins"> {
  readonly boundary?: File;
}

type Likelihoods = Readonly<Record<string, LikelihoodTraits>>;

export const chosenLikelihood = (
  { likelihood = "gaussian" }: Choices,
  all?: Likelihoods,
): LikelihoodTraits | undefined => all?.[likelihood];

/** The options that do not apply to the chosen likelihood, and so have no control. */
export function idleOptions(choices: Choices, all?: Likelihoods): string[] {
  const { refused = [], noisy = true } = chosenLikelihood(choices, all) ?? {};
  return [...refused, ...(noisy || choices.overdispersed ? [] : ["noiseAbove"])];
}

/** The value is not its own covariate, only a covariate can be a factor or a curve, and a hidden control has no say. */
export function withoutClashes(choices: Choices, all?: Likelihoods): Choices {
  const covariates = choices.covariates?.filter((name) => name !== choices.value);
  const factors = choices.factors?.filter((name) => covariates?.includes(name));
  const curves = choices.curves?.filter((name) => covariates?.includes(name) && !factors?.includes(name));
  const idle = Object.fromEntries(idleOptions(choices, all).map((name) => [name, undefined]));
  return { ...choices, ...idle, covariates, factors, curves };
}

export interface Analysis {
  readonly source: Source;
  readonly choices: Choices;
}

export interface MapChoices {
  /** The centres of a regular grid, with the covariates there. */
  readonly at?: File;
  readonly boundary?: File;
  readonly cell?: number;
  /** How many draws of the parameters the map averages over. The fit's option of this name is another number. */
  readonly draws?: number;
  /** A threshold besides those of the slider. */
  readonly threshold?: number;
}

export const SIMULATIONS = 4;
