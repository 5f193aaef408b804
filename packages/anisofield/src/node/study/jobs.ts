import type { JobRunner } from "@anisofield/core";
import { studyJobs } from "@anisofield/study";
import { loadPlugins } from "../plugins";
import type { NodeRuntime } from "../runtime";
import { withDefaults } from "../../plugins";

/** Serves the tasks of studies and fits, with the default plugins and those given here. A job never names code. */
export async function workerJobs(options: Omit<NodeRuntime, "threads"> = {}): Promise<JobRunner> {
  const { plugins = [], pluginModules = [] } = options;
  return studyJobs(withDefaults([...plugins, ...(await loadPlugins(pluginModules))]));
}
