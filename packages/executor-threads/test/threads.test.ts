import { setTimeout } from "node:timers/promises";
import { checkExecutor } from "@anisofield/core/testing";
import { expect, test, vi } from "vitest";
import { threadsExecutor } from "../src";

const worker = new URL("fixtures/worker.js", import.meta.url);
const inputs = Array.from({ length: 20 }, (_, i) => i);

/** Runs a batch whose first local task lasts until `ready`, so that a worker surely gets its turn. */
async function runWaiting(data, ready) {
  const seen = { results: 0, lost: [] as string[] };
  const onWorkerLost = ({ message }) => seen.lost.push(message);
  const local = async (input) => {
    while (!ready(seen)) await setTimeout(5);
    return [input, 0];
  };
  const executor = threadsExecutor({ worker, data, threads: 2, startAfter: 0, onWorkerLost });
  const session = await executor.open({ name: "echo", context: null, local });
  const outputs = (await session.run(inputs, { onResult: () => seen.results++ })) as number[][];
  await session.close();
  expect(outputs.map(([input]) => input)).toEqual(inputs);
  expect(seen.results).toBe(inputs.length);
  return { threads: new Set(outputs.map(([, thread]) => thread)).size, lost: seen.lost };
}

test.each([1, 2])("it meets the executor contract on %i thread(s)", async (threads) => {
  await expect(checkExecutor(threadsExecutor({ worker, threads, startAfter: 0 }))).resolves.toBeUndefined();
});

test("the caller and a worker share a batch", async () => {
  expect(await runWaiting(null, ({ results }) => results > 0)).toEqual({ threads: 2, lost: [] });
});

test.each([
  ["broken", /cannot start/],
  ["dies", /code 3/],
])("a worker that is lost (%s) is reported, and no task is lost with it", async (data, message) => {
  const { threads, lost } = await runWaiting(data, ({ lost }) => lost.length > 0);
  expect(threads).toBe(1);
  expect(lost).toEqual([expect.stringMatching(message)]);
});

test("a brief job starts no worker, but takes one that is waiting", async () => {
  const executor = threadsExecutor({ worker, threads: 2 });
  /** A worker is handed the context, so reading it shows that one was taken. */
  async function takesWorker(brief: boolean) {
    const context = vi.fn(() => null);
    const job = { name: "echo", eager: true, brief, local: (input) => [input, 0] };
    const session = await executor.open(Object.defineProperty({ ...job, context: null }, "context", { get: context }));
    await session.close();
    return context.mock.calls.length > 0;
  }
  expect([await takesWorker(true), await takesWorker(false), await takesWorker(true)]).toEqual([false, true, true]);
});

test("an impossible number of threads is refused", () => {
  expect(() => threadsExecutor({ worker, threads: 0 })).toThrow(/--threads/);
});
