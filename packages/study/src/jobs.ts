import type { JobRunner, Plugin, TaskHandler } from "@anisofield/core";
import { pipelineJobs } from "@anisofield/pipeline";
import { calibrationHandler } from "./calibration/replicate";
import { jobName, withoutExecutors } from "./run";
import { subsampleHandler } from "./scores/subsample";
import { syntheticHandler } from "./scores/synthetic";

const HANDLERS = new Map<string, (plugins: readonly Plugin[], context: never) => TaskHandler>([
  [jobName("calibration"), calibrationHandler],
  [jobName("subsample"), subsampleHandler],
  [jobName("synthetic"), syntheticHandler],
]);

/** What a worker needs in order to take the tasks of studies, and those of the pipeline. */
export function studyJobs(plugins: readonly Plugin[]): JobRunner {
  const others = pipelineJobs(plugins);
  return (name, context) => HANDLERS.get(name)?.(withoutExecutors(plugins), context as never) ?? others(name, context);
}
