import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { maternCovariance } from "@anisofield/matern";
import { inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { describeWith, expectClose, scratchFolder } from "#testing";
import { fit, formatPrediction, parseFit, predict, total } from "../src";
import { simulated } from "./data";

const FIXED = { range: 0.5, v1: 0, v2: 0, sigma: 1, sigma_time: 0.7, persistence: 0.8, noise: 0.3 };
const QUICK = {
  value: "z",
  time: "date",
  field: "exact",
  fixed: FIXED,
  loo: false,
  coefficientPrecision: 0.01,
} as const;
const DAYS = [13, 14, 17];
const stations = simulated({ count: 10 });
const rows = DAYS.flatMap((day) =>
  stations.map(({ x, y, w, z }) => ({ x, y, day, date: `${day}/06/1987`, z: z + Math.sin(day * w) })),
);
const cells = Array.from({ length: 12 }, (_, i) => ({ x: 0.125 + 0.25 * (i % 4), y: 0.75 - 0.25 * Math.floor(i / 4) }));
const fitting = fit(rows, QUICK).then((fitted) => parseFit(JSON.parse(JSON.stringify(fitted))));

/** The Gaussian of the surface at the cells on some days of June, by dense algebra. */
function posterior(days: number[]): { mean: number[]; covariance: Matrix } {
  const kernel = maternCovariance({ range: FIXED.range, v: [0, 0], sigma: 1 });
  const inTime = (gap: number): number => FIXED.sigma ** 2 + FIXED.sigma_time ** 2 * FIXED.persistence ** Math.abs(gap);
  const between = (a, b) =>
    new Matrix(a.map((p) => b.map((q) => 100 + kernel(p.x - q.x, p.y - q.y) * inTime(p.day - q.day))));
  const sites = days.flatMap((day) => cells.map((cell) => ({ ...cell, day })));
  const cross = between(sites, rows);
  const weights = cross.mmul(inverse(between(rows, rows).add(Matrix.eye(rows.length).mul(FIXED.noise ** 2))));
  return {
    mean: weights.mmul(Matrix.columnVector(rows.map(({ z }) => z))).to1DArray(),
    covariance: between(sites, sites).sub(weights.mmul(cross.transpose())),
  };
}

describe("a prediction in time", () => {
  test("is at every fitted time, or between and after them, with a row for each", async () => {
    expectClose((await predict(await fitting, { at: cells })).mean, posterior(DAYS).mean, 1e-6);
    const prediction = await predict(await fitting, { at: cells, times: "1987-06-20,15 Jun 1987 12:00" });
    expectClose(prediction.mean, posterior([15.5, 20]).mean, 1e-6);
    const lines = new TextDecoder()
      .decode((await formatPrediction(prediction, { format: "csv" }))[0].content as Uint8Array)
      .split("\n");
    expect([0, 1, 13].map((line) => lines[line].split(",").slice(0, 3).join())).toEqual([
      "x,y,date",
      "0.125,0.75,1987-06-15T12:00:00Z",
      "0.125,0.75,1987-06-20",
    ]);
    await expect(formatPrediction(prediction, { format: "png" })).rejects.toThrow("Choose one with --times");
  });

  test("reads the points' own dates in the order that the fit's had, and leaves one without a date empty", async () => {
    const at = [...cells.map((cell) => ({ ...cell, date: "03/06/1987" })), { ...cells[0], date: null }];
    const { mean, times } = await predict(await fitting, { at });
    expectClose(mean.subarray(0, -1), posterior([3]).mean, 1e-6);
    expect([mean.at(-1), times?.values]).toEqual([NaN, ["1987-06-03"]]);
  });

  test("takes a factor that is the time from the time asked for", async () => {
    const fitted = await fit(rows, { ...QUICK, factors: ["date"] });
    const own = await predict(fitted, { at: cells.map((cell) => ({ ...cell, date: "1987-06-14" })) });
    expectClose((await predict(fitted, { at: cells, times: "14.06.1987" })).mean, own.mean, 1e-12);
    expect((await predict(fitted, { cell: 0.5 })).summary.fieldOnly).toBe(false);
    await expect(predict(fitted, { at: cells, times: "1987-06-15" })).rejects.toThrow("none for 1987-06-15");
  });

  test("needs no more than 400 distinct times", async () => {
    const hourly = Array.from({ length: 401 }, (_, hour) => ({ ...stations[hour % 10], date: new Date(hour * 3.6e6) }));
    await expect(fit(hourly, QUICK)).rejects.toThrow(/401 distinct times.*--time-step/s);
  });
});

describeWith("gdalinfo", "a GeoTIFF in time", () => {
  test("has a named band for each time, also from a table that repeats its cells", async () => {
    const at = [17, 13].flatMap((day) => cells.map((cell) => ({ ...cell, date: `1987-06-${day}` })));
    const [{ content }] = await formatPrediction(await predict(await fitting, { at, layers: ["mean"] }), {
      format: "geotiff",
    });
    const path = join(scratchFolder(), "map.tif");
    writeFileSync(path, content);
    const run = (program: string, ...words: string[]): string => execFileSync(program, words, { encoding: "utf8" });
    expect(JSON.parse(run("gdalinfo", "-json", path)).bands.map((band) => band.description)).toEqual([
      "mean 1987-06-13",
      "mean 1987-06-17",
    ]);
    const { mean } = posterior([13, 17]);
    expectClose(
      run("gdallocationinfo", "-valonly", path, "2", "1").trim().split("\n").map(Number),
      [mean[6], mean[18]],
      1e-5,
    );
  });
});

describe("totals in time", () => {
  test("and the change between two have their closed forms", async () => {
    const { mean, covariance } = posterior([14, 15]);
    const options = { at: cells, area: 1, times: "1987-06-14", change: "1987-06-14,1987-06-15", samples: 4000 };
    const { totals, changes = [] } = await total(await fitting, options);
    expect(totals.map(({ time }) => time)).toEqual(["1987-06-14", "1987-06-15"]);
    [
      [1, 0],
      [0, 1],
      [-1, 1],
    ].forEach((signs, k) => {
      const weights = Matrix.rowVector(signs.flatMap((sign) => cells.map(() => sign)));
      const found = [...totals, ...changes][k].total;
      expectClose(found.mean, weights.dot(Matrix.rowVector(mean)), 1e-6, 1);
      expectClose(found.sd, Math.sqrt(weights.mmul(covariance).dot(weights)), 0.04);
    });
  });

  test("count a cell that has a time of its own at that time alone", async () => {
    const at = [13, 17].flatMap((day) => cells.map((cell) => ({ ...cell, date: `${day} Jun 1987` })));
    const { totals } = await total(await fitting, { at, area: 1, times: "1987-06-17", samples: 40 });
    expect(totals).toMatchObject([{ time: "1987-06-17", area: 12 }]);
    await expect(total(await fitting, { at, area: 1, times: "1987-06-14" })).rejects.toThrow("no cell at 1987-06-14");
  });
});

test("a coarse mesh in time is not told to take short edges everywhere, which would not fit in the memory", async () => {
  const { summary } = await fit(rows, { ...QUICK, field: "spde", maxEdge: 0.5 });
  expect(summary.checks.find(({ code }) => code === "mesh-coarse")?.remedy).toMatch(/ try the automatic mesh\.$/);
  expect(JSON.stringify(summary.checks.filter(({ code }) => code === "mesh-coarse"))).not.toContain("--max-edge");
});
