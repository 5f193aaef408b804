import { availableParallelism, totalmem } from "node:os";
import { API_VERSION, type ExecutorPlugin, InputError, type Job, type Json, option, say } from "@anisofield/core";
import { createPool } from "./pool";
import { openSession } from "./session";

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

export function threadsExecutor(options: ThreadsOptions): ExecutorPlugin {
  const { threads = Math.min(availableParallelism(), MOST_THREADS) } = options;
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
    throw new InputError({
      code: "invalid-option",
      problem: `There cannot be ${threads} threads.`,
      remedy: say`Give ${option("threads")} a whole number from 1 to ${MOST_THREADS}.`,
    });
  }
  const { worker, data = null, startAfter = 30, onWorkerLost } = options;
  const pool = createPool(worker, data);
  return {
    kind: "executor",
    name: "threads",
    apiVersion: API_VERSION,
    description: "Runs tasks on all cores",
    async open(job) {
      const useful = job.brief && !pool.warm ? 1 : threadsThatFit(job);
      return openSession(job, { pool, threads: Math.min(threads, useful), startAfter, onWorkerLost });
    },
  };
}

function threadsThatFit({ bytes = 0 }: Job): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(1, Math.floor(memory / 2 / bytes));
}
