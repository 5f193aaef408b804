import { availableParallelism } from "node:os";
import { MessageChannel, Worker, type MessagePort } from "node:worker_threads";
import { errorFromRecord, InputError, type JobRunner, type Json, option, type Phrase, say } from "@anisofield/core";
import { parseAddress } from "./address";
import type { ModuleSource } from "./lane";
import { writeNotice } from "./notice";
import type { QueueEvent, QueueSettings } from "./queue-messages";
import { serve } from "./serve";

const MOST_THREADS = 256;
const LOST_AFTER_MS = 5000;

/** Where each thread finds its runner, since a function cannot be sent to one. */
export interface RunnerModule {
  readonly module: URL;
  /** The exported function that takes `data` and returns the runner. By default the default export. */
  readonly name?: string;
  readonly data?: Json;
}

export interface WorkerOptions {
  /** redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS. */
  readonly url: string;
  /** A function works on the calling thread, one task at a time. A module works on `threads` threads. */
  readonly runner: JobRunner | RunnerModule;
  /** By default one for each core, if the runner is a module. */
  readonly threads?: number;
  /** After this many milliseconds of silence from the worker, its tasks go to others. By default 5000. */
  readonly lostAfter?: number;
  /** Told when Redis or a thread is lost. By default this goes to stderr. */
  readonly onNotice?: (message: string) => void;
}

export interface RunningWorker {
  /** The server's host and port, fit for a log. */
  readonly server: string;
  readonly threads: number;
  /** Resolves after `close`. Rejects if the worker cannot go on, as when Redis comes back with another password. */
  readonly closed: Promise<void>;
  /** Hands unfinished tasks back, and disconnects. */
  close(): Promise<void>;
}

function refuse(problem: string, remedy: string | Phrase): never {
  throw new InputError({ code: "invalid-option", problem, remedy });
}

function sourceOf(runner: JobRunner | RunnerModule): ModuleSource | MessagePort {
  if (typeof runner !== "function") {
    return { module: String(runner.module), name: runner.name ?? "default", data: runner.data ?? null };
  }
  const { port1, port2 } = new MessageChannel();
  serve(port1, runner);
  port1.unref();
  return port2;
}

/** Resolves once the worker is connected and its runner is loaded. */
export async function startWorker(options: WorkerOptions): Promise<RunningWorker> {
  const { url, runner, lostAfter = LOST_AFTER_MS, onNotice = writeNotice } = options;
  const address = parseAddress(url);
  const local = typeof runner === "function";
  const { threads = local ? 1 : Math.min(availableParallelism(), MOST_THREADS) } = options;
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
    refuse(
      `There cannot be ${threads} threads.`,
      say`Give ${option("threads")} a whole number from 1 to ${MOST_THREADS}.`,
    );
  }
  if (local && threads > 1) refuse("A function cannot run on several threads.", "Give the runner as a module.");
  if (!Number.isInteger(lostAfter) || lostAfter < 500) {
    refuse(`lostAfter cannot be ${lostAfter}.`, "Give a whole number of milliseconds, 500 or more.");
  }

  const source = sourceOf(runner);
  // The path holds from src too. Flags such as --input-type describe the caller's script, and would stop a thread.
  const thread = new Worker(new URL("../dist/queue-thread.js", import.meta.url), {
    workerData: { address, source, threads, lostAfter } satisfies QueueSettings,
    transferList: "module" in source ? [] : [source],
    execArgv: [],
  });
  let onReady = (): void => {};
  const ready = new Promise<void>((resolve) => (onReady = resolve));
  const closed = new Promise<void>((resolve, reject) => {
    thread.on("error", reject).on("exit", (code) => reject(new Error(`The queue's thread exited with code ${code}.`)));
    thread.on("message", (event: QueueEvent) => {
      if (event.kind === "notice") onNotice(event.message);
      else if (event.kind === "failed") reject(errorFromRecord(event.error));
      else if (event.kind === "ready") onReady();
      else resolve();
    });
  }).finally(() => thread.terminate());

  await Promise.race([ready, closed]);
  return {
    server: address.label,
    threads,
    closed,
    close() {
      thread.postMessage("stop");
      return closed;
    },
  };
}
