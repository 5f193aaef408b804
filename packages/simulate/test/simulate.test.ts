import { vectorFromAxes } from "@anisofield/anisotropy";
import { API_VERSION, type PriorPlugin } from "@anisofield/core";
import { tableFromRecords } from "@anisofield/io";
import { maternCovariance } from "@anisofield/matern";
import { pcPrior } from "@anisofield/prior-pc";
import { uniformPrior } from "@anisofield/prior-uniform";
import { wasmSolver } from "@anisofield/solver-wasm";
import { describe, expect, it } from "vitest";
import { expectClose } from "#testing";
import { createInterpolator } from "../src/interpolate";
import { simulate as simulateAlone, type SimulateOptions, type Simulation } from "../src";

const simulate = (options: SimulateOptions) =>
  simulateAlone({ plugins: [wasmSolver, pcPrior, uniformPrior], ...options });

const SMALL = { domain: [0, 0, 12, 12], cell: 1 };
const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length;
const warnings = ({ summary }: Simulation) => summary.checks.filter(({ severity }) => severity === "warning");

function cellAt({ points }: Simulation, x: number, y: number): number {
  const found = points.findIndex((value, k) => k % 2 === 0 && value === x && points[k + 1] === y);
  expect(found).toBeGreaterThanOrEqual(0);
  return found / 2;
}

describe.each(["fft", "fem"] as const)("by %s", (method) => {
  const model = { range: 8, ratio: 4, azimuth: 45, sigma: 2 };
  const formula = maternCovariance({ ...model, v: vectorFromAxes(model) });

  it("fields have the formula's covariance along and across the long axis, and observations its noise", async () => {
    const count = 800;
    const result = await simulate({ ...SMALL, ...model, method, realizations: count, points: 1, noise: 0.5 });
    expect(warnings(result)).toEqual([]);
    const origin = cellAt(result, 3.5, 4.5);
    for (const [dx, dy] of [
      [0, 0],
      [1, 1],
      [3, 3],
      [7, 7],
      [1, -1],
      [2, -2],
      [4, -4],
    ]) {
      const other = cellAt(result, 3.5 + dx, 4.5 + dy);
      const wanted = formula(dx, dy);
      // A product of two normals has the variance σ⁴ + C².
      const error = Math.sqrt((16 + wanted ** 2) / count);
      expect(Math.abs(mean(result.fields.map((field) => field[origin] * field[other])) - wanted)).toBeLessThan(
        4 * error,
      );
    }
    const { values = [], fields = [] } = result.observations ?? {};
    expectClose(mean(values.map(([value], r) => (value - fields[r][0]) ** 2)), 0.25, 4 * Math.sqrt(2 / count));
  });

  it("the covariance with a point is the formula's to 3% of the variance", async () => {
    const { points, covariances } = await simulate({ ...SMALL, ...model, method, covarianceWith: [3.5, 4.5] });
    expectClose(
      covariances[0],
      covariances[0].map((_, i) => formula(points[2 * i] - 3.5, points[2 * i + 1] - 4.5)),
      0.03,
      4,
    );
  });

  it("a point at a cell's centre sees that cell, and a row without a coordinate stays empty", async () => {
    const at = Float64Array.of(2.5, 9.5, NaN, 1);
    const result = await simulate({ ...SMALL, ...model, method, at });
    expect(Array.from(result.observations?.fields[0] ?? [])).toEqual([result.fields[0][cellAt(result, 2.5, 9.5)], NaN]);
    expect(result.summary.checks.map(({ code }) => code)).toContain("rows-dropped");
  });

  it("cells and random points keep to a boundary", async () => {
    const boundary = [
      [
        [
          [0, 0],
          [12, 0],
          [0, 12],
        ],
      ],
    ] as const;
    const { points, observations } = await simulate({ ...model, method, boundary, cell: 1, points: 40 });
    expect(observations?.points.length).toBe(80);
    for (const list of [points, observations?.points ?? points]) {
      for (let k = 0; k < list.length; k += 2) expect(list[k] + list[k + 1]).toBeLessThanOrEqual(12);
    }
  });
});

describe("warnings", () => {
  it.each<[string, SimulateOptions, string]>([
    ["mesh-coarse", { maxEdge: 3 }, "maxEdge"],
    ["mesh-coarse", { ratio: 10, maxEdge: 0.3, domain: [0, 0, 2, 2], extension: 15, outerEdge: 1 }, "maxEdge"],
    ["mesh-boundary", { maxEdge: 0.7, extension: 1 }, "extension"],
    ["mesh-outer", { ratio: 6, range: 12, maxEdge: 0.4, outerEdge: 8, extension: 25 }, "outerEdge"],
    ["grid-coarse", { method: "fft", at: Float64Array.of(1.01, 1.01) }, "cell"],
  ])("%s names a value that fixes it", async (code, options, name) => {
    const settings = { ...SMALL, range: 6, ratio: 2, azimuth: 20, ...options };
    const found = warnings(await simulate(settings));
    expect(found.map((check) => check.code)).toEqual([code]);
    const value = Number(found[0].options?.find((mention) => mention.name === name)?.value);
    expect(warnings(await simulate({ ...settings, [name]: value }))).toEqual([]);
  });
});

describe("parameters that vary", () => {
  it("far from where they change, the covariance is the local formula's", async () => {
    const west = { range: 3, v1: 0, v2: 0.5 };
    const varying = (x: number) => (x < 8 ? west : { range: 6, v1: -0.5, v2: 0 });
    const result = await simulate({ domain: [0, 0, 12, 4], cell: 1, varying, covarianceWith: [2.5, 2.5] });
    const formula = maternCovariance({ range: 3, v: [0, 0.5], sigma: 1 });
    for (const dy of [1, -1])
      expectClose(result.covariances[0][cellAt(result, 3.5, 2.5 + dy)], formula(1, dy), 0.03, 1);
    expect(result.summary.parameters).toMatchObject({ range: null, ratio: null, sigma: 1 });
  });

  it("at a ratio of 10, the variance in a corner is within 10% of sigma's", async () => {
    const varying = () => ({ range: 10, ratio: 10, azimuth: 60 });
    const result = await simulate({ domain: [0, 0, 4, 4], cell: 1, varying, covarianceWith: [0.5, 0.5] });
    expectClose(result.covariances[0][cellAt(result, 0.5, 0.5)], 1, 0.1);
    expect(warnings(result)).toEqual([]);
  });

  it("a table on a grid gives the field of the function that it samples", async () => {
    const local = (x: number, y: number) => ({ kappa: 0.3 * Math.exp(x / 20), v1: y / 20, v2: 0.2 });
    const table = [0, 6, 12].flatMap((x) => [0, 12].map((y) => ({ x, y, ...local(x, y) })));
    const settings = { cell: 1, maxEdge: 1, extension: 15, outerEdge: 3 };
    const fromFunction = await simulate({ ...SMALL, ...settings, varying: local });
    expectClose(
      (await simulate({ ...settings, varying: tableFromRecords(table) })).fields[0],
      fromFunction.fields[0],
      1e-8,
      1,
    );
  });

  it("scattered values are met at their points and never passed", () => {
    const interpolate = createInterpolator(Float64Array.of(0, 0, 10, 1, 3.3, 8, 6, 4.1), Float64Array.of(1, 2, 3, 4));
    expectClose([interpolate(0, 0)[0], interpolate(6, 4.1)[0]], [1, 4], 1e-12);
    for (let x = -50; x < 50; x += 0.7) expect(Math.abs(interpolate(x, x / 2)[0] - 2.5)).toBeLessThanOrEqual(1.5);
  });

  it("in the rotational example, correlation runs along circles", async () => {
    const result = await simulate({
      varying: "rotational",
      domain: [-1.5, -1.5, 1.5, 1.5],
      cell: 0.5,
      covarianceWith: [0.75, 0.75],
    });
    // Both lie 0.7 from the point: along the circle through it, and across.
    const [along, across] = [cellAt(result, 1.25, 0.25), cellAt(result, 1.25, 1.25)];
    expect(result.covariances[0][along]).toBeGreaterThan(1.5 * result.covariances[0][across]);
  });
});

describe("parameters from a prior", () => {
  it("meet its thresholds", async () => {
    const thresholds = { rangeBelow: 1, ratioAbove: 2, sigmaAbove: 5, noiseAbove: 2, tail: 0.3 };
    const count = 100;
    const { summary } = await simulate({
      domain: [0, 0, 2, 2],
      cell: 1,
      prior: "pc",
      ...thresholds,
      realizations: count,
    });
    const tails = (summary.draws ?? []).map(({ range, ratio, sigma, noise }) => [
      Number(range) < 1,
      Number(ratio) > 2,
      sigma > 5,
      noise > 2,
    ]);
    for (const k of [0, 1, 2, 3])
      expectClose(mean(tails.map((tail) => Number(tail[k]))), 0.3, 4 * Math.sqrt(0.21 / count), 1);
  });

  it("may come from a plugin, and give way to those that are given", async () => {
    const create = () => ({ logDensity: () => 0, sample: () => [0, 0.25, -0.5] });
    const plugin: PriorPlugin = { kind: "prior", name: "point", apiVersion: API_VERSION, create };
    const { summary } = await simulate({ ...SMALL, prior: "point", plugins: [plugin], sigma: 7 });
    expect(summary.parameters).toMatchObject({ range: Math.sqrt(8), v1: 0.25, v2: -0.5, sigma: 7 });
  });
});

it("a realization depends on the seed, and not on the others or the observations", async () => {
  const [first] = (await simulate(SMALL)).fields;
  const more = await simulate({ ...SMALL, realizations: 2, points: 3 });
  expect(more.fields[0]).toEqual(first);
  expect(more.fields[1]).not.toEqual(first);
  expect((await simulate({ ...SMALL, seed: 2 })).fields[0]).not.toEqual(first);
});

it("an abort stops it between realizations", async () => {
  const controller = new AbortController();
  let last = 0;
  const onProgress = ({ done }: { done: number }): void => void ((last = done) === 3 && controller.abort());
  await expect(simulate({ ...SMALL, realizations: 100, signal: controller.signal, onProgress })).rejects.toThrow(
    /abort/,
  );
  expect(last).toBe(3);
});

it("warns of keys that are no option, and of a reference system, which needs a frame here", async () => {
  const result = await simulate({ ...SMALL, colour: "red", crs: "EPSG:4326" } as SimulateOptions);
  expect(warnings(result).map(({ code }) => code)).toEqual(["unknown-option", "unknown-option"]);
  expect(result.fields).toEqual((await simulate(SMALL)).fields);
});

it.each<[object, RegExp]>([
  [{ realisations: 2 }, /Write realizations/],
  [{ range: "5" }, /--range cannot be "5"/],
  [{ points: 1.5 }, /--points cannot be 1.5/],
  [{ seed: 0.5 }, /--seed cannot be 0.5/],
  [{ frame: {} }, /Give a frame/],
  [{ boundary: { content: "{}" } }, /Give a list of polygons/],
  [{ range: -1 }, /--range cannot be -1/],
  [{ ratio: 2, v1: 1 }, /given twice/],
  [{ azimuth: 30 }, /Add --ratio/],
  [{ method: "fft", varying: "radial" }, /--varying needs finite elements/],
  [{ varying: "radial", ratio: 2 }, /given twice/],
  [
    {
      varying: tableFromRecords([
        { x: 0, y: 0, range: 1 },
        { x: 1, y: 1, range: 0 },
      ]),
    },
    /row \d: range cannot be 0/,
  ],
  [{ varying: (x: number) => ({ range: 50 - x }) }, /At \(.*range cannot be/],
  [{ prior: "uniform", priorWidth: "inf" }, /improper/],
  [{ method: "fem", plugins: [] }, /no solver plugin/],
  [{ at: Float64Array.of(1, 2, 3) }, /not pairs/],
  [{ tail: 0.1 }, /Add --prior/],
  [{ domain: [0, 0, 0, 1] }, /no rectangle/],
  [{ ...SMALL, method: "fft", at: Float64Array.of(50, 50) }, /does not reach 1 point/],
  [{ realizations: 9000 }, /--realizations 1250/],
  [{ cell: 1e-3 }, /limit/],
  [{ maxEdge: 0.01 }, /limit of 1,000,000 vertices/],
])("refuses %o", async (options, message) => {
  await expect(simulate(options)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});
