import { InputError, option, say, type Check, type Plugin, type Sites } from "@anisofield/core";
import { calibrationOptions, subsampleOptions, syntheticOptions } from "@anisofield/core/options";
import { toSites, type ObservationOptions, type ReadTableOptions } from "@anisofield/io";
import type { Fit } from "@anisofield/pipeline";
import * as study from "@anisofield/study";
import { isSites, observe, toMesh, toPolygons, toTable } from "../../input";
import type { BoundaryInput, Data, MeshInput, Rows } from "../../input";
import { acceptWithPaths, openData, openOptions, readFit } from "../inputs";
import { nodePlugins, type NodeRuntime } from "../runtime";
import { withDefaults } from "../../plugins";
import { withWarnings } from "../../warnings";
import { folderStorage } from "./storage";

export interface StudyRuntime extends Omit<NodeRuntime, "plugins"> {
  /** Plugin objects. Threads cannot receive them, so with any but an executor the study runs on the calling thread. */
  readonly plugins?: readonly Plugin[];
  /** The folder that saves each finished task, and from which the study resumes. */
  readonly out?: string;
  /** The URL of a Redis server, whose workers then do the tasks. It is never stored. */
  readonly redis?: string;
}

type OnNode<Options> = Omit<Options, "plugins" | "storage"> & StudyRuntime;
type Reading = Omit<ReadTableOptions, "source">;

export type CalibrationOptions = OnNode<study.CalibrationOptions>;

export type SubsampleOptions = OnNode<Omit<study.SubsampleOptions, "mesh" | "boundary">> &
  Partial<ObservationOptions> &
  Reading & { readonly mesh?: MeshInput | string; readonly boundary?: BoundaryInput | string };

export type SyntheticOptions = OnNode<study.SyntheticOptions> &
  Pick<ObservationOptions, "x" | "y" | "missing"> &
  Reading & {
    /** Where to simulate, with the covariates there. */
    readonly at: Rows | Sites | string;
  };

async function runtimeOf(
  options: StudyRuntime & { readonly executor?: string },
): Promise<Pick<study.CalibrationOptions, "plugins" | "storage" | "executor">> {
  const { out, redis, plugins = [], pluginModules } = options;
  const storage = out === undefined ? undefined : folderStorage(out);
  const local = plugins.some(({ kind }) => kind !== "executor");
  const all = withDefaults(await nodePlugins({ plugins, pluginModules, threads: local ? 1 : options.threads }));
  if (redis === undefined) return { plugins: all, storage, executor: options.executor };
  const { bullmqExecutor } = await import("@anisofield/executor-bullmq");
  const executor = bullmqExecutor({ url: redis });
  if ((options.executor ?? executor.name) !== executor.name) {
    const problem = say`${option("redis")} and ${option("executor")} both say where the tasks run.`;
    throw new InputError({ code: "invalid-option", problem, remedy: "Leave one of them out." });
  }
  return { plugins: [...all, executor], storage, executor: executor.name };
}

function warned<Study extends study.StudyResult>(result: Study, warnings: readonly Check[]): Study {
  return { ...result, summary: withWarnings(result.summary, warnings) };
}

/** Draws parameters from each true prior, simulates data, and fits it with each prior and engine. */
export async function calibrationStudy(options: CalibrationOptions = {}): Promise<study.CalibrationStudy> {
  const { options: accepted, checks } = acceptWithPaths(calibrationOptions(), options);
  return warned(await study.calibrationStudy({ ...accepted, ...(await runtimeOf(accepted)) }), checks);
}

/** Leave-one-out scores against the number of observations, on random subsets of the data. */
export async function subsampleStudy(data: Data | string, options: SubsampleOptions = {}): Promise<study.ScoreStudy> {
  const { options: accepted, checks } = acceptWithPaths(subsampleOptions(), options);
  const observations = await observe(await openData(data, accepted), accepted);
  const files = { mesh: accepted.mesh, boundary: accepted.boundary };
  const { mesh, boundary } = await openOptions<{ mesh?: MeshInput; boundary?: BoundaryInput }>(files);
  const geometry = { mesh: toMesh(mesh), boundary: await toPolygons(boundary, observations.frame) };
  const runtime = await runtimeOf(accepted);
  return warned(await study.subsampleStudy(observations, { ...accepted, ...geometry, ...runtime }), checks);
}

/** The same on data simulated from a fit, with interval scores of the parameters. */
export async function syntheticStudy(given: Fit | string, options: SyntheticOptions): Promise<study.ScoreStudy> {
  const { options: accepted, checks } = acceptWithPaths(syntheticOptions(), options);
  if (accepted.at === undefined) {
    const remedy = say`Give the points with ${option("at")}.`;
    throw new InputError({
      code: "missing-option",
      problem: "The study needs the places at which to simulate.",
      remedy,
    });
  }
  const fit = typeof given === "string" ? await readFit(given) : given;
  const at = await openData(accepted.at, accepted);
  const { frame, covariates } = fit.data;
  const { x, y, missing } = accepted;
  const sites = isSites(at) ? at : await toSites(toTable(at), { frame, covariates, x, y, missing });
  return warned(await study.syntheticStudy(fit, sites, { ...accepted, ...(await runtimeOf(accepted)) }), checks);
}
