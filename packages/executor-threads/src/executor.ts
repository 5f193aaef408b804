import { availableParallelism, totalmem } from "node:os";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import {
  API_VERSION,
  errorFromRecord,
  InputError,
  type ExecutorPlugin,
  type Job,
  type JobSession,
  type Json,
  type RunOptions,
} from "@anisofield/core";
import { claim, type Batch, type Reply, type WorkerSetup } from "./messages";

export interface ThreadsOptions {
  /** A module that calls `serveJobs` from "@anisofield/executor-threads/worker". */
  readonly worker: URL;
  /** Passed to that module, for instance the plugins to load. */
  readonly data?: Json;
  /** How many threads work, the caller's included. By default one for each core. */
  readonly threads?: number;
  /** Workers start once tasks have taken this many milliseconds, since short jobs are quicker without them. */
  readonly startAfter?: number;
  /** Told when a worker is lost. Its tasks are then done by the other threads. */
  readonly onWorkerLost?: (error: Error) => void;
}

const MOST_THREADS = 256;
const YIELD_EVERY_MS = 20;

export function threadsExecutor(options: ThreadsOptions): ExecutorPlugin {
  const { threads = Math.min(availableParallelism(), MOST_THREADS) } = options;
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
    throw new InputError({
      code: "invalid-option",
      problem: `There cannot be ${threads} threads.`,
      remedy: `Give --threads a whole number from 1 to ${MOST_THREADS}.`,
    });
  }
  return {
    kind: "executor",
    name: "threads",
    apiVersion: API_VERSION,
    description: "Runs tasks on all cores",
    open: async (job) => openSession(job, Math.min(threads, threadsThatFit(job)), options),
  };
}

function threadsThatFit({ bytes = 0 }: Job): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(1, Math.floor(memory / 2 / bytes));
}

function openSession(job: Job, threads: number, options: ThreadsOptions): JobSession {
  const { worker: module, data = null, startAfter = 50, onWorkerLost } = options;
  const workers = new Set<Worker>();
  let started = false;
  let busy = 0;
  let batches = 0;
  let listener: { reply(message: Reply): void; lost(): void } | undefined;

  function startWorkers(): void {
    started = true;
    for (let count = 1; count < threads; count++) {
      const workerData: WorkerSetup = { name: job.name, context: job.context, data };
      // Flags such as --input-type describe the caller's script, and would stop a worker from starting.
      const worker = new Worker(module, { workerData, execArgv: [] });
      const lose = (error: Error): void => {
        if (!workers.delete(worker)) return;
        onWorkerLost?.(error);
        listener?.lost();
      };
      worker.on("message", (message: Reply) => listener?.reply(message));
      worker.on("error", lose).on("exit", (code) => lose(new Error(`A worker thread exited with code ${code}.`)));
      workers.add(worker);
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
        if (!shared && index + 1 < inputs.length && busy >= startAfter) {
          if (!started) startWorkers();
          for (const worker of workers) worker.postMessage(batch);
          shared = true;
        }
        const before = performance.now();
        finish(index, await job.local(inputs[index]));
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
        if (open >= 0) finish(open, await job.local(inputs[open]));
        else await new Promise<void>((resolve) => (wake = resolve));
      }
      check();
      return inputs.map((_, index) => outputs.get(index) ?? null);
    } finally {
      Atomics.store(batch.cursor, 0, inputs.length);
      signal?.removeEventListener("abort", onAbort);
      listener = undefined;
    }
  }

  return {
    run,
    async close() {
      const running = [...workers];
      workers.clear();
      await Promise.all(running.map((worker) => worker.terminate()));
    },
  };
}
