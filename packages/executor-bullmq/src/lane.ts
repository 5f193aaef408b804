import { once } from "node:events";
import { Worker, type MessagePort } from "node:worker_threads";
import { errorFromRecord, type Json } from "@anisofield/core";
import type { Outcome, Task } from "./protocol";
import type { Request } from "./serve";

export interface ModuleSource {
  readonly module: string;
  readonly name: string;
  readonly data: Json;
}

/** A thread that does one task at a time. */
export interface Lane {
  run(task: Task, job: string, signal: AbortSignal): Promise<Outcome>;
  forget(session: string): void;
}

function request(sessions: Set<string>, { session, input }: Task, job: string): Request {
  if (sessions.has(session)) return { session, input };
  sessions.add(session);
  return { session, job, input };
}

/** The thread that called `startWorker`. Its tasks cannot be interrupted. */
export function callerLane(port: MessagePort): Lane {
  const sessions = new Set<string>();
  return {
    async run(task, job) {
      port.postMessage(request(sessions, task, job));
      return (await once(port, "message"))[0] as Outcome;
    },
    forget: (session) => void (sessions.delete(session) && port.postMessage({ forget: session } satisfies Request)),
  };
}

/** A thread of its own, replaced when it dies or its task is called off. Rejects if the runner cannot be loaded. */
export async function threadLane(source: ModuleSource): Promise<Lane> {
  const sessions = new Set<string>();
  let thread: Worker | undefined;
  let settle: (outcome: Outcome) => void = () => {};
  const nextOutcome = (): Promise<Outcome> => new Promise((resolve) => (settle = resolve));

  function discard(outcome: Outcome): void {
    void thread?.terminate();
    thread = undefined;
    sessions.clear();
    settle(outcome);
  }

  async function start(): Promise<Outcome> {
    const started = new Worker(new URL("task-thread.js", import.meta.url), { workerData: source });
    const crashed = (reason: string): void => void (thread === started && discard({ kind: "crashed", reason }));
    thread = started
      .on("message", (outcome: Outcome) => thread === started && settle(outcome))
      .on("error", (error: unknown) => crashed(error instanceof Error ? error.message : String(error)))
      .on("exit", (code) => crashed(`a thread exited with code ${code}`));
    const outcome = await nextOutcome();
    if (outcome.kind === "failed") discard(outcome);
    return outcome;
  }

  const first = await start();
  if (first.kind === "failed") throw errorFromRecord(first.error);
  if (first.kind === "crashed") throw new Error(`A worker thread could not start: ${first.reason}.`);
  return {
    async run(task, job, signal) {
      if (signal.aborted) return { kind: "released" };
      const onAbort = (): void => discard({ kind: "released" });
      signal.addEventListener("abort", onAbort);
      try {
        const started = thread ? undefined : await start();
        if (!thread) return started && started.kind !== "done" ? started : { kind: "released" };
        thread.postMessage(request(sessions, task, job));
        return await nextOutcome();
      } finally {
        signal.removeEventListener("abort", onAbort);
      }
    },
    forget: (session) => void (sessions.delete(session) && thread?.postMessage({ forget: session } satisfies Request)),
  };
}
