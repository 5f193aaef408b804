import {
  createRandom,
  createRegistry,
  InputError,
  option,
  say,
  type Json,
  type Observations,
  type Plugin,
  type Sites,
  type TaskHandler,
} from "@anisofield/core";
import { refuseOption } from "@anisofield/core/options";
import { createLocator, parseMesh, type MeshJson } from "@anisofield/mesh";
import { designMatrix, pickSites, type Fit } from "@anisofield/pipeline";
import { fingerprint } from "../folder";
import { choose, indices } from "../numbers";
import { observe } from "../observe";
import { requireFewFits, requireList } from "../options";
import { runStudy } from "../run";
import { requirePaperParameters, scoreModels, sharedModel, thetaOf, type SharedModel } from "./models";
import { scoredFitSchema } from "./records";
import { designOptions, refit, remesh } from "./refit";
import {
  ISOTROPIC,
  PAPER_SIZES,
  requirePlugins,
  scoreSettings,
  type ScoreOptions,
  type ScoreSettings,
} from "./settings";
import { restoreSites, storeSites, type StoredSites } from "./sites";
import { summarizeScores, type ScoreStudy } from "./summary";

const TRUTHS = ["anisotropic", ISOTROPIC];

/** The field and the prior thresholds are by default the fit's. */
export interface SyntheticOptions extends ScoreOptions {
  /** "anisotropic", "isotropic" or both. */
  readonly truth?: readonly string[];
}

export interface SyntheticContext {
  readonly settings: ScoreSettings;
  readonly shared: SharedModel;
  readonly sites: StoredSites;
  /** Each with Xβ at every site. */
  readonly truths: readonly { name: string; theta: readonly number[]; trend: readonly number[] }[];
  readonly mesh: MeshJson | null;
}

/**
 * Scores on data simulated at random subsets of the sites, on the scale on which the fit is Gaussian.
 * One truth is the fit's MAP, and the other the MAP of its data refitted with or without anisotropy.
 */
export async function syntheticStudy(
  given: Fit,
  sites: Sites & Pick<Observations, "checks">,
  options: SyntheticOptions,
): Promise<ScoreStudy> {
  const { summary, model } = given;
  const { truth = TRUTHS } = options;
  requirePaperParameters(summary);
  requireList("truth", truth);
  const unknown = truth.find((name) => !TRUTHS.includes(name));
  if (unknown !== undefined)
    refuseOption(say`${option("truth")} cannot be "${unknown}".`, "Give anisotropic, isotropic or both.");

  const field = createRegistry(options.plugins).get("field", options.field ?? summary.model.field);
  const mesh = field.needsMesh
    ? (model.meshes.at(0) ??
      refuseOption(`The fit has no mesh, which "${field.name}" needs.`, say`Leave out ${option("field")}.`))
    : null;
  const rawColumns = model.design.columns.map((column) => ({ ...column, centre: 0, scale: 1 }));
  const design = designMatrix({ ...model.design, columns: rawColumns }, sites);
  requireUsable(sites, design, mesh);

  const available = sites.points.length / 2;
  const sizes = available < PAPER_SIZES[0] ? [available] : PAPER_SIZES.filter((size) => size <= available);
  const common = scoreSettings({ ...options, field: field.name }, { sizes, repeats: 100, available });
  const stored = storeSites(sites);
  const settings = { ...common, truth, fit: await fingerprint(given), "table of points": await fingerprint(stored) };
  const tasks = truth.flatMap((name) =>
    common.sizes.flatMap((size) => indices(common.repeats).map((r) => [name, size, r + 1])),
  );
  const rowsPerTask = common.models.length * common.loo.length;
  requireFewFits(tasks.length * rowsPerTask, option("repeats"));

  async function context(): Promise<SyntheticContext> {
    const fair = mesh && summary.mesh?.automatic ? await remesh(given, sites, options) : mesh;
    const truths = [];
    for (const name of truth) {
      const isotropic = name === ISOTROPIC;
      const source = isotropic === summary.model.isotropic ? summary : await refit(given, isotropic, fair, options);
      const beta = rawColumns.map((column) => source.coefficients[column.name].mean);
      const trend = indices(available).map((i) => beta.reduce((sum, b, k) => sum + b * design[i * beta.length + k], 0));
      truths.push({ name, theta: thetaOf(source, "map"), trend });
    }
    const shared = { ...sharedModel(common, summary.priors), ...designOptions(given) };
    return { settings: common, shared, sites: stored, truths, mesh: fair };
  }

  const study = { kind: "synthetic", settings, tasks, row: scoredFitSchema, rowsPerTask };
  const fits = await runStudy({ ...study, context, createHandler: syntheticHandler }, options);
  return summarizeScores("synthetic", settings, fits, sites.checks);
}

function requireUsable(
  { points, source = "the points", rows }: Sites,
  design: Float64Array,
  mesh: MeshJson | null,
): void {
  const all = indices(points.length / 2);
  const width = design.length / all.length;
  const place = (i: number): string => `${source}, row ${rows?.[i] ?? i + 1}`;
  const cellsOf = (i: number): number[] => [
    points[2 * i],
    points[2 * i + 1],
    ...design.subarray(i * width, (i + 1) * width),
  ];
  const gap = all.find((i) => !cellsOf(i).every(Number.isFinite));
  if (gap !== undefined) {
    const problem = `${place(gap)} lacks a coordinate or a covariate.`;
    throw new InputError({ code: "invalid-data", problem, remedy: "Fill in the cell, or leave the row out." });
  }
  if (!mesh) return;
  const { rowStarts } = createLocator(parseMesh(mesh)).project(points);
  const outside = all.filter((i) => rowStarts[i] === rowStarts[i + 1]);
  if (outside.length === 0) return;
  throw new InputError({
    code: "outside-mesh",
    problem: `The fit's mesh does not reach ${outside.length} of the ${all.length} points; ${place(outside[0])} is the first.`,
    remedy: say`Check their units. Then leave them out, fit with a ${option("boundary")} that holds them, or use ${option("field", "exact")}.`,
  });
}

/** A task is [truth, size, repeat], with a field and noise of its own. */
export function syntheticHandler(plugins: readonly Plugin[], context: SyntheticContext): TaskHandler {
  const { settings, shared } = context;
  const registry = createRegistry(plugins);
  requirePlugins(registry, settings);
  const sites = restoreSites(context.sites);
  const mesh = context.mesh ? parseMesh(context.mesh) : undefined;
  const field = registry.get("field", settings.field).create({ solver: registry.get("solver", settings.solver), mesh });
  return async (input) => {
    const [truth, size, repeat] = input as [string, number, number];
    const [{ theta, trend }] = context.truths.filter(({ name }) => name === truth);
    const random = createRandom(settings.seed).fork(truth).fork(size).fork(repeat);
    const seed = Math.floor(2 ** 32 * random.uniform());
    function simulate(): Observations {
      const chosen = choose(trend.length, size, random);
      const subset = pickSites(sites, chosen);
      const values = observe(field, subset.points, theta, random).map((value, i) => value + trend[chosen[i]]);
      return { ...subset, values };
    }
    const label = { truth, theta, size, repeat };
    return (await scoreModels(simulate, label, { plugins, settings, shared, mesh, seed })) as unknown as Json;
  };
}
