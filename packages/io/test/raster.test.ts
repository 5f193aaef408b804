import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { describeWith, expectClose, readShared, scratchFolder } from "#testing";
import { formatGeoTiff, formatPng, gridFromPoints, readGeoTiff, readTable, sampleRaster, toSites } from "../src";
import { refused } from "./helpers";

const grid = { west: 10, north: 60, cellWidth: 0.5, cellHeight: 0.25, columns: 3, rows: 2 };
const values = Float64Array.of(1.5, -2, NaN, 4, 5, 6);

describe("grids", () => {
  test("a lattice with gaps is recognized at any scale, from rounded coordinates", () => {
    const cells = fc.uniqueArray(fc.integer({ min: 0, max: 69 }), { maxLength: 60 });
    fc.assert(
      fc.property(cells, fc.constantFrom(1e-9, 1, 1e9), (some, scale) => {
        const chosen = [...new Set([...some, 0, 11, 69])];
        const centres = chosen.flatMap((cell) => [
          500 + ((cell % 10) + 0.5) / 3,
          70 - (Math.floor(cell / 10) + 0.5) / 7,
        ]);
        const found = gridFromPoints(Float64Array.from(centres, (value) => scale * Number(value.toFixed(4))))!;
        expect([found.grid.columns, found.grid.rows, ...found.cells]).toEqual([10, 7, ...chosen]);
        expectClose([found.grid.west, found.grid.north], [500 * scale, 70 * scale], 1e-5);
      }),
    );
  });

  test("scattered or repeated points are no grid", () => {
    expect(gridFromPoints(Float64Array.of(0, 0, 1, 1, 2.4, 2))).toBeUndefined();
    expect(gridFromPoints(Float64Array.of(0, 0, 1, 1, 700, 900))).toBeUndefined();
    expect(gridFromPoints(Float64Array.of(0, 0, 1, 1, 1, 1))).toBeUndefined();
  });

  test("a single row has square cells, and a missing point has no cell", () => {
    expect(gridFromPoints(Float64Array.of(0, 5, NaN, 5, 2, 5))).toEqual({
      grid: { west: -1, north: 6, cellWidth: 2, cellHeight: 2, columns: 2, rows: 1 },
      cells: Int32Array.of(0, -1, 1),
    });
  });

  test("a point takes the value of its cell, and NaN outside", () => {
    const points = Float64Array.of(10.1, 59.9, 10.6, 59.6, 11.5, 59.5, 9.9, 59.9, 10.1, 60.1, NaN, 60);
    expect([...sampleRaster({ grid, values }, points)]).toEqual([1.5, 5, 6, NaN, NaN, NaN]);
    const pacific = { grid: { ...grid, west: 200 }, values, crs: "EPSG:4326" };
    expect(sampleRaster(pacific, Float64Array.of(-159.9, 59.9))[0]).toBe(1.5);
  });

  test.each([null, "EPSG:4326", "EPSG:28992", "+proj=utm +zone=33 +ellps=GRS80 +units=km"])(
    "a GeoTIFF in %s is read back as it was written",
    async (crs) => expect(await readGeoTiff(await formatGeoTiff({ grid, values, crs }))).toEqual({ grid, values, crs }),
  );

  test("a truncated or foreign raster is refused", async () => {
    const bytes = await formatGeoTiff({ grid, values });
    expect((await refused(readGeoTiff(bytes.slice(0, 20)))).problem).toContain("truncated");
    expect((await refused(readGeoTiff(Buffer.from("x,y")))).problem).toContain("not a TIFF");
  });
});

describeWith("shared", "the prediction grids", () => {
  test.each([
    ["meuse", { west: 178440, north: 333760, cellWidth: 40, cellHeight: 40, columns: 78, rows: 104 }],
    ["norway", { cellWidth: 5, cellHeight: 5 }],
  ])("%s is a lattice", async (name, expected) => {
    const frame = { x: "x", y: "y", unit: null, crs: null, projection: null };
    const { points } = await toSites(await readTable(readShared(`data/${name}/grid.csv`)), { frame });
    expect(gridFromPoints(points)?.grid).toMatchObject(expected);
  });
});

describeWith(["gdalinfo", "gdal_translate", "gdalsrsinfo"], "against GDAL", () => {
  const folder = scratchFolder();
  const [ours, theirs] = [join(folder, "ours.tif"), join(folder, "theirs.tif")];
  const run = (program: string, ...options: string[]): string => String(execFileSync(program, options));
  const translate = (options: string): Buffer => {
    run("gdal_translate", "-q", ...options.split(" "), ours, theirs);
    return readFileSync(theirs);
  };

  test.each([
    [null, /^$/],
    ["EPSG:28992", /ID\["EPSG",28992\]\]$/],
    ["EPSG:4326", /^GEOGCRS.*ID\["EPSG",4326\]\]$/s],
  ])("the origin, no-data value and system %s are read", async (crs, wkt) => {
    writeFileSync(ours, await formatGeoTiff({ grid, values, crs }));
    const info = JSON.parse(run("gdalinfo", "-json", "-mm", ours));
    expect(info.geoTransform).toEqual([10, 0.5, 0, 60, 0, -0.25]);
    expect(info.bands).toMatchObject([{ type: "Float32", noDataValue: "NaN", computedMin: -2, computedMax: 6 }]);
    expect(info.coordinateSystem?.wkt ?? "").toMatch(wkt);
  });

  test.each([
    "+proj=tmerc +lat_0=0 +lon_0=15 +k=0.9996 +x_0=500000 +y_0=0 +ellps=GRS80 +units=km",
    "+proj=stere +lat_0=61 +lon_0=9 +k=1 +x_0=0 +y_0=0 +ellps=WGS84 +units=km",
    "+proj=longlat +ellps=bessel",
  ])("the system %s is read, given as such or as WKT", async (projString) => {
    for (const crs of [projString, run("gdalsrsinfo", "-o", "wkt1", projString)]) {
      writeFileSync(ours, await formatGeoTiff({ grid, values, crs }));
      expect(run("gdalsrsinfo", "-o", "proj4", ours)).toContain(projString);
    }
  });

  test.each([
    "-co COMPRESS=LZW -co TILED=YES",
    "-co COMPRESS=DEFLATE -co PREDICTOR=3 -co BIGTIFF=YES",
    "-ot Float64 -co ENDIANNESS=BIG -mo AREA_OR_POINT=Point",
  ])("what it writes with %s is read", async (options) => {
    writeFileSync(ours, await formatGeoTiff({ grid, values, crs: "EPSG:25833" }));
    expect(await readGeoTiff(translate(options))).toEqual({ grid, values, crs: "EPSG:25833" });
  });

  test("scaled integers, a no-data code and rows from the south are read; several bands are refused", async () => {
    writeFileSync(ours, await formatGeoTiff({ grid, values: [1, 2, -9999, 4, 5, 6] }));
    const bytes = translate("-ot Int16 -a_nodata -9999 -a_scale 0.5 -a_offset 10 -a_ullr 10 59.5 11.5 60");
    expect(await readGeoTiff(bytes)).toEqual({ grid, values: Float64Array.of(12, 12.5, 13, 10.5, 11, NaN), crs: null });
    expect((await refused(readGeoTiff(bytes.subarray(0, -2)))).problem).toContain("truncated");
    expect((await refused(readGeoTiff(translate("-b 1 -b 1")))).problem).toContain("2 bands");
  });

  test("a PNG has its pixels in order", async () => {
    const path = join(folder, "map.png");
    writeFileSync(path, await formatPng({ width: 2, height: 1, rgba: Uint8ClampedArray.of(1, 2, 3, 4, 5, 6, 7, 8) }));
    const { size, bands } = JSON.parse(run("gdalinfo", "-json", "-mm", path));
    expect([size, bands.map((band: { computedMax: number }) => band.computedMax)]).toEqual([
      [2, 1],
      [5, 6, 7, 8],
    ]);
  });
});
