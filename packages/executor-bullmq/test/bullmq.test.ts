import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import type { Json } from "@anisofield/core";
import { checkExecutor, conformanceJobs } from "@anisofield/core/testing";
import { Redis } from "ioredis";
import { expect, test, vi, type TestContext } from "vitest";
import { describeWith, scratchFolder } from "#testing";
import { bullmqExecutor, startWorker, type WorkerOptions } from "../src";
import { PASSWORD, startRedis, watch } from "./redis-server";

const module = new URL("fixtures/runner.js", import.meta.url);
const script = fileURLToPath(new URL("fixtures/worker.js", import.meta.url));
const folder = scratchFolder();
const until = (fact: () => unknown) => vi.waitUntil(fact, { timeout: 60_000, interval: 25 });
const quiet = () => {};

/** A Redis, a session on it, and a task that blocks its thread until the test lets it go. */
async function setUp({ onTestFinished, task }: TestContext, context = "abc") {
  const redis = await startRedis(onTestFinished);
  const client = new Redis(redis.url, { retryStrategy: () => 50, maxRetriesPerRequest: null }).on("error", quiet);
  const notices: string[] = [];
  const executor = bullmqExecutor({ url: redis.url, onNotice: (message) => notices.push(message) });
  const session = await executor.open({ name: "test", context, local: () => expect.fail("ran locally") });
  const [log, gate] = ["log", "gate"].map((name) => join(folder, `${task.id}-${name}`));
  onTestFinished(async () => {
    await session.close();
    client.disconnect();
  });
  return {
    redis,
    client,
    executor,
    session,
    notices,
    blocking: { value: 0, log, gate },
    letGo: () => writeFileSync(gate, ""),
    starts: () => (existsSync(log) ? readFileSync(log, "utf8").split("\n").filter(Boolean).map(Number) : []),
    /** All keys but the queue's own few, which every job shares. */
    keys: async () =>
      (await client.keys("*")).filter((key) => !/:(workers|queue:(id|meta|events|marker|stalled.*))$/.test(key)),
    async worker(options: Partial<WorkerOptions> = {}) {
      const worker = await startWorker({ url: redis.url, runner: { module }, threads: 1, onNotice: quiet, ...options });
      onTestFinished(() => worker.close().catch(quiet));
      return worker;
    },
    async workerProcess() {
      const worker = watch(process.execPath, [script, redis.url]);
      onTestFinished(async () => void (await worker.kill()));
      await worker.says(/ready/);
      return worker;
    },
    async expectEachOnce(first: Json, count = 40) {
      const reported: number[] = [];
      const inputs = Array.from({ length: count }, (_, value) => (value === 0 ? first : { value }));
      const outputs = await session.run(inputs, { onResult: (_, index) => reported.push(index) });
      expect(outputs).toEqual(inputs.map((_, value) => [value, context.length]));
      expect(reported.sort((a, b) => a - b)).toEqual([...inputs.keys()]);
    },
  };
}

vi.setConfig({ maxConcurrency: 8 });

describeWith("redis-server", "tasks through Redis", () => {
  test.concurrent("a task that kills both of two workers ends the run with an error", async (context) => {
    const { session, workerProcess } = await setUp(context);
    await Promise.all([workerProcess(), workerProcess()]);
    await expect(session.run([{ kill: "process" }])).rejects.toThrow(/Task 1 was given up: 2 workers died/);
  });

  test.concurrent("a blocked thread keeps its task, and a killed worker's goes to another", async (context) => {
    const { client, workerProcess, expectEachOnce, blocking, starts, letGo } = await setUp(context);
    const workers = await Promise.all([workerProcess(), workerProcess()]);
    const finished = expectEachOnce(blocking);
    await until(() => starts().length > 0);
    // A lock lasts 2 s. Let it be renewed until it has outlived that twice over.
    const began = Date.now();
    const [lock] = await client.keys("*-0:lock");
    await until(async () => Date.now() + (await client.pttl(lock)) > began + 6000);
    expect(starts()).toHaveLength(1);
    await workers.find(({ child }) => child.pid === starts()[0])?.kill();
    letGo();
    await finished;
    expect(new Set(starts()).size).toBe(2);
  });

  test.concurrent.for(["empty", "from an old snapshot"])(
    "a Redis that restarts %s loses no task and counts none twice",
    async (how, context) => {
      const { redis, client, worker, expectEachOnce, blocking, starts, letGo, notices } = await setUp(context);
      const finished = expectEachOnce(blocking);
      await until(() => client.llen("anisofield:queue:wait"));
      if (how !== "empty") await client.save();
      await worker({ threads: 2 });
      await until(() => starts().length > 0);
      await redis.stop();
      letGo();
      await until(() => notices.some((notice) => notice.startsWith("Lost the connection")));
      await redis.start();
      await finished;
      expect(notices.join()).toContain("is back");
      expect(notices.join()).not.toContain("s3cret");
    },
  );

  test.concurrent("an abort removes waiting tasks and interrupts the running one", async (context) => {
    const { session, worker, blocking, starts, keys, expectEachOnce } = await setUp(context);
    await worker();
    const controller = new AbortController();
    const run = session.run([blocking, blocking, blocking], { signal: controller.signal });
    await until(() => starts().length > 0);
    controller.abort(new Error("Enough."));
    await expect(run).rejects.toThrow("Enough.");
    await expectEachOnce({ value: 0 });
    expect(starts()).toHaveLength(1);
    await session.close();
    await until(async () => (await keys()).length === 0);
  });

  test.concurrent("with no worker it says so and waits, and a large context travels once", async (context) => {
    const size = 2e6;
    const { client, worker, expectEachOnce, notices } = await setUp(context, "x".repeat(size));
    const finished = expectEachOnce({ value: 0 });
    await until(() => notices.some((notice) => notice.startsWith("No worker is connected")));
    await worker({ threads: 2 });
    await finished;
    const traffic = [...(await client.info("stats")).matchAll(/total_net_(?:in|out)put_bytes:(\d+)/g)];
    expect(traffic.map(([, bytes]) => Math.floor(Number(bytes) / size))).toEqual([1, 1]);
  });

  test.concurrent("a task that kills its thread is given up, and the worker goes on", async (context) => {
    const { session, worker, expectEachOnce } = await setUp(context);
    await worker();
    await expect(session.run([{ kill: "thread" }])).rejects.toThrow(/3 workers died.*code 3/);
    await expectEachOnce({ value: 0 });
  });

  test.concurrent("workers that are closed hand their task back, and do not count as dead", async (context) => {
    const { worker, expectEachOnce, blocking, starts, letGo } = await setUp(context);
    const finished = expectEachOnce(blocking, 1);
    for (let count = 1; count <= 3; count++) {
      // With locks this long, only handing back can pass the task on.
      const current = await worker({ lostAfter: 600_000 });
      await until(() => starts().length === count);
      if (count < 3) await current.close();
    }
    letGo();
    await finished;
  });

  test.concurrent("two coordinators at once meet the executor contract and leave no keys", async (context) => {
    const { redis, executor, worker, keys } = await setUp(context);
    await Promise.all([worker({ runner: conformanceJobs }), worker()]);
    await Promise.all([checkExecutor(executor), checkExecutor(bullmqExecutor({ url: redis.url }))]);
    await vi.waitFor(async () => expect(await keys()).toEqual([]), 30_000);
  });

  test.concurrent("a server that cannot be used is an InputError that shows no password", async (context) => {
    const redis = await startRedis(context.onTestFinished);
    async function expectRefusal(url: string, code: string) {
      const job = { name: "test", context: null, local: () => null };
      const attempts = [bullmqExecutor({ url }).open(job), startWorker({ url, runner: conformanceJobs })];
      for (const result of await Promise.allSettled(attempts)) {
        expect(result).toMatchObject({ reason: { name: "InputError", code } });
        expect(inspect(result, { depth: null, showHidden: true })).not.toContain("s3cret");
      }
    }
    await expectRefusal(`redis://:s3cret-but-wrong@127.0.0.1:${redis.port}`, "redis-password");
    await expectRefusal(`redis://127.0.0.1:${redis.port}`, "redis-password");
    await expectRefusal(`${redis.url}/99`, "redis-refused");
    await redis.stop();
    await expectRefusal(redis.url, "redis-unreachable");
  });

  test.concurrent.for([
    ["~* +@all -set", "run the command SET"],
    ["~* +@all -@scripting", "run the command EVAL"],
    ["~other:* +@all", "use the queue's keys"],
  ])("a user with the rights %s is told that it may not %s", async ([rights, denied], { onTestFinished }) => {
    const redis = await startRedis(onTestFinished);
    const admin = new Redis(redis.url);
    await admin.call("ACL", "SETUSER", "limited", "on", ">s3cret", "&*", ...rights.split(" "));
    admin.disconnect();
    const executor = bullmqExecutor({ url: `redis://limited:s3cret@127.0.0.1:${redis.port}`, onNotice: quiet });
    const session = await executor.open({ name: "test", context: null, local: () => null });
    const error = await session.run([{}]).catch((reason: unknown) => reason);
    await session.close();
    expect(error).toMatchObject({
      problem: expect.stringContaining(denied),
      remedy: expect.stringContaining("ACL SETUSER"),
    });
    expect(inspect(error, { depth: null })).not.toContain("s3cret");
  });

  test.concurrent("a Redis that comes back with another password stops both sides", async (context) => {
    const { redis, session, worker, blocking, starts } = await setUp(context);
    const both = Promise.allSettled([(await worker()).closed, session.run([blocking])]);
    await until(() => starts().length > 0);
    await redis.stop();
    await redis.start("--requirepass", `another ${PASSWORD}`);
    const refusal = { reason: { code: "redis-password" } };
    expect(await both).toMatchObject([refusal, refusal]);
  });
});
