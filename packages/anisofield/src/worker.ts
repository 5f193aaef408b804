import { serveJobs } from "@anisofield/executor-threads/worker";
import { workerJobs } from "./node/study/jobs";

await serveJobs((modules) => workerJobs({ pluginModules: modules as string[] }));
