import { createRegistry, type JobRunner, type Plugin } from "@anisofield/core";
import { COMPARE_JOB, serveComparison } from "./compare/job";
import { MODEL_JOB, serveModel } from "./posterior/job";
import { PREDICT_JOB, servePrediction } from "./predict/job";

/** What a worker needs in order to take the pipeline's tasks. Its plugins must include the solver and the parts. */
export function pipelineJobs(plugins: readonly Plugin[]): JobRunner {
  const registry = createRegistry(plugins);
  return (name, context) => {
    if (name === MODEL_JOB) return serveModel(registry, context);
    if (name === PREDICT_JOB) return servePrediction(registry, context);
    if (name === COMPARE_JOB) return serveComparison(plugins, context);
    throw new Error(`This worker knows no job named "${name}".`);
  };
}
