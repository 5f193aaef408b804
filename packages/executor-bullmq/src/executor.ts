import { API_VERSION, type ExecutorPlugin } from "@anisofield/core";
import { parseAddress } from "./address";
import { writeNotice } from "./notice";

export interface BullmqOptions {
  /** redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS. */
  readonly url: string;
  /** Told when there is no worker, or a worker or Redis is lost. By default this goes to stderr. */
  readonly onNotice?: (message: string) => void;
}

export function bullmqExecutor({ url, onNotice = writeNotice }: BullmqOptions): ExecutorPlugin {
  const address = parseAddress(url);
  return {
    kind: "executor",
    name: "bullmq",
    apiVersion: API_VERSION,
    description: "Runs tasks on the workers of a Redis server",
    // BullMQ is slow to load, and a worker's calling thread has no use for it.
    open: async (job) => (await import("./session")).openSession(job, address, onNotice),
  };
}
