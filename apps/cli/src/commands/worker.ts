import { InputError } from "@anisofield/core";
import { Option, type Command } from "commander";
import { pluginFlags } from "../flags";
import { tell } from "../output";
import { number } from "../parsers";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

interface WorkerFlags {
  readonly redis?: string;
  readonly threads?: number;
  readonly plugin?: string[];
}

export function addWorker(program: Command): void {
  const command = program
    .command("worker")
    .description("do the tasks of studies that are run with --redis, until stopped")
    .addOption(new Option("--redis <url>", "redis://[:PASSWORD@]HOST[:PORT] (required)").env("ANISOFIELD_REDIS_URL"))
    .option("--threads <n>", "tasks at a time (default: all cores)", number);
  pluginFlags(command).action(run);
}

async function run({ redis: url, threads, plugin: pluginModules = [] }: WorkerFlags): Promise<void> {
  if (!url) {
    throw new InputError({
      code: "missing-option",
      problem: "A worker needs a Redis server to take its tasks from.",
      remedy: "Give --redis redis://HOST:PORT, or set ANISOFIELD_REDIS_URL.",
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
