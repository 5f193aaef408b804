import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { formatGeoTiff, gridFromPoints } from "@anisofield/io";
import { readTableFile, writeAtomic } from "@anisofield/io/node";
import { beforeAll, expect, test } from "vitest";
import { describeWith, expectClose, scratchFolder, sharedPath } from "#testing";
import { runJson } from "./cli";

const folder = scratchFolder();
const at = (name: string): string => join(folder, name);
const data = (name: string): string => sharedPath(`data/${name}`);

async function readColumns(path: string): Promise<Record<string, number[]>> {
  const { columns, cells } = await readTableFile(path);
  return Object.fromEntries(
    columns.map((name, k) => [name, cells[k].map((cell) => (cell === "" ? NaN : Number(cell)))]),
  );
}

describeWith("shared", "Swiss rainfall", () => {
  test("with defaults the direction is found, the test RMSE is at most 56, and the intervals cover 92% to 98%", async () => {
    const { parameters } = await runJson(
      "fit",
      data("swiss/train.csv"),
      "--value",
      "rainfall",
      "--out",
      at("swiss"),
      "--no-report",
      "--no-loo",
    );
    expectClose([parameters.azimuth.lower, parameters.azimuth.median, parameters.azimuth.upper], [38, 38, 38], 17 / 38);
    expect(parameters.ratio.median).toBeGreaterThan(2);
    expect(parameters.ratio.median).toBeLessThan(10);

    const { scores } = await runJson("predict", at("swiss"), "--at", data("swiss/test.csv"), "--out", at("swiss.csv"));
    expect(scores.rmse).toBeLessThanOrEqual(56);
    expect(scores.coverage).toBeGreaterThanOrEqual(0.92);
    expect(scores.coverage).toBeLessThanOrEqual(0.98);

    const { ID, rainfall, mean, obs_lower, obs_upper } = await readColumns(at("swiss.csv"));
    expect(ID).toEqual((await readColumns(data("swiss/test.csv"))).ID);
    expectClose(scores.rmse, Math.hypot(...rainfall.map((y, i) => y - mean[i])) / Math.sqrt(367), 1e-12);
    expectClose(scores.coverage, rainfall.filter((y, i) => obs_lower[i] <= y && y <= obs_upper[i]).length / 367, 1e-12);
  });
});

describeWith("shared", "Norwegian rainfall", () => {
  const land = data("norway/land.geojson");

  test("is mapped on the grid, inside the coast, wet in the west and dry in the east", async () => {
    const model = [
      "--value",
      "precipitation",
      "--covariates",
      "altitude",
      "--engine",
      "laplace",
      "--no-loo",
      "--no-mesh-check",
    ];
    await runJson(
      "fit",
      data("norway/stations.csv"),
      ...model,
      "--boundary",
      land,
      "--map-at",
      data("norway/grid.csv"),
      "--out",
      at("norway"),
    );
    const where = ["--at", data("norway/grid.csv"), "--boundary", land];
    const summary = await runJson("predict", at("norway"), ...where, "--draws", "20", "--out", at("norway.csv"));
    expect(summary).toMatchObject({ sites: 8525, outside: 0, missing: 0, grid: { cellWidth: 5, cellHeight: 5 } });
    expect(summary.predicted).toBeGreaterThan(0.99 * 8525);
    expect(summary.checks.filter(({ severity }: { severity: string }) => severity === "warning")).toEqual([]);

    const { x, y, mean } = await readColumns(at("norway.csv"));
    const near = (east: number, north: number): number => mean[x.findIndex((_, i) => x[i] === east && y[i] === north)];
    expect(near(0, 6760)).toBeGreaterThan(2);
    expect(near(300, 6760)).toBeLessThan(1);
    expect(readFileSync(at("norway/report.html"), "utf8")).toContain("precipitation");
  });

  test("in degrees gives the fit and the predictions that UTM gives", async () => {
    const quick = ["--field", "exact", "--engine", "laplace", "--no-loo", "--no-report"];
    const both = [
      ["stations.csv", "precipitation", "altitude"],
      ["stations-lonlat.csv", "precipitation_mm", "altitude_m"],
    ].map(async ([name, value, altitude]) => {
      const [table, out] = [data(`norway/${name}`), at(value)];
      const summary = await runJson("fit", table, "--value", value, "--covariates", altitude, ...quick, "--out", out);
      await runJson("predict", out, "--at", table, "--draws", "1", "--out", `${out}.csv`);
      return {
        ...summary.parameters,
        slope: summary.coefficients[altitude].mean,
        ...(await readColumns(`${out}.csv`)),
      };
    });
    const [utm, degrees] = await Promise.all(both);
    expectClose([degrees.range.map, degrees.ratio.map, degrees.slope], [utm.range.map, utm.ratio.map, utm.slope], 0.01);
    expectClose([degrees.sigma.map, degrees.noise.map], [1000 * utm.sigma.map, 1000 * utm.noise.map], 0.01);
    expectClose(
      degrees.mean,
      utm.mean.map((metres: number) => 1000 * metres),
      0.01,
    );
    // At 8.6°E and 60.7°N, grid north of zone 33 lies (15 − 8.6) sin 60.7° = 5.6° west of true north.
    expect(Math.abs(((utm.azimuth.map - degrees.azimuth.map + 270) % 180) - 90 - 5.6)).toBeLessThan(1);
  });
});

describeWith(["shared", "gdalinfo", "gdallocationinfo"], "zinc by the Meuse", () => {
  const table = data("meuse/grid.csv");
  const info = (path: string) => JSON.parse(execFileSync("gdalinfo", ["-json", path], { encoding: "utf8" }));
  let expected: Record<string, number[]>;
  function valuesOf(path: string): number[] {
    const input = expected.x.map((x, i) => `${x} ${expected.y[i]}\n`).join("");
    return execFileSync("gdallocationinfo", ["-valonly", "-geoloc", path], { input, encoding: "utf8" })
      .trim()
      .split("\n")
      .map(Number);
  }
  const predict = (...flags: string[]) => runJson("predict", at("meuse"), "--draws", "10", "--exceed", "500", ...flags);

  beforeAll(async () => {
    const model =
      "--value zinc --covariates dist --factors ffreq --transform log --crs EPSG:28992 --engine laplace --max-edge 120 --no-mesh-check";
    await runJson(
      "fit",
      data("meuse/samples.csv"),
      ...model.split(" "),
      "--no-loo",
      "--no-report",
      "--out",
      at("meuse"),
    );
    await predict("--at", table, "--out", at("zinc.csv"));
    expected = await readColumns(at("zinc.csv"));
  });

  test("GDAL reads the GeoTIFF's origin, reference system and values", async () => {
    await predict("--at", table, "--out", at("zinc.tif"));
    const { size, geoTransform, coordinateSystem } = info(at("zinc.tif"));
    expect(size).toEqual([78, 104]);
    expect(geoTransform).toEqual([178440, 40, 0, 333760, 0, -40]);
    expect(coordinateSystem.wkt).toMatch(/ID\["EPSG",28992\]\]$/);
    expectClose(valuesOf(at("zinc.tif")), expected.mean, 1e-6);
    expectClose(valuesOf(at("zinc_sd.tif")), expected.sd, 1e-6);
    expectClose(valuesOf(at("zinc_exceed_500.tif")), expected.exceed_500, 1e-6, 1e-6);
  });

  test("covariates from GeoTIFFs give the map that the table gives", async () => {
    const { grid, cells } = gridFromPoints(Float64Array.from(expected.x.flatMap((x, i) => [x, expected.y[i]])))!;
    for (const name of ["dist", "ffreq"]) {
      const values = new Float64Array(grid.columns * grid.rows).fill(NaN);
      cells.forEach((cell, i) => (values[cell] = expected[name][i]));
      await writeAtomic(at(`${name}.tif`), await formatGeoTiff({ grid, values, crs: "EPSG:28992" }));
    }
    const ring = [
      [178440, 329600],
      [181560, 329600],
      [181560, 333760],
      [178440, 333760],
    ];
    await writeAtomic(at("box.geojson"), JSON.stringify({ type: "Polygon", coordinates: [ring] }));
    const rasters = ["dist", "ffreq"].flatMap((name) => ["--raster", `${name}=${at(`${name}.tif`)}`]);
    const summary = await predict(
      "--grid",
      "--cell",
      "40",
      "--boundary",
      at("box.geojson"),
      ...rasters,
      "--out",
      at("own.tif"),
    );
    expect(summary).toMatchObject({ fieldOnly: false, predicted: 3103 });
    expectClose(valuesOf(at("own.tif")), expected.mean, 1e-6);
  });
});
