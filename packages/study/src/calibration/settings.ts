import {
  createRandom,
  createRegistry,
  option,
  say,
  type Json,
  type Mesh,
  type Points,
  type Registry,
} from "@anisofield/core";
import { DEFAULT_SEED, isPositive, refuseOption, requireCount, requireOption } from "@anisofield/core/options";
import { buildMesh } from "@anisofield/mesh";
import { jointPrior, priorBlocks, type JointPrior } from "@anisofield/pipeline";
import { PARAMETERS } from "../numbers";
import { requireFewFits, requireList, validateStudyOptions, type StudyOptions } from "../options";

const PAPER_PRIORS = ["pc", "eg", "uniform", "beta"];
// About 2,000 vertices.
const EDGE_IN_DOMAINS = 0.03;
// A node of the lattice holds a matrix among the points, and there are tens of thousands of nodes.
const MOST_INTERPOLATED_POINTS = 30;

/** The defaults are those of Llamazares-Elias, Latz and Lindgren, but for the engine. */
export interface CalibrationOptions extends StudyOptions {
  /** The priors from which true parameters are drawn. */
  readonly truth?: readonly string[];
  /** The priors with which each data set is fitted. */
  readonly priors?: readonly string[];
  readonly engines?: readonly string[];
  readonly replicates?: number;
  /** How many locations. They are drawn once, for the whole study. */
  readonly points?: number;
  /** The side of the square that holds them. */
  readonly domain?: number;
  /** The width of the uniform and beta priors as truths. */
  readonly truthWidth?: number;
  readonly maxEdge?: number;
  /** Solves the finite elements at every evaluation, in place of interpolating their covariance. */
  readonly direct?: boolean;
}

export type CalibrationSettings = {
  readonly truth: readonly string[];
  readonly priors: readonly string[];
  readonly engines: readonly string[];
  readonly replicates: number;
  readonly points: number;
  readonly domain: number;
  readonly field: string;
  readonly maxEdge?: number;
  readonly direct?: boolean;
  readonly rangeBelow: number;
  readonly ratioAbove: number;
  readonly sigmaAbove: number;
  readonly noiseAbove: number;
  readonly tail: number;
  readonly truthWidth: number;
  readonly priorWidth: number | "inf";
  readonly priorOptions?: Readonly<Record<string, Json>>;
  readonly draws?: number;
  readonly solver: string;
  readonly seed: number;
};

export function calibrationSettings(options: CalibrationOptions): CalibrationSettings {
  const registry = createRegistry(options.plugins);
  const { truth = PAPER_PRIORS, priors = PAPER_PRIORS, engines = [registry.get("engine").name] } = options;
  const { replicates = 600, points = 15, domain = 10, truthWidth = 2, priorWidth = 20 } = options;
  const { rangeBelow = domain / 10, ratioAbove = 10, sigmaAbove = 10, noiseAbove = 1.5, tail = 0.01 } = options;
  validateStudyOptions(options);
  for (const [name, list] of Object.entries({ truth, priors, engines })) requireList(name, list);
  for (const name of ["domain", "truthWidth", "maxEdge"] as const)
    requireOption(name, options[name], isPositive, "a number above 0");
  if (options.priorOptions?.width !== undefined) {
    refuseOption(
      "The study sets the width of every prior itself.",
      say`Give it with ${option("priorWidth")} and ${option("truthWidth")}, not ${option("priorOptions")}.`,
    );
  }
  requireCount("replicates", replicates, 1, 100_000);
  requireCount("points", points, 3, 1000);
  requireFewFits(truth.length * priors.length * engines.length * replicates, option("replicates"));

  const field = registry.get("field", options.field);
  if (!field.needsMesh && (options.maxEdge !== undefined || options.direct)) {
    refuseOption(
      `The field "${field.name}" uses no mesh.`,
      say`Leave out ${option("maxEdge")} and ${option("direct")}, or ${option("field")}.`,
    );
  }
  const direct = options.direct === true || field.name !== "spde" || points > MOST_INTERPOLATED_POINTS;
  const settings: CalibrationSettings = {
    ...{ truth, priors, engines, replicates, points, domain, field: field.name },
    ...(field.needsMesh ? { maxEdge: options.maxEdge ?? EDGE_IN_DOMAINS * domain, direct } : {}),
    ...{ rangeBelow, ratioAbove, sigmaAbove, noiseAbove, tail, truthWidth, priorWidth },
    priorOptions: options.priorOptions,
    draws: options.draws,
    solver: registry.get("solver", options.solver).name,
    seed: options.seed ?? DEFAULT_SEED,
  };

  for (const name of truth) {
    if (priorOf(registry, settings, name, truthWidth).sample) continue;
    refuseOption(
      `The prior "${name}" cannot be sampled, so no truth can be drawn from it.`,
      say`Leave it out of ${option("truth")}.`,
    );
  }
  for (const name of engines) registry.get("engine", name);
  const improper = priors.filter((name) => priorOf(registry, settings, name, priorWidth).improper);
  const unfit = engines.find((name) => name === "adaptive" || name === "mcmc");
  if (improper.length > 0 && unfit) {
    const problem = `The prior "${improper[0]}" is improper, which the engine "${unfit}" cannot sample.`;
    refuseOption(problem, say`Give ${option("priorWidth")} a number, or use ${option("engines")} psis,laplace.`);
  }
  return settings;
}

/** Over all five parameters. */
export function priorOf(
  registry: Registry,
  settings: CalibrationSettings,
  prior: string,
  priorWidth: number | "inf",
): JointPrior {
  const { rangeBelow, ratioAbove, sigmaAbove, noiseAbove, tail, domain, priorOptions } = settings;
  const statements = { tail, noiseAbove, fields: [{ prior, rangeBelow, ratioAbove, sigmaAbove }] };
  return jointPrior(priorBlocks(registry, statements, domain, { priorWidth, priorOptions }), PARAMETERS, {});
}

export function locationsOf({ seed, points, domain }: CalibrationSettings): Points {
  const random = createRandom(seed).fork("locations");
  return Float64Array.from({ length: 2 * points }, () => domain * random.uniform());
}

export function meshOf({ domain, maxEdge }: CalibrationSettings): Mesh | undefined {
  if (maxEdge === undefined) return undefined;
  const corner = (x: number, y: number): [number, number] => [x * domain, y * domain];
  const boundary = [[[corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1)]]];
  return buildMesh({ boundary, maxEdge, outerEdge: 4 * maxEdge, extension: domain / 2, maxVertices: 200_000 });
}
