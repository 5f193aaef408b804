import { parentPort, workerData } from "node:worker_threads";
import { errorToRecord, type JobRunner, type Json } from "@anisofield/core";
import { claim, type Batch, type Reply, type WorkerSetup } from "./messages";

/** Call this in the module that `threadsExecutor` starts. `createRunner` gets the executor's `data`. */
export async function serveJobs(createRunner: (data: Json) => JobRunner | Promise<JobRunner>): Promise<void> {
  const port = parentPort;
  if (!port) throw new Error("serveJobs must run in a worker thread.");
  const { name, context, data } = workerData as WorkerSetup;
  const handle = await (await createRunner(data))(name, context);
  const reply = (message: Reply): void => port.postMessage(message);

  async function work(batch: Batch): Promise<void> {
    for (let index = claim(batch); index !== undefined; index = claim(batch)) {
      try {
        reply({ id: batch.id, index, output: await handle(batch.inputs[index]) });
      } catch (error) {
        reply({ id: batch.id, index, error: errorToRecord(error) });
      }
    }
  }

  let queue = Promise.resolve();
  port.on("message", (batch: Batch) => (queue = queue.then(() => work(batch))));
}
