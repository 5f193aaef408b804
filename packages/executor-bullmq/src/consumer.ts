import { setTimeout } from "node:timers/promises";
import { Worker } from "bullmq";
import type { Redis } from "ioredis";
import { isRefusal } from "./connection";
import type { Lane } from "./lane";
import { announceWorker, contextKey, PREFIX, QUEUE, runKey, sendReply, withdrawWorker, workerName } from "./protocol";
import type { Report, Task } from "./protocol";
import { within } from "./waiting";

/** How long a coordinator gets to renew its keys, before a Redis that lacks them is believed. */
const GRACE_MS = 4000;
const RETRY_MS = 250;
const STOP_MS = 3000;

interface ConsumerOptions {
  readonly redis: Redis;
  readonly lanes: readonly Lane[];
  readonly lostAfter: number;
  readonly onNotice: (message: string) => void;
  /** Redis will no longer serve this worker. */
  readonly onRefusal: (error: unknown) => void;
}

interface Running {
  readonly task: Task;
  readonly cancel: AbortController;
  /** When its run was last known to be wanted. */
  wanted: number;
}

/**
 * Takes tasks from the queue and hands them to the lanes. A task that is dropped here is not lost: its coordinator,
 * if it still wants the result, sends it again. Resolves to the function that stops it.
 */
export async function consume(options: ConsumerOptions): Promise<() => Promise<void>> {
  const { redis, lanes, lostAfter, onNotice, onRefusal } = options;
  const name = workerName(lanes.length);
  const beatEvery = Math.min(lostAfter / 5, 1000);
  const idle = [...lanes];
  const running = new Set<Running>();
  const jobs = new Map<string, Promise<string | null>>();
  let reconnected = -Infinity;
  let stopping = false;
  redis.on("ready", () => (reconnected = performance.now()));
  const onError = (error: unknown): void => void (isRefusal(error) && onRefusal(error));

  async function fetchJob(session: string): Promise<string | null> {
    const pending = jobs.get(session) ?? redis.get(contextKey(session)).catch(() => null);
    jobs.set(session, pending);
    const job = await pending;
    if (job === null) jobs.delete(session);
    return job;
  }

  async function perform(task: Task): Promise<void> {
    const report = (what: Report): Promise<boolean> =>
      sendReply(redis, task.run, { ...what, index: task.index, worker: name });
    const job = stopping ? null : await fetchJob(task.session);
    if (job === null || !(await report({ kind: "started" }))) return;
    const lane = stopping ? undefined : idle.pop();
    if (!lane) return void (await report({ kind: "released" }));

    const entry: Running = { task, cancel: new AbortController(), wanted: performance.now() };
    running.add(entry);
    const outcome = await lane.run(task, job, entry.cancel.signal);
    running.delete(entry);
    idle.push(lane);
    if (outcome.kind === "crashed") onNotice(`A thread died during a task, and is replaced: ${outcome.reason}.`);
    while (!(await report(outcome)) && performance.now() - reconnected < GRACE_MS) await setTimeout(RETRY_MS);
  }

  async function beat(): Promise<void> {
    await announceWorker(redis, name, lostAfter);
    const check = async (entry: Running): Promise<void> => {
      if (await redis.exists(runKey(entry.task.run))) entry.wanted = performance.now();
      else if (performance.now() - Math.max(entry.wanted, reconnected) > GRACE_MS) entry.cancel.abort();
    };
    await Promise.all([...running].map(check));
    for (const session of [...jobs.keys()]) {
      if ((await redis.exists(contextKey(session))) || performance.now() - reconnected < GRACE_MS) continue;
      if ([...running].some(({ task }) => task.session === session)) continue;
      jobs.delete(session);
      for (const lane of lanes) lane.forget(session);
    }
  }

  async function keepBeating(): Promise<void> {
    while (!stopping) {
      await beat().catch(onError);
      await setTimeout(beatEvery);
    }
  }

  await announceWorker(redis, name, lostAfter);
  void keepBeating();
  const worker = new Worker<Task>(QUEUE, ({ data }) => perform(data).catch(onError), {
    connection: redis,
    prefix: PREFIX,
    concurrency: lanes.length,
    lockDuration: lostAfter,
    lockRenewTime: 2 * beatEvery,
    stalledInterval: Math.ceil(beatEvery),
    // The coordinator gives a task up, since it can tell a dead worker from a lock that lapsed while Redis was away.
    maxStalledCount: Number.MAX_SAFE_INTEGER,
    drainDelay: 1,
    runRetryDelay: RETRY_MS,
  });
  // Lost connections are reported elsewhere, and lost locks are to be expected after a restart.
  worker.on("error", onError);

  return async () => {
    stopping = true;
    const closed = worker.close();
    const released = [...running].map(({ task: { run, index }, cancel }) => {
      cancel.abort();
      return sendReply(redis, run, { kind: "released", index, worker: name });
    });
    const farewell = Promise.allSettled([closed, ...released, withdrawWorker(redis, name)]);
    if (redis.status === "ready") await within(STOP_MS, farewell);
  };
}
