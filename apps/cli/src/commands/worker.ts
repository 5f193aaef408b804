import { InputError, option, say } from "@anisofield/core";
import { workerOptions } from "@anisofield/core/options";
import type { Command } from "commander";
import { addFlags } from "../flags";
import { tell } from "../output";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

interface WorkerFlags {
  readonly redis?: string;
  readonly threads?: number;
  readonly pluginModules?: string[];
}

export function addWorker(program: Command): void {
  const command = program
    .command("worker")
    .description(`do the tasks of studies that are run with ${option("redis")}, until stopped`);
  addFlags(command, workerOptions()).action(run);
}

async function run({ redis: url, threads, pluginModules = [] }: WorkerFlags): Promise<void> {
  if (!url) {
    throw new InputError({
      code: "missing-option",
      problem: "A worker needs a Redis server to take its tasks from.",
      remedy: say`Give ${option("redis", "redis://HOST:PORT")}, or set ANISOFIELD_REDIS_URL.`,
    });
  }
  const { startWorker } = await import("@anisofield/executor-bullmq");
  const module = new URL(import.meta.resolve("anisofield/study"));
  const runner = { module, name: "workerJobs", data: { pluginModules } };
  const worker = await startWorker({ url, runner, threads, onNotice: tell });

  // A failure to close comes out of `closed`. A second signal finds no listener, and ends the process at once.
  const stop = (): void => void worker.close().catch(() => {});
  for (const signal of SIGNALS) process.once(signal, stop);
  tell(`Working for Redis at ${worker.server} on ${worker.threads} thread${worker.threads === 1 ? "" : "s"}.`);
  await worker.closed;
  tell("Stopped. Unfinished tasks go to other workers.");
}
