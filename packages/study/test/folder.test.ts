import { readFileSync } from "node:fs";
import { API_VERSION, type ExecutorPlugin, type Json, type Plugin } from "@anisofield/core";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { calibrationStudy, studyJobs } from "../src";
import { memoryStorage, plugins } from "./plugins";

const settings = { field: "exact", truth: ["pc"], priors: ["pc"], engines: ["laplace"], draws: 50, points: 6 };
const options = { ...settings, plugins, replicates: 3 };

/** Like a remote worker: it has only its own plugins and JSON, and it finishes the tasks backwards. */
function remote(own: readonly Plugin[], asked: Json[] = []): ExecutorPlugin {
  const sent = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value));
  return {
    ...{ kind: "executor", name: "remote", apiVersion: API_VERSION },
    async open({ name, context }) {
      const handle = await studyJobs(own)(name, sent(context));
      return {
        async run(inputs, { onResult } = {}) {
          asked.push(...inputs);
          const outputs: Json[] = [];
          for (let i = inputs.length - 1; i >= 0; i--) {
            outputs[i] = sent(await handle(inputs[i]));
            onResult?.(outputs[i], i);
          }
          return outputs;
        },
        close: async () => {},
      };
    },
  };
}

describe("a study's folder", () => {
  const whole = memoryStorage();
  beforeAll(() => calibrationStudy({ ...options, storage: whole }));

  it("ends with the same bytes wherever its log was cut, and only the missing tasks are done again", async () => {
    const log = whole.files["tasks.jsonl"];
    const property = fc.asyncProperty(fc.nat(log.length), async (length) => {
      const storage = memoryStorage({ ...whole.files, "tasks.jsonl": log.slice(0, length) });
      const asked: Json[] = [];
      await calibrationStudy({ ...options, plugins: [...plugins, remote(plugins, asked)], storage });
      expect(storage.files).toEqual(whole.files);
      expect(asked.length).toBe(4 - log.slice(0, length).split("\n").length);
    });
    await fc.assert(property, { numRuns: 8, examples: [[0], [log.length - 1], [log.length]] });
  });

  it("can be interrupted again after a torn line", async () => {
    const storage = memoryStorage({ ...whole.files, "tasks.jsonl": whole.files["tasks.jsonl"].slice(0, 40) });
    const stop = new AbortController();
    const onProgress = ({ done }: { done: number }): void => void (done === 1 && stop.abort(new Error("Stopped")));
    await expect(calibrationStudy({ ...options, storage, signal: stop.signal, onProgress })).rejects.toThrow("Stopped");
    expect(storage.files["tasks.jsonl"].split("\n").length).toBe(2);
    await calibrationStudy({ ...options, storage });
    expect(storage.files).toEqual(whole.files);
  });

  it("counts a task once that was saved twice", async () => {
    const storage = memoryStorage({ ...whole.files, "tasks.jsonl": whole.files["tasks.jsonl"].repeat(2) });
    expect((await calibrationStudy({ ...options, storage })).fits.length).toBe(3);
    expect(storage.files).toEqual(whole.files);
  });

  it("stops the study when a task cannot be saved", async () => {
    const storage = { ...memoryStorage(), append: () => Promise.reject(new Error("The disk is full")) };
    await expect(calibrationStudy({ ...options, replicates: 50_000, storage })).rejects.toThrow("The disk is full");
  });

  it("takes no failed fits from a worker that lacks a plugin", async () => {
    const storage = memoryStorage();
    const executor = remote(plugins.filter(({ name }) => name !== "laplace"));
    await expect(calibrationStudy({ ...options, plugins: [...plugins, executor], storage })).rejects.toThrow(/laplace/);
    expect(storage.files).toEqual({});
  });

  it("refuses other settings by their flags, and takes a default that is spelled out", async () => {
    const storage = memoryStorage(whole.files);
    await expect(calibrationStudy({ ...options, seed: 2, noiseAbove: 1, storage })).rejects.toThrow(
      "--noise-above was 1.5 and is now 1; --seed was 1 and is now 2",
    );
    await calibrationStudy({ ...options, seed: 1, tail: 0.01, storage });
    expect(storage.files).toEqual(whole.files);
  });

  it.each<[string, (text: string) => string, RegExp]>([
    ["study.json", (text) => text.slice(0, 50), /damaged/],
    ["study.json", (text) => text.replace('"formatVersion": 1', '"formatVersion": 2'), /format version 2/],
    ["study.json", (text) => text.replace("calibration", "subsample"), /holds a subsample study/],
    ["tasks.jsonl", (text) => text.replace('["pc",2]', '["pc",9]'), /Line 2 of tasks.jsonl/],
    ["tasks.jsonl", (text) => text.replace('"rank":[', '"rank":[null,'), /Line 1 of tasks.jsonl/],
  ])("refuses a changed %s, and leaves it as it is (%#)", async (file, change, message) => {
    const files = { ...whole.files, [file]: change(whole.files[file]) };
    const storage = memoryStorage(files);
    await expect(calibrationStudy({ ...options, storage })).rejects.toThrow(message);
    expect(storage.files).toEqual(files);
  });

  it("resumes from format version 1, whose saved tasks it keeps", async () => {
    const read = (file: string): string => readFileSync(new URL(`fixtures/version-1/${file}`, import.meta.url), "utf8");
    const saved = read("tasks.jsonl");
    const storage = memoryStorage({ "study.json": read("study.json"), "tasks.jsonl": saved });
    const { fits } = await calibrationStudy({ ...options, storage });
    expect(fits.map(({ replicate }) => replicate)).toEqual([1, 2, 3]);
    expect(storage.files["tasks.jsonl"].startsWith(saved)).toBe(true);
  });
});
