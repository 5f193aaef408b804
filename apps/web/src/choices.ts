import type { ObservationOptions, ReadTableOptions } from "@anisofield/io";
import type { ModelOptions } from "@anisofield/pipeline";

export type Dialect = Pick<ReadTableOptions, "delimiter" | "decimal" | "encoding" | "sheet">;

/** A file and how to read it. A file is a new object each time it crosses to the worker, so it carries a number. */
export interface Source {
  readonly id: number;
  readonly file: File;
  readonly dialect: Dialect;
}

/** What the form sets. Each has the name of a library option, and so of a flag; an unset one takes the default. */
export interface Choices
  extends
    Partial<ObservationOptions>,
    Pick<ModelOptions, "transform" | "isotropic" | "prior" | "field" | "maxEdge" | "extension" | "engine" | "draws">,
    Pick<ModelOptions, "rangeBelow" | "ratioAbove" | "sigmaAbove" | "noiseAbove" | "tail"> {
  readonly seed?: number;
  readonly boundary?: File;
}

export interface Analysis {
  readonly source: Source;
  readonly choices: Choices;
}

export interface MapChoices {
  /** The centres of a regular grid, with the covariates there. */
  readonly at?: File;
  readonly boundary?: File;
  /** A threshold besides those of the slider. */
  readonly threshold?: number;
}

export const SIMULATIONS = 4;

export const flagOf = (option: string): string => `--${option.replace(/[A-Z]/g, (c) => `-${c.toLowerCase()}`)}`;
