import {
  createRandom,
  createRegistry,
  option,
  type Json,
  type Observations,
  type Plugin,
  type TaskHandler,
} from "@anisofield/core";
import { meshToJson, parseMesh, type MeshJson } from "@anisofield/mesh";
import {
  comparisonMeshes,
  pickObservations,
  summarizePrior,
  type MeshChoice,
  type ModelOptions,
} from "@anisofield/pipeline";
import { fingerprint } from "../folder";
import { choose, indices } from "../numbers";
import { requireFewFits } from "../options";
import { runStudy, withoutExecutors } from "../run";
import { scoreModels, sharedModel, type SharedModel } from "./models";
import { scoredFitSchema } from "./records";
import { PAPER_SIZES, requirePlugins, scoreSettings, type ScoreOptions, type ScoreSettings } from "./settings";
import { restoreSites, storeSites, type StoredSites } from "./sites";
import { summarizeScores, type ScoreStudy } from "./summary";

export interface SubsampleOptions
  extends ScoreOptions, MeshChoice, Pick<ModelOptions, "transform" | "intercept" | "coefficientPrecision"> {}

export interface SubsampleContext {
  readonly settings: ScoreSettings;
  readonly shared: SharedModel;
  readonly sites: StoredSites;
  readonly values: readonly number[];
  readonly mesh: MeshJson | null;
}

/** Leave-one-out scores on random subsets of the data. All subsets have the whole data's mesh and prior thresholds. */
export async function subsampleStudy(observations: Observations, options: SubsampleOptions): Promise<ScoreStudy> {
  const available = observations.values.length;
  const sizes = [...PAPER_SIZES.filter((size) => size < available), ...(available <= 1000 ? [available] : [])];
  const common = scoreSettings(options, { sizes, repeats: 10, available });
  const { transform, intercept = true, coefficientPrecision, mesh, boundary } = options;
  const { maxEdge, outerEdge, extension, minAngle, maxVertices } = options;
  const design = { transform, intercept, coefficientPrecision };
  const meshing = { maxEdge, outerEdge, extension, minAngle, maxVertices };
  const data = { sites: storeSites(observations), values: Array.from(observations.values) };
  const settings = {
    ...{ ...common, ...design, ...meshing },
    data: await fingerprint(data),
    mesh: mesh && (await fingerprint(meshToJson(mesh))),
    boundary: boundary && (await fingerprint(boundary)),
  };
  // There is one subset of the full size.
  const tasks = common.sizes.flatMap((size) =>
    indices(size === available ? 1 : common.repeats).map((r) => [size, r + 1]),
  );
  const rowsPerTask = common.models.length * common.loo.length;
  requireFewFits(tasks.length * rowsPerTask, option("repeats"));

  async function context(): Promise<SubsampleContext> {
    const { signal, onProgress } = options;
    const plugins = withoutExecutors(options.plugins);
    const whole = { ...common, ...design, ...meshing, loo: undefined, mesh, boundary, plugins, signal, onProgress };
    const { statements } = summarizePrior(observations, whole);
    // Only a mesh needs a fit of the whole data, which may be more than the exact field takes.
    const meshes = createRegistry(plugins).get("field", common.field).needsMesh
      ? await comparisonMeshes(observations, whole)
      : [];
    return {
      settings: common,
      shared: { ...sharedModel(common, statements), ...design },
      ...data,
      mesh: meshes.map(meshToJson).at(0) ?? null,
    };
  }

  const study = { kind: "subsample", settings, tasks, row: scoredFitSchema, rowsPerTask };
  const fits = await runStudy({ ...study, context, createHandler: subsampleHandler }, options);
  return summarizeScores("subsample", settings, fits, observations.checks);
}

/** A task is [size, repeat]. */
export function subsampleHandler(plugins: readonly Plugin[], context: SubsampleContext): TaskHandler {
  const { settings, shared } = context;
  requirePlugins(createRegistry(plugins), settings);
  const observations = { ...restoreSites(context.sites), values: Float64Array.from(context.values) };
  const mesh = context.mesh ? parseMesh(context.mesh) : undefined;
  return async (input) => {
    const [size, repeat] = input as [number, number];
    const random = createRandom(settings.seed).fork(size).fork(repeat);
    const seed = Math.floor(2 ** 32 * random.uniform());
    const subset = (): Observations => pickObservations(observations, choose(context.values.length, size, random));
    const label = { truth: null, theta: null, size, repeat };
    return (await scoreModels(subset, label, { plugins, settings, shared, mesh, seed })) as unknown as Json;
  };
}
