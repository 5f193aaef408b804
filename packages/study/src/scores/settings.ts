import { createRegistry, option, say, type Registry } from "@anisofield/core";
import { DEFAULT_SEED, refuseOption, requireCount, requireOption } from "@anisofield/core/options";
import { requireList, validateStudyOptions, type StudyOptions } from "../options";
import type { LooForm } from "./records";

export const ISOTROPIC = "isotropic";
export const PAPER_SIZES: readonly number[] = [25, 50, 100, 150, 200, 400, 600, 800, 1000];

/** What the two studies of predictive scores share. */
export interface ScoreOptions extends StudyOptions {
  /** Names of priors, and "isotropic", which has the prior `prior`. */
  readonly models?: readonly string[];
  readonly prior?: string;
  /** The numbers of observations. */
  readonly sizes?: readonly number[];
  readonly repeats?: number;
  readonly loo?: readonly LooForm[];
  readonly engine?: string;
}

export type ScoreSettings = {
  readonly models: readonly string[];
  readonly prior: string;
  readonly sizes: readonly number[];
  readonly repeats: number;
  readonly loo: readonly LooForm[];
  readonly engine: string;
  readonly field: string;
  readonly solver: string;
  readonly seed: number;
  readonly draws?: number;
} & Pick<
  StudyOptions,
  "rangeBelow" | "ratioAbove" | "sigmaAbove" | "noiseAbove" | "tail" | "priorWidth" | "priorOptions"
>;

export function scoreSettings(
  options: ScoreOptions,
  defaults: { readonly sizes: readonly number[]; readonly repeats: number; readonly available: number },
): ScoreSettings {
  const registry = createRegistry(options.plugins);
  const { models = ["pc", "eg", ISOTROPIC], loo = ["corrected", "paper"] } = options;
  const { sizes = defaults.sizes, repeats = defaults.repeats, seed = DEFAULT_SEED } = options;
  const { draws, rangeBelow, ratioAbove, sigmaAbove, noiseAbove, tail, priorWidth, priorOptions } = options;
  validateStudyOptions(options);
  for (const [name, list] of Object.entries({ models, sizes, loo })) requireList(name, list);
  const isForm = (form: string): boolean => form === "corrected" || form === "paper";
  for (const form of loo) requireOption("loo", form, isForm, "corrected, paper or both");
  for (const size of sizes) {
    if (size > defaults.available) {
      refuseOption(
        say`${option("sizes")} asks for ${size} observations, and there are ${defaults.available} points.`,
        "Give smaller sizes.",
      );
    }
    requireCount("sizes", size, 4, defaults.available);
  }
  requireCount("repeats", repeats, 1, 100_000);
  const [prior, engine, field, solver] = (["prior", "engine", "field", "solver"] as const).map(
    (kind) => registry.get(kind, options[kind]).name,
  );
  const settings = {
    ...{ models, prior, sizes: sizes.toSorted((a, b) => a - b), repeats, loo, engine, field, solver, seed, draws },
    ...{ rangeBelow, ratioAbove, sigmaAbove, noiseAbove, tail, priorWidth, priorOptions },
  };
  requirePlugins(registry, settings);
  return settings;
}

/** A plugin that a worker lacks must stop it, and not count as a failed fit. */
export function requirePlugins(registry: Registry, settings: ScoreSettings): void {
  for (const kind of ["prior", "engine", "field", "solver"] as const) registry.get(kind, settings[kind]);
  const { models, prior, engine, priorWidth, priorOptions } = settings;
  const statement = (value: number) => ({ value, probability: settings.tail ?? 0.05 });
  const options = { ...priorOptions, ...(priorWidth === undefined ? {} : { width: priorWidth }) };
  for (const model of models) {
    const isotropic = model === ISOTROPIC;
    const plugin = registry.get("prior", isotropic ? prior : model);
    if (priorWidth !== "inf" || (engine !== "adaptive" && engine !== "mcmc")) continue;
    const trial = { rangeBelow: statement(1), ratioAbove: statement(10), domainLength: 50, isotropic, options };
    if (!plugin.create(trial).improper) continue;
    const problem = `The prior "${plugin.name}" is improper, which the engine "${engine}" cannot sample.`;
    refuseOption(problem, say`Give ${option("priorWidth")} a number, or use ${option("engine", "psis")}.`);
  }
}
