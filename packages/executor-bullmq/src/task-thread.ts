import { parentPort, workerData, type MessagePort } from "node:worker_threads";
import { errorToRecord, InputError, type JobRunner, type Json } from "@anisofield/core";
import type { ModuleSource } from "./lane";
import type { Outcome } from "./protocol";
import { serve } from "./serve";

const port = parentPort as MessagePort;
const { module, name, data } = workerData as ModuleSource;

try {
  const create: unknown = (await import(module))[name];
  if (typeof create !== "function") {
    const problem = `${module} exports no function named "${name}".`;
    throw new InputError({ code: "invalid-option", problem, remedy: "Export one that returns a job runner." });
  }
  serve(port, await (create as (data: Json) => Promise<JobRunner>)(data));
  port.postMessage({ kind: "done", output: null } satisfies Outcome);
} catch (error) {
  port.postMessage({ kind: "failed", error: errorToRecord(error) } satisfies Outcome);
}
