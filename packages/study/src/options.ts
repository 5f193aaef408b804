import { InputError, option, say, type Phrase, type Plugin, type WorkOptions } from "@anisofield/core";
import { acceptDeclared, refuseOption, subsampleOptions } from "@anisofield/core/options";
import type { PriorOptions } from "@anisofield/pipeline";
import type { StudyStorage } from "./folder";

const MOST_FITS = 200_000;

/** Where a study runs and is saved. None of it changes the result. */
export interface StudyRuntime extends WorkOptions {
  readonly plugins: readonly Plugin[];
  /** By default the first among the plugins, or else the calling thread. */
  readonly executor?: string;
  /** Without it nothing is saved. */
  readonly storage?: StudyStorage;
}

/** What every study takes. Each option is the command line's flag of the same name. */
export interface StudyOptions extends StudyRuntime, PriorOptions {
  readonly seed?: number;
  readonly solver?: string;
  readonly field?: string;
  readonly draws?: number;
}

export function requireList(name: string, values: readonly (string | number)[]): void {
  if (values.length === 0) refuseOption(say`${option(name)} is empty.`, "Give one or more, separated by commas.");
  const twice = values.find((value, i) => values.indexOf(value) !== i);
  if (twice !== undefined) refuseOption(say`${option(name)} has ${twice} twice.`, "Give each once.");
}

export function requireFewFits(fits: number, toLower: Phrase): void {
  if (fits <= MOST_FITS) return;
  const problem = `The study has ${fits.toLocaleString("en")} fits, and the limit is ${MOST_FITS.toLocaleString("en")}.`;
  const remedy = say`Lower ${toLower}, or split the study by ${option("seed")}.`;
  throw new InputError({ code: "too-large", problem, remedy });
}

/** Holds the numbers that all studies take to their declared limits, which are the same in each. */
export function validateStudyOptions(options: StudyOptions): void {
  const { rangeBelow, ratioAbove, sigmaAbove, noiseAbove, tail, priorWidth, seed, draws } = options;
  acceptDeclared(subsampleOptions(), { rangeBelow, ratioAbove, sigmaAbove, noiseAbove, tail, priorWidth, seed, draws });
}

/** What is recorded of a fit that failed. */
export const failureOf = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).split("\n")[0];
