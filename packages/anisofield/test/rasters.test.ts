import { join } from "node:path";
import { readRaster } from "@anisofield/io";
import { readBytes, readRasterSideFiles } from "@anisofield/io/node";
import { compare, fit, formatPrediction, predict, type Fit, type FitOptions, type PredictOptions } from "../src/node";
import { describe, expect, test } from "vitest";
import { expectClose } from "#testing";

const file = (name: string): string => join(import.meta.dirname, "fixtures/rasters", name);
const fixed = { range: 4000, v1: 0, v2: 0, sigma: 1, noise: 0.5 };
const QUICK = { value: "zinc", field: "exact", fixed, loo: false, meshCheck: false, threads: 1 } as const;
const UTM = { covariates: ["elev"], crs: "EPSG:32632" };
const quick = (name: string, options: FitOptions = {}): Promise<Fit> => fit(file(name), { ...QUICK, ...options });
const codes = ({ summary }: { summary: { checks: readonly { code: string }[] } }): string[] =>
  summary.checks.map(({ code }) => code);

describe("covariates from rasters", () => {
  const at = async (name: string): ReturnType<typeof predict> =>
    predict(await quick("clean.csv", UTM), { at: file("at.csv"), raster: { elev: file(name) }, threads: 1 });

  test.each(["d-sparse", "d-sidecar", "d-bigendian"])("%s holds what the plain file holds", async (name) => {
    const [odd, plain] = await Promise.all(
      [file(`${name}.tif.gz`), file("d.tif.gz")].map(async (path) =>
        readRaster(await readBytes(path), { sideFiles: await readRasterSideFiles(path) }),
      ),
    );
    expect([odd.grid, odd.crs]).toEqual([plain.grid, "EPSG:31370"]);
    expect(odd.values.map((value) => +Number.isNaN(value))).toEqual(plain.values.map((value) => +Number.isNaN(value)));
    // Two of them store thousandths.
    expect(odd.values.filter((value, i) => Math.abs(value - plain.values[i]) > 0.001)).toHaveLength(0);
  });

  test.each([
    ["elev-masked.tif.gz", "elev-nodata.tif.gz"],
    ["elev.asc.gz", "elev.tif.gz"],
  ])("%s predicts as %s does", async (odd, plain) => expect((await at(odd)).mean).toEqual((await at(plain)).mean));

  test("a raster in a system of its own predicts as the plain one does, but for its resampling", async () => {
    expectClose((await at("elev-custom-crs.tif.gz")).mean, (await at("elev.tif.gz")).mean, 0.01);
  });

  test("holes stay empty, with no advice to fill them", async () => {
    const { mean, summary } = await at("elev-masked.tif.gz");
    const holes = mean.filter(Number.isNaN).length;
    expect(holes).toBeGreaterThan(0);
    expect(summary.checks.filter(({ code }) => code === "rows-dropped")).toMatchObject([
      { message: expect.stringContaining(`no value at ${holes} point`), remedy: "" },
    ]);
  });

  test("fit and compare sample a covariate that the table lacks", async () => {
    const options = { ...UTM, raster: { elev: file("elev.tif.gz") } };
    const [sampled, given] = [await quick("no-elev-column.csv", options), await quick("clean.csv", UTM)];
    expect(sampled.data.covariates).toEqual(given.data.covariates);
    expect(sampled.summary.coefficients).toEqual(given.summary.coefficients);
    const settings = { ...QUICK, ...options, fixed: undefined, loo: undefined, engine: "laplace" };
    const { fits } = await compare(file("no-elev-column.csv"), { ...settings, models: ["pc", "isotropic"] });
    expect(Object.values(fits).map(({ data }) => data.covariates)).toEqual([
      given.data.covariates,
      given.data.covariates,
    ]);
  });

  test("a fit drops the rows in holes, takes codes as levels, and keeps rows and cells aligned", async () => {
    const grid = { west: 0, north: 60.5, cellWidth: 0.5, cellHeight: 1, columns: 4, rows: 1 };
    const raster = { soil: { grid, values: Float64Array.of(7, 8, NaN, 7), crs: "EPSG:4326" } };
    // Half of the points lie on the west edge of their cell.
    const rows = Array.from({ length: 16 }, (_, i) => ({
      lon: (i % 8) / 4,
      lat: 60 + i / 50,
      zinc: i === 0 ? null : i % 5,
    }));
    const { data, summary } = await fit(rows, { ...QUICK, factors: ["soil"], raster });
    expect(data.covariates[0].values.join("")).toBe("78877778877");
    expect(summary.checks.find(({ code }) => code === "rows-dropped")?.message).toContain("no value at 4 rows");
  });

  test("a column goes before a raster, and a raster that is not used is named", async () => {
    const raster = { elev: file("d.tif.gz") };
    const fitted = await quick("clean.csv", { ...UTM, raster });
    expect(fitted.data.covariates).toEqual((await quick("clean.csv", UTM)).data.covariates);
    expect(codes(fitted)).toContain("raster-unused");
    expect(codes(await quick("clean.csv", { raster }))).toContain("raster-unused");
  });
});

describe("the output", () => {
  const map = async (options: PredictOptions, crs?: string): ReturnType<typeof predict> =>
    predict(await quick("clean.csv", { crs }), { cell: 4000, threads: 1, ...options });

  test.each(["geotiff", "geojson"] as const)(
    "as %s, labelled later, is that of a fit that had the system",
    async (format) => {
      const [late, early] = [
        await map({ format, crs: "EPSG:32632" }),
        await map({ format, crs: "32632" }, "EPSG:32632"),
      ];
      expect(await formatPrediction(late, { format })).toEqual(await formatPrediction(early, { format }));
      expect(codes(late)).not.toContain("no-crs");
      expect(codes(await map({ format }))).toContain("no-crs");
    },
  );

  test("a system that cannot be the fit's is refused", async () => {
    await expect(map({ crs: "EPSG:32633" }, "EPSG:32632")).rejects.toThrow("only labels");
    await expect(map({ crs: "EPSG:4326" })).rejects.toThrow("too large for degrees");
  });

  test("layers choose the files and the columns, and the bands are named", async () => {
    const prediction = await map({ layers: ["exceed_5", "sd"], exceed: 5 });
    const files = await formatPrediction(prediction, { format: "geotiff" });
    expect(files.map(({ layer }) => layer)).toEqual([null, "exceed_5"]);
    const first = files[0].content as Uint8Array;
    expect(Buffer.from(first).includes('role="description">sd<')).toBe(true);
    expectClose((await readRaster(first)).values.filter(Number.isFinite), prediction.sd, 1e-6);
    const [{ content }] = await formatPrediction(prediction, { format: "csv" });
    expect(String(Buffer.from(content)).split("\n")[0]).toBe("x,y,sd,exceed_5");
    await expect(map({ layers: ["median"] })).rejects.toThrow(/no layer "median"[^]*mean, sd, lower/);
  });
});
