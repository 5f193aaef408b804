import { expectClose } from "#testing";
import { describe, expect, test } from "vitest";
import {
  boundedSupport,
  createRandom,
  createRegistry,
  errorFromRecord,
  errorToRecord,
  inlineExecutor,
  InputError,
  isInputError,
  type Plugin,
  type PriorSettings,
  type Random,
  type ScorePlugin,
  validateTailStatements,
} from "../src";

const refusal = (code: string, text: string): unknown =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });

describe("the registry", () => {
  const score = (name: string): ScorePlugin => ({ kind: "score", name, apiVersion: 1, score: () => 0 });
  const [a, b] = [score("a"), score("inline")];
  const registry = createRegistry([inlineExecutor, a, b]);

  test("finds a plugin by kind and name, and the first of a kind by default", () => {
    expect([registry.get("score", "inline"), registry.get("score"), registry.get("executor", "inline")]).toEqual([
      b,
      a,
      inlineExecutor,
    ]);
    expect(registry.list("score")).toEqual([a, b]);
  });

  test("lists the known names when one is unknown", () => {
    expect(() => registry.get("score", "__proto__")).toThrow(refusal("unknown-plugin", "a, inline"));
    expect(() => registry.get("prior")).toThrow(refusal("unknown-plugin", "no prior plugin"));
  });

  test("names a plugin that is duplicated or malformed", () => {
    expect(() => createRegistry([a, score("a")])).toThrow(refusal("duplicate-plugin", '"a"'));
    for (const change of [{ apiVersion: 2 }, { kind: "constructor" }, { score: undefined }]) {
      expect(() => createRegistry([{ ...a, ...change } as Plugin])).toThrow(refusal("invalid-plugin", '"a"'));
    }
    expect(() => createRegistry([null as unknown as Plugin])).toThrow(refusal("invalid-plugin", "no name"));
  });
});

describe("random streams", () => {
  const take = (random: Random, count = 4): number[] => Array.from({ length: count }, () => random.normal());
  const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;

  test("one seed gives one stream, and a fork ignores what was drawn", () => {
    const used = createRandom(7);
    expect(take(used, 5)).toEqual(take(createRandom("7"), 5));
    expect(take(used.fork("a"))).toEqual(take(createRandom(7).fork("a")));
  });

  test("different paths of labels give different streams", () => {
    const root = createRandom(1);
    const streams = [
      root,
      createRandom(12),
      root.fork(2),
      root.fork(23),
      root.fork(2).fork(3),
      root.fork(3).fork(2),
      root.fork(""),
    ];
    expect(new Set(streams.map((stream) => stream.uniform())).size).toBe(streams.length);
  });

  test.each<[string, (k: number) => Random]>([
    ["seeds", createRandom],
    ["forks", createRandom(1).fork],
  ])("the first draws of consecutive %s are uniform and uncorrelated", (_, stream) => {
    const count = 10_000;
    const firsts = Array.from({ length: count }, (_, k) => stream(k).uniform());
    const gap = Math.max(...[...firsts].sort((x, y) => x - y).map((u, i) => Math.abs(u - (i + 0.5) / count)));
    expect(gap).toBeLessThan(2 / Math.sqrt(count));
    expect(Math.abs(12 * mean(firsts.slice(1).map((u, i) => (u - 0.5) * (firsts[i] - 0.5))))).toBeLessThan(
      4 / Math.sqrt(count),
    );
  });

  test("normals have the Gaussian's moments to four standard errors, and no serial correlation", () => {
    const z = take(createRandom(1), 100_000);
    const errors = [
      [1, 0, 1],
      [2, 1, 2],
      [3, 0, 15],
      [4, 3, 96],
    ].map(([power, moment, variance]) => (mean(z.map((x) => x ** power)) - moment) / Math.sqrt(variance));
    expectClose([...errors, mean(z.slice(1).map((x, i) => x * z[i]))], [0, 0, 0, 0, 0], 4 / Math.sqrt(z.length), 1);
  });
});

describe("errors", () => {
  const input = new InputError({ code: "some-code", problem: "It is wrong.", remedy: "Mend it." });
  const acrossJson = (error: unknown): Error => errorFromRecord(JSON.parse(JSON.stringify(errorToRecord(error))));

  test("an InputError survives JSON with its code, cause and remedy", () => {
    expect(acrossJson(input)).toBeInstanceOf(InputError);
    expect(acrossJson(input)).toMatchObject({
      code: "some-code",
      message: "It is wrong.\nMend it.",
      remedy: "Mend it.",
    });
  });

  test("anything else stays a fault of the program", () => {
    for (const error of [new TypeError("oops"), "oops"].map(acrossJson))
      expect([error.message, isInputError(error)]).toEqual(["oops", false]);
  });

  test("an InputError from another copy of the package is recognized", () => {
    expect(isInputError(Object.assign(new Error("x"), { name: "InputError", remedy: "y" }))).toBe(true);
  });
});

test("the inline executor stops at the task after an abort", async () => {
  const controller = new AbortController();
  const seen: unknown[] = [];
  const session = await inlineExecutor.open({ name: "job", context: null, local: (input) => seen.push(input) });
  const run = session.run([1, 2, 3], {
    signal: controller.signal,
    onResult: (_, index) => index === 1 && controller.abort(),
  });
  await expect(run).rejects.toMatchObject({ name: "AbortError" });
  expect(seen).toEqual([1, 2]);
});

describe("prior thresholds", () => {
  const settings = (range: number, ratio: number, probability: number): PriorSettings => ({
    rangeBelow: { value: range, probability: 0.05 },
    ratioAbove: { value: ratio, probability },
    domainLength: 10,
  });

  test("each impossible one is refused by its flag", () => {
    for (const bad of [0, -1, NaN, Infinity]) {
      expect(() => validateTailStatements(settings(bad, 10, 0.05))).toThrow(
        refusal("impossible-prior", "--range-below"),
      );
      expect(() => validateTailStatements(settings(1, 1 + bad, 0.05))).toThrow(
        refusal("impossible-prior", "--ratio-above"),
      );
      expect(() => validateTailStatements(settings(1, 10, bad))).toThrow(refusal("impossible-prior", "--tail"));
    }
  });

  test("the default box spans ranges from ρ0/20 to 20 L, and a ratio of 20 a0 in its corners", () => {
    const { lower, upper } = boundedSupport(settings(1, 10, 0.05))!;
    const ranges = [upper[0], lower[0]].map((logKappa) => Math.sqrt(8) / Math.exp(logKappa));
    expectClose([...ranges, Math.exp(Math.hypot(lower[1], upper[2]))], [0.05, 200, 200], 1e-14);
  });

  test("an empty box and a width that is no positive number are refused", () => {
    expect(() => boundedSupport(settings(5000, 10, 0.05))).toThrow(refusal("impossible-prior", "allows no range"));
    expect(() => boundedSupport({ ...settings(1, 1.5, 0.05), options: { width: 0.5 } })).toThrow(
      "allows no anisotropy",
    );
    expect(() => boundedSupport({ ...settings(1, 10, 0.05), domainLength: 0 })).toThrow(InputError);
    for (const width of [0, NaN, "wide"]) {
      expect(() => boundedSupport({ ...settings(1, 10, 0.05), options: { width } })).toThrow("--prior-width");
    }
  });
});
