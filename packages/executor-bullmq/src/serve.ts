import type { MessagePort } from "node:worker_threads";
import { errorToRecord, InputError, type JobRunner, type Json, type TaskHandler } from "@anisofield/core";
import { VERSION, type Outcome, type SharedJob } from "./protocol";

/** A thread gets a session's job with its first task of that session. */
export type Request =
  { readonly session: string; readonly job?: string; readonly input: Json } | { readonly forget: string };

/** Does the tasks that arrive at a port, and answers each with its outcome. */
export function serve(port: MessagePort, runner: JobRunner): void {
  const handlers = new Map<string, Promise<TaskHandler>>();

  async function prepare(job: string): Promise<TaskHandler> {
    const { version, name, context } = JSON.parse(job) as SharedJob;
    if (version === VERSION) return runner(name, context);
    throw new InputError({
      code: "version-mismatch",
      problem: `A worker has version ${VERSION} of the executor and the coordinator ${version}, so results could differ.`,
      remedy: "Install the same version of anisofield on every machine.",
    });
  }

  async function answer(request: Request): Promise<void> {
    if ("forget" in request) return void handlers.delete(request.forget);
    if (request.job !== undefined) handlers.set(request.session, prepare(request.job));
    try {
      const handle = await handlers.get(request.session);
      if (!handle) throw new Error("A task came before its job.");
      port.postMessage({ kind: "done", output: await handle(request.input) } satisfies Outcome);
    } catch (error) {
      port.postMessage({ kind: "failed", error: errorToRecord(error) } satisfies Outcome);
    }
  }

  port.on("message", (request: Request) => void answer(request));
}
