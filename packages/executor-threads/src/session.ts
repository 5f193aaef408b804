import { setImmediate } from "node:timers/promises";
import type { Worker } from "node:worker_threads";
import { errorFromRecord, type Job, type JobSession, type Json, type RunOptions } from "@anisofield/core";
import { claim, type Batch, type Reply, type Request } from "./messages";
import type { Pool } from "./pool";

const YIELD_EVERY_MS = 20;
// A worker that held more is stopped, since nothing else returns its memory at once.
const MOST_BYTES_TO_REUSE = 1e8;

interface SessionSettings {
  readonly pool: Pool;
  readonly threads: number;
  readonly startAfter: number;
  readonly onWorkerLost?: (error: Error) => void;
}

/** The calling thread works too, between its turns at collecting the workers' results. */
export function openSession(job: Job, { pool, threads, startAfter, onWorkerLost }: SessionSettings): JobSession {
  const form = job.cloned ?? job;
  /** Each worker, and how to stop listening to it. */
  const workers = new Map<Worker, () => void>();
  let reusable = (job.bytes ?? 0) <= MOST_BYTES_TO_REUSE;
  let started = false;
  let busy = 0;
  let batches = 0;
  let listener: { reply(message: Reply): void; lost(): void } | undefined;

  function startWorkers(): void {
    started = true;
    if (threads === 1) return;
    const request: Request = { job: { name: job.name, context: form.context } };
    for (let count = 1; count < threads; count++) {
      const worker = pool.take();
      const onMessage = (message: Reply): void => listener?.reply(message);
      const onError = (error: Error): void => {
        if (!workers.delete(worker)) return;
        onWorkerLost?.(error);
        listener?.lost();
      };
      const onExit = (code: number): void => onError(new Error(`A worker thread exited with code ${code}.`));
      worker.on("message", onMessage).on("error", onError).on("exit", onExit).postMessage(request);
      workers.set(worker, () => worker.off("message", onMessage).off("error", onError).off("exit", onExit));
    }
  }

  async function run(inputs: readonly Json[], { signal, onResult }: RunOptions = {}): Promise<Json[]> {
    const batch: Batch = { id: ++batches, inputs, cursor: new Int32Array(new SharedArrayBuffer(4)) };
    const outputs = new Map<number, Json>();
    let failure: { error: unknown } | undefined;
    let orphans = false;
    let shared = false;
    let wake = (): void => {};

    function finish(index: number, output: Json): void {
      if (outputs.has(index)) return;
      outputs.set(index, output);
      onResult?.(output, index);
    }
    function check(): void {
      signal?.throwIfAborted();
      if (failure) throw failure.error;
    }
    listener = {
      reply(message) {
        if (message.id !== batch.id) return;
        try {
          if ("error" in message) throw errorFromRecord(message.error);
          finish(message.index, message.output);
        } catch (error) {
          failure ??= { error };
        }
        wake();
      },
      lost() {
        orphans = true;
        wake();
      },
    };
    const onAbort = (): void => wake();
    signal?.addEventListener("abort", onAbort);

    try {
      let yielded = performance.now();
      for (let index = claim(batch); index !== undefined; index = claim(batch)) {
        check();
        if (!shared && index + 1 < inputs.length && (started || busy >= startAfter)) {
          if (!started) startWorkers();
          for (const worker of workers.keys()) worker.postMessage(batch);
          shared = true;
        }
        const before = performance.now();
        finish(index, await form.local(inputs[index]));
        const after = performance.now();
        busy += after - before;
        if (after - yielded < YIELD_EVERY_MS) continue;
        await setImmediate();
        yielded = performance.now();
      }
      while (outputs.size < inputs.length) {
        check();
        // Which task a lost worker held is unknown, so all that are still open are done here.
        const open = orphans ? inputs.findIndex((_, index) => !outputs.has(index)) : -1;
        if (open >= 0) finish(open, await form.local(inputs[open]));
        else await new Promise<void>((resolve) => (wake = resolve));
      }
      check();
      return inputs.map((_, index) => outputs.get(index) ?? null);
    } finally {
      // A worker may still be at a task of this batch.
      if (orphans || outputs.size < inputs.length) reusable = false;
      Atomics.store(batch.cursor, 0, inputs.length);
      signal?.removeEventListener("abort", onAbort);
      listener = undefined;
    }
  }

  if (job.eager || (pool.warm && reusable)) startWorkers();
  return {
    run,
    async close() {
      const running = [...workers];
      workers.clear();
      for (const [worker, stopListening] of running) {
        stopListening();
        if (reusable) pool.giveBack(worker);
        else await worker.terminate();
      }
    },
  };
}
