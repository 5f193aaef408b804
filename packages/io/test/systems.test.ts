import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import fc from "fast-check";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import type { Frame, Points } from "@anisofield/core";
import { describeWith, scratchFolder } from "#testing";
import { formatGeoJson, formatGeoTiff, readBoundary, reproject } from "../src";
import { resolveCrs } from "../src/geo/crs";
import { observe, refused } from "./helpers";

type Place = readonly [code: number, longitude: number, latitude: number];

// prettier-ignore
const PLACES: readonly Place[] = [
  [31370, 4.5, 50.7], [3812, 4.5, 50.7], [31467, 9, 50], [31468, 12, 49], [25832, 9, 51], [23030, -3.7, 40.4],
  [25830, -3.7, 40.4], [3003, 11, 44], [3004, 15, 41], [23700, 19, 47], [2100, 23, 38], [3413, -40, 72],
  [3995, 20, 80], [3031, 100, -75], [5041, 30, 87], [2048, 18.6, -33.9], [27200, 174.8, -41.2], [2193, 174.8, -41.2],
  [28992, 5.7, 51], [27700, -1.5, 53], [29903, -7, 53], [2056, 8, 47], [21781, 8, 47], [31287, 14, 47.5],
  [5514, 15, 50], [2154, 2, 47], [27572, 2, 47], [3035, 10, 52], [3067, 25, 62], [2180, 19, 52], [3763, -8, 40],
  [3857, 10, 60], [3395, 10, 60], [6933, 10, 60], [4087, 10, 60], [32633, 15, 60], [2263, -73.9, 40.7],
  [5070, -100, 40], [26717, -81, 35], [3375, 102, 4], [2039, 35, 32], [21037, 37, -1], [28355, 147, -37],
  [5880, -50, -15], [4314, 9, 50], [4230, -3.7, 40.4],
];

const planar = (crs: string): Frame => ({ x: "x", y: "y", unit: null, crs, projection: null });
const farthest = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  Math.max(
    ...Array.from({ length: b.length / 2 }, (_, i) => Math.hypot(a[2 * i] - b[2 * i], a[2 * i + 1] - b[2 * i + 1])),
  );
function metresApart(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const scale = (value: number, k: number): number => 111_200 * value * (k % 2 ? 1 : Math.cos((b[1] * Math.PI) / 180));
  return farthest(Array.from(a, scale), Array.from(b, scale));
}
const corners = async (zip: Uint8Array, frame?: Frame): Promise<number[]> =>
  (await readBoundary(zip, { frame })).flat(3);

async function run(program: string, words: string[], input = ""): Promise<string> {
  const running = promisify(execFile)(program, words);
  running.child.stdin?.end(input || undefined);
  return (await running).stdout;
}

async function gdalTransform(points: ArrayLike<number>, words: string[]): Promise<Points> {
  const lines = Array.from(points, (value, k) => `${value}${k % 2 ? "\n" : " "}`).join("");
  return Float64Array.from((await run("gdaltransform", ["-output_xy", ...words], lines)).trim().split(/\s+/), Number);
}

describeWith(["ogr2ogr", "gdaltransform", "gdalsrsinfo"], "against GDAL", () => {
  const folder = scratchFolder();
  /** Clockwise, as a shapefile keeps it. */
  const triangle = ([, x, y]: Place): number[] => [x, y, x, y + 0.1, x + 0.1, y, x, y];
  const placeOf = (code: number): Place => PLACES.find(([each]) => each === code)!;

  /** One run of ogr2ogr converts each triangle into its system and writes it with a .prj file. */
  async function writeShapefiles(name: string, places: readonly Place[]): Promise<Uint8Array[]> {
    const layers = places.map((place) => {
      const ring = triangle(place).map((value, k) => `${value}${k % 2 ? "," : " "}`);
      const file = join(folder, `${place[0]}.csv`);
      writeFileSync(file, `id,WKT\n1,"POLYGON((${ring.join("").slice(0, -1)}))"\n`);
      const layer = `<OGRVRTLayer name="${place[0]}"><SrcDataSource>${file}</SrcDataSource></OGRVRTLayer>`;
      return `<OGRVRTWarpedLayer>${layer}<SrcSRS>EPSG:4326</SrcSRS><TargetSRS>EPSG:${place[0]}</TargetSRS></OGRVRTWarpedLayer>`;
    });
    writeFileSync(join(folder, `${name}.vrt`), `<OGRVRTDataSource>${layers.join("")}</OGRVRTDataSource>`);
    await run("ogr2ogr", ["-f", "ESRI Shapefile", join(folder, name), join(folder, `${name}.vrt`)]);
    const read = (code: number, type: string): Uint8Array => readFileSync(join(folder, name, `${code}.${type}`));
    return places.map(([code]) => zipSync({ "a.shp": read(code, "shp"), "a.prj": read(code, "prj") }));
  }
  let written: Promise<Uint8Array[]> | undefined;
  const shapefile = async (code: number): Promise<Uint8Array> =>
    (await (written ??= writeShapefiles("all", PLACES)))[PLACES.indexOf(placeOf(code))];

  test.each(PLACES)("a .prj of EPSG:%d moves nothing in that system, and lands on its degrees", async (...place) => {
    const zip = await shapefile(place[0]);
    expect(await corners(zip, planar(`EPSG:${place[0]}`))).toEqual(await corners(zip));
    // GDAL picks a datum's shift by region, or from a grid file, and the table has one for each system.
    const metres = metresApart(await corners(zip, planar("EPSG:4326")), triangle(place));
    expect(metres).toBeLessThan(place[0] === 26717 ? 20 : 10);
  });

  test.each([
    [28992, 31370],
    [31467, 25832],
    [23030, 25830],
    [3413, 3995],
    [27200, 2193],
    [31467, 31468],
  ])("a boundary in EPSG:%d lands on data in EPSG:%d where gdaltransform puts it", async (from, to) => {
    const zip = await shapefile(from);
    const expected = await gdalTransform(await corners(zip), ["-s_srs", `EPSG:${from}`, "-t_srs", `EPSG:${to}`]);
    const oneDatum = [3995, 31468].includes(to);
    expect(farthest(await corners(zip, planar(`EPSG:${to}`)), expected)).toBeLessThan(oneDatum ? 0.01 : 10);
  });

  test.each([
    "+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel",
    "+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel +towgs84=612.4,77,440.2,-0.054,0.057,-2.797,2.55",
  ])("a .prj moves nothing when the fit spells its system as %s", async (crs) => {
    const zip = await shapefile(31467);
    expect(await corners(zip, planar(crs))).toEqual(await corners(zip));
  });

  test("a projection that would come out wrong is refused by name", async () => {
    const [belgian, czech] = await writeShapefiles("odd", [
      [31300, 4.5, 50.7],
      [5513, 15, 50],
    ]);
    expect((await refused(corners(belgian, planar("EPSG:31370")))).message).toMatch(/2SP_Belgium.*\n.*ogr2ogr/);
    expect((await refused(corners(czech, planar("EPSG:5514")))).problem).toContain("Krovak");
  });

  test.each(["wkt1", "wkt2"])("%s of a system with no code is read as GDAL reads it", async (form) => {
    const custom =
      "+proj=lcc +lat_1=49 +lat_2=52 +lat_0=48 +lon_0=7 +x_0=1000 +units=ft +ellps=intl +towgs84=-87,-98,-121,1,2,3,4";
    const wkt = await run("gdalsrsinfo", ["-o", form, custom]);
    const expected = await gdalTransform([9, 50], ["-s_srs", "EPSG:4326", "-t_srs", custom]);
    expect(farthest(await reproject(Float64Array.of(9, 50), { from: "EPSG:4326", to: wkt }), expected)).toBeLessThan(
      0.03,
    );
  });

  test("files that are written keep the datum", async () => {
    // On the Potsdam datum, 9°E, 50°N is 140 m from where it is on WGS 84.
    const expected = await gdalTransform([9, 50], ["-s_srs", "EPSG:4314", "-t_srs", "EPSG:4326"]);
    const plane = (await observe("x,y,v\n9,50,1\n", { crs: "EPSG:4314" })).frame!.projection!;
    const custom = GAUSS_KRUEGER.replace("3500000", "0").replace('Origin",0', 'Origin",50');
    for (const crs of [plane, custom]) {
      const grid = { west: 0, north: 0, cellWidth: 1, cellHeight: 1, columns: 1, rows: 1 };
      writeFileSync(join(folder, "a.tif"), await formatGeoTiff({ grid, values: [1], crs }));
      const corner = await gdalTransform([0, 0], ["-t_srs", "EPSG:4326", join(folder, "a.tif")]);
      const { features } = JSON.parse(await formatGeoJson({ points: Float64Array.of(0, 0), columns: [], crs }));
      expect(metresApart(corner, expected)).toBeLessThan(5);
      expect(metresApart(features[0].geometry.coordinates, expected)).toBeLessThan(5);
    }
  });
});

const GAUSS_KRUEGER =
  'PROJCS["Mine",GEOGCS["GCS",DATUM["D_Deutsches_Hauptdreiecksnetz",SPHEROID["Bessel",6377397.155,299.1528128]],' +
  'PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],PROJECTION["Gauss_Kruger"],PARAMETER["False_Easting",3500000],' +
  'PARAMETER["Central_Meridian",9],PARAMETER["Scale_Factor",1],PARAMETER["Latitude_Of_Origin",0],UNIT["Meter",1]]';

describe("well-known text", () => {
  test("is recognized by its datum and parameters, under any title", async () => {
    expect((await resolveCrs(GAUSS_KRUEGER)).name).toBe("EPSG:31467");
  });

  test("with an unknown datum is placed in its own grid only", async () => {
    const crs = GAUSS_KRUEGER.replace("Deutsches_Hauptdreiecksnetz", "Town_1890");
    const ring = [3.5e6, 3.6e6, 3.55e6].map((x, i) => [x, 5.5e6 + 1e4 * i * i]);
    const text = JSON.stringify({ type: "Polygon", coordinates: [ring], crs });
    expect(await readBoundary(text, { frame: planar("EPSG:31467") })).toEqual([[ring]]);
    expect((await refused(readBoundary(text, { frame: planar("EPSG:25832") }))).problem).toContain("D_Town_1890");
  });

  test("with an unknown parameter, or cut short anywhere, is refused", async () => {
    expect((await refused(resolveCrs(GAUSS_KRUEGER.replace("Scale_Factor", "Twist")))).problem).toContain("Twist");
    const cut = fc.asyncProperty(fc.nat(GAUSS_KRUEGER.length - 1), async (length) => {
      expect((await refused(resolveCrs(GAUSS_KRUEGER.slice(0, length)))).code).toBe("invalid-crs");
    });
    await fc.assert(cut);
  });
});
