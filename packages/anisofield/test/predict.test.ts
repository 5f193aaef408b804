import type { Progress } from "@anisofield/core";
import { readGeoTiff, reproject, sampleRaster } from "@anisofield/io";
import { normalCdf } from "@anisofield/scoring";
import { demoData, fit, formatPrediction, predict, readTable, type Data, type Fit, type FitOptions } from "anisofield";
import { describe, expect, test } from "vitest";
import { describeWith, expectClose, readShared } from "#testing";
import { predictionColumns } from "../src/predict/output";

const Z = 1.959963984540054;
const rows = demoData().rows.slice(0, 40);
const FIXED = { range: 40, v1: 0.3, v2: -0.4, sigma: 120, noise: 30 };
const at = [rows[0], { x: 60, y: 45 }, { x: 62, y: 46 }, { x: 5, y: 85 }].map(({ x, y }) => ({ x, y }));
const quick = (data: Data, options: FitOptions = {}): Promise<Fit> =>
  fit(data, { value: "rainfall", field: "exact", fixed: FIXED, loo: false, meshCheck: false, ...options });
const average = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length;
const square = (size: number, x = 0, y = 0) =>
  [
    [
      [
        [x, y],
        [x + size, y],
        [x + size, y + size],
        [x, y + size],
      ],
    ],
  ] as const;

describeWith("shared", "at fixed parameters", () => {
  test.each(["spde", "exact"])("the %s field predicts as dense algebra does", async (field) => {
    const reference = JSON.parse(readShared("reference/norway.json"));
    const stations = await readTable(readShared("data/norway/stations.csv"));
    const mesh = field === "spde" ? JSON.parse(readShared("data/norway/mesh.json")) : undefined;
    const model = { value: "precipitation", covariates: ["altitude"], coefficientPrecision: 1e-4, field, mesh };
    const at = reference.predictAt.map(([x, y, altitude]: number[]) => ({ x, y, altitude }));
    for (const { parameters, prediction } of reference[field].fixed) {
      const { mean, sd, obsSd, upper } = await predict(await quick(stations, { ...model, fixed: parameters }), { at });
      expectClose(mean, prediction.mean, 1e-6);
      expectClose(sd, prediction.sd, 1e-6);
      expectClose(
        obsSd,
        prediction.sd.map((s: number) => Math.hypot(s, parameters.noise)),
        1e-6,
      );
      expectClose(
        upper,
        prediction.sd.map((s: number, i: number) => prediction.mean[i] + Z * s),
        1e-6,
      );
    }
  });
});

describe("conditional simulations", () => {
  test.each<[string, FitOptions]>([
    ["without a mesh", {}],
    ["on a mesh", { field: "spde", maxEdge: 10 }],
    ["over the posterior", { field: "spde", maxEdge: 10, fixed: undefined, engine: "laplace" }],
  ])("%s have the predicted mean, variance and exceedance", async (_, options) => {
    const count = 3000;
    const fitted = await quick(rows, { covariates: ["x"], ...options });
    const { mean, sd, samples, exceedance } = await predict(fitted, { at, samples: count, exceed: 900, draws: 30 });
    at.forEach((_, i) => {
      const draws = samples.map((sample) => sample[i]);
      const squares = draws.map((draw) => (draw - mean[i]) ** 2);
      const errorOfSquares = Math.sqrt(average(squares.map((value) => (value - sd[i] ** 2) ** 2)) / count);
      expect(Math.abs(average(draws) - mean[i])).toBeLessThan((4 * sd[i]) / Math.sqrt(count));
      expect(Math.abs(average(squares) - sd[i] ** 2)).toBeLessThan(4 * errorOfSquares);
      expect(Math.abs(average(draws.map((draw) => Number(draw > 900))) - exceedance[0][i])).toBeLessThan(
        2 / Math.sqrt(count),
      );
    });
    // Neighbours move together, which draws made site by site would not.
    expect(average(samples.map((sample) => (sample[1] - mean[1]) * (sample[2] - mean[2])))).toBeGreaterThan(
      0.7 * sd[1] * sd[2],
    );
  });

  test("are set by the seed", async () => {
    const fitted = await quick(rows);
    const [first, again, other] = await Promise.all([3, 3, 4].map((seed) => predict(fitted, { at, samples: 1, seed })));
    expect(again.samples).toEqual(first.samples);
    expect(other.samples).not.toEqual(first.samples);
  });
});

test("the variance over the posterior is the mean of the variances plus that of the means", async () => {
  const other = { ...FIXED, range: 15, sigma: 200 };
  const [a, b] = await Promise.all([FIXED, other].map((fixed) => quick(rows, { fixed })));
  const mixed = {
    ...a,
    posterior: { ...a.posterior, draws: [a.posterior.mode, b.posterior.mode], weights: [0.25, 0.75] },
  };
  const [p, q, { mean, sd, lower }] = await Promise.all([a, b, mixed].map((each) => predict(each, { at })));
  const mix = (term: (m: number, s: number, i: number) => number): number[] =>
    at.map((_, i) => 0.25 * term(p.mean[i], p.sd[i], i) + 0.75 * term(q.mean[i], q.sd[i], i));
  expectClose(
    mean,
    mix((m) => m),
    1e-10,
  );
  expectClose(sd, mix((m, s, i) => s * s + (m - mean[i]) ** 2).map(Math.sqrt), 1e-10);
  expectClose(
    mix((m, s, i) => normalCdf((lower[i] - m) / s)),
    at.map(() => 0.025),
    1e-7,
  );
});

describe("under a transform", () => {
  async function both(transform: "log" | "sqrt", sigma: number) {
    const fixed = { ...FIXED, sigma, noise: sigma / 3 };
    const byHand = rows.map((row) => ({ ...row, rainfall: Math[transform](row.rainfall) }));
    const gaussian = await predict(await quick(byHand, { fixed }), { at });
    return { gaussian, back: await predict(await quick(rows, { fixed, transform }), { at, exceed: [950, -1] }) };
  }

  test("log gives the lognormal's mean, SD, quantiles and tail", async () => {
    const {
      gaussian: { mean: m, sd: s, obsSd: t, fieldMean },
      back,
    } = await both("log", 0.8);
    expectClose(
      back.mean,
      m.map((m, i) => Math.exp(m + s[i] ** 2 / 2)),
      1e-9,
    );
    expectClose(
      back.obsMean,
      m.map((m, i) => Math.exp(m + t[i] ** 2 / 2)),
      1e-9,
    );
    expectClose(
      back.sd,
      m.map((m, i) => Math.exp(m + s[i] ** 2 / 2) * Math.sqrt(Math.expm1(s[i] ** 2))),
      1e-9,
    );
    expectClose(
      back.lower,
      m.map((m, i) => Math.exp(m - Z * s[i])),
      1e-8,
    );
    expectClose(
      back.obsUpper,
      m.map((m, i) => Math.exp(m + Z * t[i])),
      1e-8,
    );
    expectClose(
      back.exceedance[0],
      m.map((m, i) => normalCdf((m - Math.log(950)) / s[i])),
      1e-8,
    );
    expectClose(back.exceedance[1], [1, 1, 1, 1], 0);
    expectClose(back.fieldMean, fieldMean, 1e-9);
  });

  test("sqrt gives the squared normal's mean, SD and quantiles", async () => {
    const {
      gaussian: { mean: m, sd: s, obsSd: t },
      back,
    } = await both("sqrt", 2);
    expectClose(
      back.mean,
      m.map((m, i) => m * m + s[i] ** 2),
      1e-9,
    );
    expectClose(
      back.sd,
      m.map((m, i) => Math.sqrt(4 * (m * s[i]) ** 2 + 2 * s[i] ** 4)),
      1e-8,
    );
    expectClose(
      back.upper,
      m.map((m, i) => (m + Z * s[i]) ** 2),
      1e-8,
    );
    expectClose(
      back.obsLower,
      m.map((m, i) => (m - Z * t[i]) ** 2),
      1e-8,
    );
  });
});

test("the field alone is the surface less its trend", async () => {
  const fitted = await quick(rows, { covariates: ["y"] });
  const { "(intercept)": intercept, y: slope } = fitted.summary.coefficients;
  const [whole, field] = [await predict(fitted, { at }), await predict(fitted, { at, fieldOnly: true })];
  expectClose(
    field.mean,
    at.map(({ y }, i) => whole.mean[i] - intercept.mean - slope.mean * y),
    1e-7,
  );
  expectClose(field.sd, whole.fieldSd, 1e-9);
});

describe("a grid", () => {
  test("covers the data's hull with about 200 cells along its longer side", async () => {
    const { lattice, mean } = await predict(await quick(rows.slice(0, 8)));
    const { grid, cells } = lattice!;
    const present = new Float64Array(grid.columns * grid.rows);
    for (const cell of cells) present[cell] = 1;
    expect(Math.abs(Math.max(grid.columns, grid.rows) - 200)).toBeLessThan(12);
    expect([
      ...sampleRaster({ grid, values: present }, Float64Array.from(rows.slice(0, 8).flatMap(({ x, y }) => [x, y]))),
    ]).toEqual(Array(8).fill(1));
    expect(cells.length).toBeLessThan(0.9 * present.length);
    expect(mean.every(Number.isFinite)).toBe(true);
  });

  test("takes the boundary of the call before that of the fit, and points only that of the call", async () => {
    const fitted = await quick(rows, { boundary: square(20) });
    expect((await predict(fitted, { cell: 10 })).points).toEqual(Float64Array.of(5, 15, 15, 15, 5, 5, 15, 5));
    expect((await predict(fitted, { cell: 10, boundary: square(10, 50, 40) })).points).toEqual(Float64Array.of(55, 45));
    expect((await predict(fitted, { at })).summary).toMatchObject({ predicted: 4, clipped: 0 });
    const { mean, summary } = await predict(fitted, { at, boundary: square(2, 59, 44) });
    expect([...mean].map(Number.isFinite)).toEqual([false, true, false, false]);
    expect(summary).toMatchObject({ clipped: 3, missing: 0, outside: 0 });
  });

  test("in degrees has square cells, and runs on across the 180th meridian", async () => {
    const around = (centre: number) =>
      rows.map(({ x, y, rainfall }) => ({
        lon: ((centre + (x - 60) / 50 + 540) % 360) - 180,
        lat: 60 + y / 100,
        rainfall,
      }));
    const [greenwich, pacific] = await Promise.all([0, 180].map((centre) => quick(around(centre))));
    const { lattice, points, mean } = await predict(pacific, { cell: 5 });
    const { west, north, cellWidth, cellHeight, columns } = lattice!.grid;
    expect([west < 180, west + columns * cellWidth > 180, columns < 40]).toEqual([true, true, true]);
    const from = { from: "EPSG:4326", to: `+proj=aeqd +lon_0=180 +lat_0=${north - 0.45} +ellps=WGS84 +units=km` };
    expectClose(await reproject(Float64Array.of(180 + cellWidth, north - 0.45 + cellHeight), from), [5, 5], 0.01);
    expect(points.every((degrees) => Math.abs(degrees) <= 180)).toBe(true);

    const opposite = Array.from(mean, (_, i) => ({
      lon: points[2 * i] - 180 * Math.sign(points[2 * i]),
      lat: points[2 * i + 1],
    }));
    expectClose((await predict(greenwich, { at: opposite })).mean, mean, 1e-6);
    const again = await predict(pacific, {
      at: Array.from(mean, (_, i) => ({ lon: points[2 * i], lat: points[2 * i + 1] })),
    });
    expectClose(again.lattice!.grid.cellWidth, cellWidth, 1e-6);

    const [{ content }] = await formatPrediction(await predict(pacific, { cell: 5, plane: true }), {
      format: "geotiff",
    });
    expect(await readGeoTiff(content as Uint8Array)).toMatchObject({
      grid: { cellWidth: 5, cellHeight: 5 },
      crs: expect.stringContaining("stere"),
    });
  });

  test.each([-70, -20])("covers data that ring the globe from %d° to 70°", async (south) => {
    const latitude = (i: number): number => south + (70 - south) * ((0.618 * i) % 1);
    const data = rows.map(({ rainfall }, i) => ({ lon: (360 * i) / rows.length - 179, lat: latitude(i), rainfall }));
    const { lattice, points } = await predict(await quick(data), { cell: 1000 });
    const { cellWidth, cellHeight } = lattice!.grid;
    const isCovered = ({ lon, lat }: { lon: number; lat: number }): boolean =>
      lattice!.cells.some(
        (_, i) => Math.abs(points[2 * i] - lon) <= cellWidth && Math.abs(points[2 * i + 1] - lat) <= cellHeight,
      );
    expect(data.filter((row) => !isCovered(row))).toEqual([]);
    expect(points.every((value, k) => Math.abs(value) < (k % 2 ? 90 : 180))).toBe(true);
  });

  test("around a pole is refused in degrees, and laid in the plane", async () => {
    const fitted = await quick(rows.map(({ x, y, rainfall }) => ({ lon: 3 * x, lat: 89.9 - y / 100, rainfall })));
    await expect(predict(fitted, { cell: 10 })).rejects.toThrow(/--plane/);
    expect((await predict(fitted, { cell: 10, plane: true })).mean.every(Number.isFinite)).toBe(true);
  });

  test("reads a raster in another reference system", async () => {
    const lonLat = rows.map(({ x, y, rainfall }) => ({
      lon: 15 + (x - 60) / 50,
      lat: 60 + y / 100,
      east: +(x > 60),
      rainfall,
    }));
    const fitted = await quick(lonLat, { covariates: ["east"] });
    // The central meridian of zone 33 is 15°E.
    const grid = { west: 3e5, north: 7e6, cellWidth: 2e5, cellHeight: 1e6, columns: 2, rows: 1 };
    const map = await predict(fitted, {
      cell: 10,
      raster: { east: { grid, values: Float64Array.of(0, 1), crs: "EPSG:32633" } },
    });
    const at = Array.from(map.mean, (_, i) => ({
      lon: map.points[2 * i],
      lat: map.points[2 * i + 1],
      east: +(map.points[2 * i] > 15),
    }));
    expectClose(map.mean, (await predict(fitted, { at })).mean, 1e-9);
  });
});

test("a large CSV file has one header and every row in order", async () => {
  const prediction = await predict(await quick(rows.slice(0, 8)), { cell: 0.5, boundary: square(100) });
  const [{ content }] = await formatPrediction(prediction, { format: "csv" });
  const { columns, cells } = await readTable(content);
  expect(columns).toEqual(predictionColumns(prediction).map(({ name }) => name));
  expectClose(cells[2].map(Number), prediction.mean, 0);
  expect(cells[2]).toHaveLength(40_000);
});

describe("long work", () => {
  test("reports each stage up to its total", async () => {
    const events: Progress[] = [];
    await predict(await quick(rows), { cell: 3, samples: 2, onProgress: (progress) => events.push(progress) });
    for (const stage of ["Conditioning on the data", "Predicting", "Simulating"]) {
      const own = events.filter((event) => event.stage === stage);
      expect(own.map(({ done }) => done)).toEqual(own.map(({ done }) => done).sort((a, b) => a - b));
      expect(own.at(-1)!.done).toBe(own.at(-1)!.total);
    }
  });

  test("stops at an abort", async () => {
    const controller = new AbortController();
    const done: number[] = [];
    const onProgress = (progress: Progress): void => {
      if (progress.stage !== "Predicting") return;
      done.push(progress.done);
      controller.abort();
    };
    await expect(predict(await quick(rows), { signal: controller.signal, onProgress })).rejects.toMatchObject({
      name: "AbortError",
    });
    expect(done).toHaveLength(1);
  });
});
