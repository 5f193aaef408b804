import type { Job, JobSession } from "@anisofield/core";
import { Queue } from "bullmq";
import type { Address } from "./address";
import { connect } from "./connection";
import { contextKey, PREFIX, QUEUE, VERSION, type SharedJob } from "./protocol";
import { runTasks, tidy, type Link } from "./run";

export async function openSession(
  { name, context }: Job,
  address: Address,
  onNotice: (message: string) => void,
): Promise<JobSession> {
  const job = JSON.stringify({ version: VERSION, name, context } satisfies SharedJob);
  const ended = new AbortController();
  const redis = await connect(address, { onNotice, onRefusal: (error) => ended.abort(error) });
  const queue = new Queue(QUEUE, {
    connection: redis,
    prefix: PREFIX,
    defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    streams: { events: { maxLen: 100 } },
  });
  // These are the connection's errors, which it reports itself.
  queue.on("error", () => {});
  const link: Link = { address, redis, queue, session: crypto.randomUUID(), job, onNotice };
  let running: Promise<unknown> = Promise.resolve();

  return {
    run(inputs, { signal, onResult } = {}) {
      const either = AbortSignal.any(signal ? [signal, ended.signal] : [ended.signal]);
      const outputs = runTasks(link, inputs, either, onResult);
      running = outputs.catch(() => {});
      return outputs;
    },
    async close() {
      ended.abort(new Error("The session is closed."));
      await running;
      await tidy(redis, () => Promise.all([redis.del(contextKey(link.session)), queue.close()]));
      redis.disconnect();
    },
  };
}
