import { setImmediate } from "node:timers/promises";
import { parentPort, workerData } from "node:worker_threads";
import { errorToRecord, type JobRunner, type Json, type TaskHandler } from "@anisofield/core";
import { claim, type Reply, type Request } from "./messages";

/** Call this in the module that `threadsExecutor` starts. `createRunner` gets the executor's `data`. */
export async function serveJobs(createRunner: (data: Json) => JobRunner | Promise<JobRunner>): Promise<void> {
  const port = parentPort;
  if (!port) throw new Error("serveJobs must run in a worker thread.");
  const runner = await createRunner(workerData as Json);
  const reply = (message: Reply): void => port.postMessage(message);
  let latestJob: Request | undefined;
  let handle: TaskHandler | undefined;

  async function serve(request: Request): Promise<void> {
    if ("job" in request) {
      handle = undefined;
      // A worker that comes late lets its messages in, and skips the jobs that are over.
      await setImmediate();
      if (request.job && request === latestJob) handle = await runner(request.job.name, request.job.context);
      return;
    }
    for (let index; handle && (index = claim(request)) !== undefined;) {
      try {
        reply({ id: request.id, index, output: await handle(request.inputs[index]) });
      } catch (error) {
        reply({ id: request.id, index, error: errorToRecord(error) });
      }
    }
  }

  let queue = Promise.resolve();
  port.on("message", (request: Request) => {
    if ("job" in request) latestJob = request;
    queue = queue.then(() => serve(request));
  });
}
