import { InputError, type Plugin, type WorkOptions } from "@anisofield/core";
import type { PriorOptions } from "@anisofield/pipeline";
import type { StudyStorage } from "./folder";

export const DEFAULT_SEED = 1;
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

export const flagOf = (option: string): string => `--${option.replace(/[A-Z]/g, (c) => `-${c.toLowerCase()}`)}`;

export function refuse(problem: string, remedy: string): never {
  throw new InputError({ code: "invalid-option", problem, remedy });
}

export function requireNumber(
  name: string,
  value: number | undefined,
  accepts: (value: number) => boolean,
  wanted: string,
): void {
  if (value === undefined || (Number.isFinite(value) && accepts(value))) return;
  refuse(`${flagOf(name)} cannot be ${value}.`, `Give ${wanted}.`);
}

export function requireCount(name: string, value: number | undefined, least: number, most: number): void {
  const accepts = (count: number): boolean => Number.isInteger(count) && count >= least && count <= most;
  requireNumber(name, value, accepts, `a whole number from ${least} to the limit of ${most.toLocaleString("en")}`);
}

export const requirePositive = (name: string, value: number | undefined): void =>
  requireNumber(name, value, (given) => given > 0, "a number above 0");

export function requireList(name: string, values: readonly (string | number)[]): void {
  if (values.length === 0) refuse(`${flagOf(name)} is empty.`, "Give one or more, separated by commas.");
  const twice = values.find((value, i) => values.indexOf(value) !== i);
  if (twice !== undefined) refuse(`${flagOf(name)} has ${twice} twice.`, "Give each once.");
}

export function requireFewFits(fits: number, flag: string): void {
  if (fits <= MOST_FITS) return;
  const problem = `The study has ${fits.toLocaleString("en")} fits, and the limit is ${MOST_FITS.toLocaleString("en")}.`;
  throw new InputError({ code: "too-large", problem, remedy: `Lower ${flag}, or split the study by --seed.` });
}

export function validateStudyOptions(options: StudyOptions): void {
  for (const name of ["rangeBelow", "sigmaAbove", "noiseAbove"] as const) requirePositive(name, options[name]);
  requireNumber("ratioAbove", options.ratioAbove, (ratio) => ratio > 1, "a number above 1");
  requireNumber("tail", options.tail, (p) => p > 0 && p < 1, "a probability between 0 and 1, such as 0.05");
  requireNumber("seed", options.seed, Number.isSafeInteger, "a whole number");
  if (options.priorWidth !== "inf") requirePositive("priorWidth", options.priorWidth);
  requireCount("draws", options.draws, 50, 1_000_000);
}

/** What is recorded of a fit that failed. */
export const failureOf = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).split("\n")[0];
