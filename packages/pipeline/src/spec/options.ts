import { InputError, type Json, type Mesh, type Plugin, type Polygon, type WorkOptions } from "@anisofield/core";

export const DEFAULT_SEED = 1;
const MOST_DRAWS = 1_000_000;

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

/** The tail statements, and what else sets a prior. */
export interface PriorOptions {
  readonly rangeBelow?: number;
  readonly ratioAbove?: number;
  readonly sigmaAbove?: number;
  readonly noiseAbove?: number;
  /** The probability of each of those four statements. */
  readonly tail?: number;
  readonly priorWidth?: number | "inf";
  /** Passed to the prior plugin as they are. */
  readonly priorOptions?: Readonly<Record<string, Json>>;
}

/** Each option is the command line's flag of the same name. Those that end in 2 are for the long-range field. */
export interface ModelOptions extends MeshChoice, PriorOptions {
  readonly transform?: TransformName;
  readonly intercept?: boolean;
  /** The prior precision of the coefficients of the raw columns. By default 1e-4, on standardized ones. */
  readonly coefficientPrecision?: number;
  readonly field?: string;
  readonly scales?: 1 | 2;
  readonly isotropic?: boolean;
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
  /** False skips measuring the mesh's error. */
  readonly meshCheck?: boolean;
}

export interface FitOptions extends ModelOptions, Runtime {}

export const flagOf = (option: string): string => `--${option.replace(/[A-Z]|\d/g, (c) => `-${c.toLowerCase()}`)}`;

/** Refuses a given option that fails its test. */
export function requireOption<Value>(
  name: string,
  value: Value | undefined,
  accepts: (value: Value) => boolean,
  wanted: string,
): void {
  if (value === undefined || accepts(value)) return;
  throw new InputError({
    code: "invalid-option",
    problem: `${flagOf(name)} cannot be ${typeof value === "string" ? JSON.stringify(value) : String(value)}.`,
    remedy: `Give ${wanted}.`,
  });
}

export const isPositive = (value: number): boolean => Number.isFinite(value) && value > 0;

export function requireCount(name: string, value: number | undefined, least: number, most: number): void {
  const accepts = (count: number): boolean => Number.isInteger(count) && count >= least && count <= most;
  requireOption(name, value, accepts, `a whole number from ${least} to the limit of ${most.toLocaleString("en")}`);
}

function conflict(problem: string, remedy: string): never {
  throw new InputError({ code: "invalid-option", problem, remedy });
}

export function validateOptions(options: FitOptions): void {
  const second = ["prior2", "rangeBelow2", "ratioAbove2", "sigmaAbove2", "mesh2", "maxEdge2"] as const;
  const shaping = ["maxEdge", "outerEdge", "extension", "minAngle", "maxVertices"] as const;
  for (const name of [
    ...(["rangeBelow", "sigmaAbove", "noiseAbove", "rangeBelow2", "sigmaAbove2"] as const),
    ...(["coefficientPrecision", "maxEdge", "outerEdge", "maxEdge2"] as const),
  ]) {
    requireOption(name, options[name], isPositive, "a number above 0");
  }
  for (const name of ["ratioAbove", "ratioAbove2"] as const) {
    const wanted = "a number above 1, since the ratio of the long range to the short one is never less";
    requireOption(name, options[name], (ratio) => isPositive(ratio - 1), wanted);
  }
  requireOption("tail", options.tail, (p) => p > 0 && p < 1, "a probability between 0 and 1, such as 0.05");
  requireOption("extension", options.extension, (width) => width === 0 || isPositive(width), "a length of 0 or more");
  requireOption("transform", options.transform, (name) => ["none", "log", "sqrt"].includes(name), "log or sqrt");
  requireOption("loo", options.loo, (form) => ["corrected", "paper", false].includes(form), "corrected or paper");
  requireOption("seed", options.seed, Number.isSafeInteger, "a whole number");
  requireCount("scales", options.scales, 1, 2);
  requireCount("draws", options.draws, 50, MOST_DRAWS);
  requireCount("maxVertices", options.maxVertices, 100, 4_000_000);

  const stray = second.find((name) => options[name] !== undefined);
  if (stray && options.scales !== 2) conflict(`${flagOf(stray)} is for a second field.`, "Add --scales 2.");
  const shaper = shaping.find((name) => options[name] !== undefined);
  if (shaper && options.mesh) conflict(`${flagOf(shaper)} cannot change a given --mesh.`, "Leave one of them out.");
  if (options.outerEdge !== undefined && options.maxEdge === undefined) {
    conflict("--outer-edge goes with --max-edge.", "Give both, or neither.");
  }
}
