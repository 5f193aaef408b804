import { kappaFromRange } from "@anisofield/anisotropy";
import {
  createRegistry,
  type Mesh,
  type Observations,
  type Plugin,
  type Posterior,
  type Registry,
  type Sites,
} from "@anisofield/core";
import { fit, type Fit, type FitSummary, type ModelOptions } from "@anisofield/pipeline";
import { finiteOrNull } from "../numbers";
import {
  DEFAULT_SEED,
  failureOf,
  refuse,
  requireCount,
  requireList,
  validateStudyOptions,
  type StudyOptions,
} from "../options";
import type { LooForm, ScoredFit, ScoredResult } from "./records";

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
  const unknown = loo.find((form) => form !== "corrected" && form !== "paper");
  if (unknown !== undefined) refuse(`--loo cannot be "${String(unknown)}".`, "Give corrected, paper or both.");
  for (const size of sizes) {
    if (size > defaults.available) {
      refuse(
        `--sizes asks for ${size} observations, and there are ${defaults.available} points.`,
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
    refuse(problem, "Give --prior-width a number, or use --engine psis.");
  }
}

/** The options of every fit in a study, as JSON. */
export type SharedModel = Omit<ModelOptions, "mesh" | "mesh2" | "boundary" | "loo">;

export function sharedModel(settings: ScoreSettings, { priors }: FitSummary): SharedModel {
  const [stated] = priors.fields;
  const { field, engine, draws, priorWidth, priorOptions } = settings;
  const { rangeBelow = stated.rangeBelow, ratioAbove = stated.ratioAbove, sigmaAbove = stated.sigmaAbove } = settings;
  const { noiseAbove = priors.noiseAbove, tail = priors.tail } = settings;
  return { field, engine, draws, priorWidth, priorOptions, rangeBelow, ratioAbove, sigmaAbove, noiseAbove, tail };
}

/** For fits of which only the mode or the mesh is wanted. */
export const quickEngine = (plugins: readonly Plugin[]): string | undefined =>
  plugins.find(({ kind, name }) => kind === "engine" && name === "laplace")?.name;

export type StoredSites = Pick<Fit["data"], "points" | "covariates">;

export const storeSites = ({ points, covariates = [] }: Sites): StoredSites => ({
  points: Array.from(points),
  covariates: covariates.map((covariate) =>
    covariate.kind === "number"
      ? { kind: "number", name: covariate.name, values: Array.from(covariate.values) }
      : { kind: "factor", name: covariate.name, values: covariate.values.map(String) },
  ),
});

export const restoreSites = ({ points, covariates }: StoredSites): Sites => ({
  points: Float64Array.from(points),
  covariates: covariates.map((covariate) =>
    covariate.kind === "number" ? { ...covariate, values: Float64Array.from(covariate.values) } : covariate,
  ),
});

/** The forms of leave-one-out share one posterior, so the engine runs for the first alone. */
function withEnginesRunOnce(plugins: readonly Plugin[]): Plugin[] {
  let posterior: Promise<Posterior> | undefined;
  return plugins.map((plugin) =>
    plugin.kind === "engine"
      ? {
          ...{ kind: plugin.kind, name: plugin.name, apiVersion: plugin.apiVersion },
          run: (target, settings) => (posterior ??= plugin.run(target, settings)),
        }
      : plugin,
  );
}

/** A summary's value of each of the five parameters, on the scale of inference. */
export function thetaOf({ parameters }: FitSummary, part: "map" | "lower" | "upper"): number[] {
  const { range, v1, v2, sigma, noise } = parameters;
  // κ falls as the range rises.
  const logKappa = Math.log(kappaFromRange(range[part === "map" ? part : part === "lower" ? "upper" : "lower"]));
  return [logKappa, v1[part], v2[part], Math.log(sigma[part]), Math.log(noise[part])];
}

function resultOf(summary: FitSummary): ScoredResult {
  const { rmse = NaN, crps = NaN, dss = NaN, coverage = NaN } = summary.loo ?? {};
  if (![rmse, crps, dss, coverage].every(Number.isFinite)) throw new Error("A score is not finite.");
  const held = ["range", "v1", "v2", "sigma", "noise"].map((name) => summary.parameters[name].fixed);
  const [lower, upper] = (["lower", "upper"] as const).map((part) =>
    thetaOf(summary, part).map((value, k) => (held[k] ? null : finiteOrNull(value))),
  );
  const { logEvidence, diagnostics } = summary;
  return { rmse, crps, dss, coverage, logEvidence, paretoK: diagnostics.paretoK, lower, upper };
}

/** Fits one data set with every model. */
export async function scoreModels(
  data: () => Observations,
  label: Pick<ScoredFit, "truth" | "theta" | "size" | "repeat">,
  how: { plugins: readonly Plugin[]; settings: ScoreSettings; shared: SharedModel; mesh?: Mesh; seed: number },
): Promise<ScoredFit[]> {
  const { settings, shared, mesh, seed } = how;
  const fits: ScoredFit[] = [];
  let observations: Observations | undefined;
  for (const model of settings.models) {
    const isotropic = model === ISOTROPIC;
    const prior = isotropic ? settings.prior : model;
    const plugins = withEnginesRunOnce(how.plugins);
    const options = { ...shared, mesh, meshCheck: false, prior, isotropic, plugins, solver: settings.solver, seed };
    for (const loo of settings.loo) {
      try {
        const { summary } = await fit((observations ??= data()), { ...options, loo });
        fits.push({ ...label, model, loo, result: resultOf(summary), error: null });
      } catch (error) {
        fits.push({ ...label, model, loo, result: null, error: failureOf(error) });
      }
    }
  }
  return fits;
}
