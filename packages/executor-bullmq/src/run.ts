import { setTimeout } from "node:timers/promises";
import { errorFromRecord, type Json, type RunOptions } from "@anisofield/core";
import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { Address } from "./address";
import { explain, isPassing, isRefusal } from "./connection";
import { contextKey, LEASE_MS, listWorkers, repliesKey, runKey, threadsOf, type Reply, type Task } from "./protocol";
import { unlessAborted, within } from "./waiting";
import { watchWorkers } from "./watch";

const REVIEW_EVERY_MS = 1000;
const LISTEN_SECONDS = 0.25;
const TIDY_MS = 3000;
// Few tasks wait in Redis at a time, so that coordinators take turns and a killed one leaves little behind.
const TASKS_PER_THREAD = 3;
const SPARE_TASKS = 16;

export interface Link {
  readonly address: Address;
  readonly redis: Redis;
  readonly queue: Queue;
  readonly session: string;
  /** The job's name and context, as they are stored. */
  readonly job: string;
  readonly onNotice: (message: string) => void;
}

/** Does not wait for a Redis that is away: keys expire, and workers drop the tasks of a run that is over. */
export async function tidy(redis: Redis, work: () => Promise<unknown>): Promise<void> {
  if (redis.status === "ready") await within(TIDY_MS, work()).catch(() => {});
}

/**
 * The record of what is done lives here alone, and Redis only carries messages. Whatever it has forgotten is sent
 * again, so a task runs at least once, and only its first result counts.
 */
export async function runTasks(
  { address, redis, queue, session, job, onNotice }: Link,
  inputs: readonly Json[],
  signal: AbortSignal,
  onResult: RunOptions["onResult"],
): Promise<Json[]> {
  signal.throwIfAborted();
  const run = crypto.randomUUID();
  const taskId = (index: number): string => `${run}-${index}`;
  const wait = <Value>(promise: Promise<Value>): Promise<Value> => unlessAborted(signal, promise);
  const watch = watchWorkers(address.label, onNotice);
  const outputs = new Array<Json>(inputs.length);
  /** Sent, and without a result. */
  const open = new Set<number>();
  const resent = new Set<number>();
  const replies: string[] = [];
  let forgotten: number[] = [];
  let next = 0;
  let capacity = SPARE_TASKS;
  let workers: string[] | undefined;
  let reviewed = -Infinity;

  async function review(): Promise<void> {
    const kept = await wait(redis.pexpire(contextKey(session), LEASE_MS));
    if (!kept) await wait(redis.set(contextKey(session), job, "PX", LEASE_MS));
    await wait(redis.set(runKey(run), "", "PX", LEASE_MS));
    const indices = [...open];
    const known = await wait(Promise.all(indices.map((index) => redis.exists(queue.toKey(taskId(index))))));
    // A task also leaves the queue by finishing, so these are sent only after the next replies have been read.
    forgotten = indices.filter((_, k) => !known[k]);
    workers = await wait(listWorkers(redis));
    reviewed = performance.now();
  }

  async function send(): Promise<void> {
    const indices = forgotten.filter((index) => open.has(index));
    forgotten = [];
    for (const index of indices) resent.add(index);
    for (; next < inputs.length && open.size < capacity; next++) {
      open.add(next);
      indices.push(next);
    }
    const entry = (index: number): Parameters<Queue["addBulk"]>[0][number] => ({
      name: "task",
      data: { session, run, index, input: inputs[index] } satisfies Task,
      opts: { jobId: taskId(index) },
    });
    if (indices.length > 0) await wait(queue.addBulk(indices.map(entry)));
  }

  async function exchange(): Promise<void> {
    await send();
    if (performance.now() - reviewed >= REVIEW_EVERY_MS) await review();
    const first = await wait(redis.blpop(repliesKey(run), LISTEN_SECONDS));
    if (first) replies.push(first[1], ...((await wait(redis.lpop(repliesKey(run), 4 * capacity))) ?? []));
  }

  async function recover(error: unknown): Promise<void> {
    signal.throwIfAborted();
    if (isRefusal(error)) throw explain(error, address);
    if (!isPassing(error)) throw error;
    await wait(setTimeout(REVIEW_EVERY_MS));
  }

  function accept(reply: Reply): void {
    signal.throwIfAborted();
    if (!open.has(reply.index)) return;
    watch.note(reply);
    if (reply.kind === "failed") throw errorFromRecord(reply.error);
    if (reply.kind !== "done") return;
    open.delete(reply.index);
    outputs[reply.index] = reply.output;
    onResult?.(reply.output, reply.index);
  }

  try {
    while (next < inputs.length || open.size > 0) {
      // Workers drop a task whose run they cannot find, so the first review comes before any is sent.
      await (reviewed === -Infinity ? review() : exchange()).catch(recover);
      for (const text of replies.splice(0)) accept(JSON.parse(text) as Reply);
      if (!workers) continue;
      watch.rollCall(workers);
      capacity = workers.reduce((sum, worker) => sum + TASKS_PER_THREAD * threadsOf(worker), SPARE_TASKS);
      workers = undefined;
    }
    return outputs;
  } finally {
    const remove = (index: number): Promise<unknown> => queue.remove(taskId(index));
    await tidy(redis, () =>
      Promise.all([redis.del(runKey(run), repliesKey(run)), ...[...open, ...resent].map(remove)]),
    );
  }
}
