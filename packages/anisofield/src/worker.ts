import { serveJobs } from "@anisofield/executor-threads/worker";
import { pipelineJobs } from "@anisofield/pipeline";
import { loadPlugins } from "./node/plugins";
import { withDefaults } from "./plugins";

await serveJobs(async (modules) => pipelineJobs(withDefaults(await loadPlugins(modules as string[]))));
