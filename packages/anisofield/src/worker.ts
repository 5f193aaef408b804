import { serveJobs } from "@anisofield/executor-threads/worker";
import { workerJobs } from "./study/jobs";

await serveJobs((modules) => workerJobs({ pluginModules: modules as string[] }));
