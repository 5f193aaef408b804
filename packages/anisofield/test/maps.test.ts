import { API_VERSION, createRandom, type ExecutorPlugin, type Json } from "@anisofield/core";
import { pipelineJobs } from "@anisofield/pipeline";
import { defaultPlugins, demoData, fit, predict, type Fit, type FitOptions } from "anisofield";
import { describe, expect, test } from "vitest";

describe("workers", () => {
  const rows = demoData().rows.slice(0, 150);
  const asText = (value: Json): Json => JSON.parse(JSON.stringify(value));

  /** Two workers of its own take the tasks in turn, from the last to the first. */
  function remote(cloning: boolean, kinds: Set<Json>): ExecutorPlugin {
    const copy = cloning ? structuredClone<Json> : asText;
    return {
      ...{ kind: "executor", name: "remote", apiVersion: API_VERSION, description: "Works on copies" },
      async open(job) {
        const { context } = (cloning && job.cloned) || job;
        const workers = await Promise.all(
          [0, 1].map(async () => pipelineJobs(defaultPlugins)(job.name, copy(context))),
        );
        return {
          async run(inputs, { onResult } = {}) {
            const outputs: Json[] = [];
            for (let index = inputs.length - 1; index >= 0; index--) {
              kinds.add((inputs[index] as Json[])[0]);
              outputs[index] = copy(await workers[index % 2](copy(inputs[index])));
              onResult?.(outputs[index], index);
            }
            return outputs;
          },
          async close() {},
        };
      },
    };
  }

  test.each([
    ["layers", { maxEdge: 12 }, { cell: 0.38, preview: true, draws: 40 }],
    ["moments", { maxEdge: 1.2 }, { cell: 10, exceed: 900, samples: 1, draws: 10 }],
    ["moments", { field: "exact" }, { cell: 1.6, draws: 10 }],
  ] as const)("give the caller's own numbers, by %s, for %j", async (kind, model, options) => {
    const shared = { value: "rainfall", engine: "laplace", loo: false, meshCheck: false } as const;
    const fitted = await fit(rows, { ...shared, ...model, fixed: { range: 40, v1: 0.3, v2: -0.4, noise: 30 } });
    const alone = await predict(fitted, options);
    for (const cloning of [false, true]) {
      const kinds = new Set<Json>();
      const { mean, sd, upper, fieldSd, exceedance, samples, summary } = await predict(fitted, {
        ...options,
        plugins: [remote(cloning, kinds)],
        executor: "remote",
      });
      expect([...kinds]).toEqual([kind]);
      expect(summary).toEqual(alone.summary);
      const own = [alone.mean, alone.sd, alone.upper, alone.fieldSd, ...alone.exceedance, ...alone.samples];
      [mean, sd, upper, fieldSd, ...exceedance, ...samples].forEach((layer, k) =>
        expect(layer.findIndex((value, i) => !Object.is(value, own[k][i]))).toBe(-1),
      );
    }
  });
});

describe("the SD between clusters", () => {
  function clusters(size: number) {
    const random = createRandom("clusters");
    return [
      [10, 15],
      [85, 20],
      [50, 60],
      [15, 90],
      [90, 85],
    ].flatMap(([x, y]) =>
      Array.from({ length: 20 }, () => ({
        x: x + size * random.normal(),
        y: y + size * random.normal(),
        z: random.normal(),
      })),
    );
  }
  const fitTo = (
    rows: ReturnType<typeof clusters>,
    range: number,
    noise: number,
    options: FitOptions = {},
  ): Promise<Fit> =>
    fit(rows, {
      value: "z",
      fixed: { range, v1: 0.3, v2: -0.4, sigma: 1, noise },
      loo: false,
      meshCheck: false,
      ...options,
    });
  const ofVersion01 = (fitted: Fit): Fit => ({ ...fitted, summary: { ...fitted.summary, version: undefined } });
  const errors = (sd: Float64Array, exact: Float64Array): number[] =>
    Array.from(sd, (value, i) => Math.abs(value / exact[i] - 1)).sort((a, b) => b - a);

  test("is within 10% of the exact field's, where the mesh's own is not", async () => {
    const rows = clusters(2);
    const fitted = await fitTo(rows, 8, 0.2);
    const exact = await predict(await fitTo(rows, 8, 0.2, { field: "exact" }), { cell: 2 });
    const [now, before] = [await predict(fitted, { cell: 2 }), await predict(ofVersion01(fitted), { cell: 2 })];
    expect(errors(before.sd, exact.sd)[0]).toBeGreaterThan(0.25);
    expect(errors(now.sd, exact.sd)[0]).toBeLessThan(0.1);
    expect(now.mean).toEqual(before.mean);
    expect(now.summary.checks.map(({ code }) => code)).not.toContain("mesh-coarse");
  });

  test("stays below the noise at a measurement", async () => {
    const rows = clusters(8);
    const { sd } = await predict(await fitTo(rows, 30, 0.01, { maxEdge: 4 }), { at: rows });
    expect(Math.max(...sd)).toBeLessThan(0.01 * (1 + 1e-6));
  });

  test("is said to be off by as much as it is, on a mesh that is too coarse", async () => {
    const rows = clusters(3);
    const { sd, summary } = await predict(await fitTo(rows, 100, 0.02, { maxEdge: 25 }), { cell: 8 });
    const exact = await predict(await fitTo(rows, 100, 0.02, { field: "exact" }), { cell: 8 });
    const all = errors(sd, exact.sd);
    const message = summary.checks.find(
      ({ code, severity }) => code === "mesh-coarse" && severity === "warning",
    )?.message;
    expect(message).toContain(`at ${all.filter((error) => error > 0.1).length} of the ${sd.length} points`);
    expect(message).toContain(`${Math.ceil(100 * all[0])}% too`);
  });
});
