import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { isInputError } from "@anisofield/core";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { beforeAll, describe, expect, test } from "vitest";
import { describeWith, scratchFolder } from "#testing";
import { readBoundary, readTable, toObservations } from "../src";
import { readTableFile, readWholeFile } from "../src/node";
import { observe, refused, workbook } from "./helpers";

const seeded = { seed: 12, numRuns: 100 };
const CSV = "x,y,v,soil\n500100.5,5200200,1.25,Löss\n500300,5200400.25,,clay\n500500,5200100,-3,sand\n";
const CLEAN = [
  [500100.5, 5200200, 500500, 5200100],
  [1.25, -3],
];
const numbers = async (data: Uint8Array | string): Promise<number[][]> => {
  const { points, values } = await observe(data);
  return [[...points], [...values]];
};

async function expectCutsRefused(bytes: Uint8Array): Promise<void> {
  const cut = fc.integer({ min: 16, max: bytes.length - 1 });
  const property = fc.asyncProperty(cut, async (end) => {
    expect((await refused(readTable(bytes.slice(0, end)))).problem).toMatch(/truncated/);
  });
  await fc.assert(property, seeded);
}

/** A changed byte gives a refusal or a table. Where the format has checksums, that is the right table. */
async function expectDamageHandled(bytes: Uint8Array, checked: boolean, pack = (b: Uint8Array) => b): Promise<void> {
  const places = [...bytes.keys()].filter((i) => bytes[i] !== 0 || bytes.length < 5000);
  const property = fc.asyncProperty(fc.constantFrom(...places), fc.integer({ min: 1, max: 255 }), async (at, mask) => {
    const outcome = await numbers(pack(Uint8Array.from(bytes, (byte, i) => (i === at ? byte ^ mask : byte)))).catch(
      (e: Error) => e,
    );
    if (outcome instanceof Error) expect(isInputError(outcome), outcome.stack).toBe(true);
    else if (checked) expect(outcome).toEqual(CLEAN);
    else expect(outcome.flat().every(Number.isFinite)).toBe(true);
  });
  await fc.assert(property, seeded);
}

describe.each([
  ["gzip", new Uint8Array(gzipSync(CSV))],
  ["a zipped table", zipSync({ "data.csv": strToU8(CSV), "README.txt": strToU8("Hello") }, { level: 0 })],
  [
    "a workbook",
    workbook({
      A: [
        ["x", "y", "v"],
        [500100.5, 5200200, 1.25],
        [500500, 5200100, -3],
      ],
    }),
  ],
])("%s", (_, bytes) => {
  test("gives the plain file's result", async () => expect(await numbers(bytes)).toEqual(CLEAN));
  test("is refused when cut short", () => expectCutsRefused(bytes));
  test("never gives other numbers when damaged", () => expectDamageHandled(bytes, true));
});

test("the limits hold after unpacking", async () => {
  const member = gzipSync(Buffer.alloc(10_000_000));
  expect((await refused(readTable(Buffer.concat(new Array(60).fill(member))))).code).toBe("too-large");
  expect((await refused(readTable(gzipSync(CSV), { maxRows: 2 }))).code).toBe("too-large");
});

describe("GSLIB", () => {
  test("any table comes back exactly", async () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
    const rows = fc.array(fc.tuple(number, number, number), { minLength: 1, maxLength: 6 });
    const [title, end] = [fc.constantFrom("Survey, 1998", "", "2 3"), fc.constantFrom("\n", "\r\n")];
    const property = fc.asyncProperty(rows, title, fc.constantFrom("3", " 3  50 50 1"), end, async (data, t, n, e) => {
      const head = [t, n, "Xlocation", "Y location   m", "Cd in ppm"];
      const table = await readTable([...head, ...data.map((row) => ` ${row.join("  ")}`)].join(e));
      expect(table.columns).toEqual(["Xlocation", "Y location", "Cd in ppm"]);
      const { points, values } = await toObservations(table, { value: "Cd in ppm" });
      expect([[...points], [...values]]).toEqual([data.flatMap(([x, y]) => [x, y]), data.map((row) => row[2])]);
    });
    await fc.assert(property, seeded);
  });

  test("a file that is cut short is refused", async () => {
    expect((await refused(readTable("Survey\n3\nx\ny"))).problem).toContain("ends before its data");
    expect((await refused(readTable("Survey\n3\nx\ny\nv\n1 2 3\n4 5"))).problem).toContain("row 7 has 2 cells");
  });

  test("a table below a title and a number is not taken for it", async () => {
    expect(await numbers(`Survey\n2\n${CSV}`)).toEqual(CLEAN);
    expect(await numbers(`Survey\n2020\n${CSV}`)).toEqual(CLEAN);
  });
});

test.each<[string | Uint8Array, RegExp]>([
  ['<?xml version="1.0"?>\n<kml xmlns="k"><Document>', /KML.*\n.*ogr2ogr converted.gpkg 'my file'/],
  ['<gpx version="1.1"><wpt', /GPX.*\n.*waypoints/],
  ["CDF\x01\0\0\0\0", /netCDF.*\n.*ogr2ogr/],
  ["PAR1\x15\x04", /Parquet/],
  [gzipSync("X\n\0\0\0\x03"), /\.rds.*\n.*readRDS\("my file"\)/],
  [gzipSync("RDX3\nX\n"), /get\(load\("my file"\)\), "points.csv"\)/],
  ["ncols 2\nnrows 1\nxllcorner 0\n1 2\n", /ASCII grid.*\n.*--raster/],
  [zipSync({ "content.xml": strToU8("<a/>") }), /\.ods.*\n.*soffice/],
  [zipSync({ "doc.kml": strToU8("<kml/>") }), /KMZ/],
])("a known format is refused by name: %#", async (data, message) => {
  const bytes = typeof data === "string" ? Buffer.from(data, "latin1") : data;
  expect((await refused(readTable(bytes, { source: "my file" }))).message).toMatch(message);
});

describeWith("ogr2ogr", "files written by GDAL", () => {
  const folder = scratchFolder();
  const at = (name: string): string => join(folder, name);
  const bytes = (name: string): Uint8Array => new Uint8Array(readFileSync(at(name)));
  const ogr = (line: string): void => void execFileSync("ogr2ogr", line.split(" "), { cwd: folder, stdio: "pipe" });
  const zipped = (changed: Record<string, Uint8Array> = {}, parts = ["shp", "dbf", "prj"]): Uint8Array =>
    zipSync(Object.fromEntries(parts.map((part) => [`p.${part}`, changed[part] ?? bytes(`p.${part}`)])));
  const RINGS = "[[[0,0],[9,0],[9,9],[0,0]],[[5,1],[8,4],[8,1],[5,1]]]";

  beforeAll(() => {
    writeFileSync(at("p.csv"), CSV);
    writeFileSync(at("b.json"), `{"type":"MultiPolygon","coordinates":[${RINGS}]}`);
    const points =
      "p.csv -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y -oo KEEP_GEOM_COLUMNS=NO -oo AUTODETECT_TYPE=YES";
    ogr("p.gpkg b.json -nln outline -dim XYZM");
    ogr(`-update p.gpkg ${points} -a_srs EPSG:32632 -dim XYZ`);
    ogr(`p.shp ${points} -a_srs EPSG:32632 -dim XYZ`);
    ogr("b.shp b.json");
  }, 60_000);

  test.each(["p.gpkg", "p.shp"])("%s has the points, their columns and their system", async (name) => {
    const read = await toObservations(await readTableFile(at(name)), { value: "v", covariates: ["soil"] });
    expect([[...read.points], [...read.values]]).toEqual(CLEAN);
    expect([read.covariates![0].values, read.frame.unit]).toEqual([["Löss", "sand"], "m"]);
    expect(read.frame.crs).toMatch(/32632|UTM_Zone_32N/);
    expect((await refused(readTableFile(at(name), { maxRows: 2 }))).code).toBe("too-large");
  });

  test("a GeoPackage's polygons are a boundary, if only one layer has any", async () => {
    expect(await readBoundary(bytes("p.gpkg"))).toEqual([JSON.parse(RINGS)]);
    expect((await readBoundary(await readWholeFile(at("b.shp"))))[0].length).toBe(2);
    writeFileSync(at("two.gpkg"), bytes("p.gpkg"));
    ogr("-update two.gpkg b.json -nln lakes");
    expect((await refused(readBoundary(bytes("two.gpkg")))).problem).toContain('"outline", "lakes"');
  });

  test("a GeoPackage is read in write-ahead mode, unless changes wait beside it", async () => {
    writeFileSync(at("open.gpkg"), bytes("p.gpkg").fill(2, 18, 20));
    expect((await readTableFile(at("open.gpkg"))).rows.length).toBe(3);
    writeFileSync(at("open.gpkg-wal"), "changes");
    expect((await refused(readTableFile(at("open.gpkg")))).problem).toContain("open in another program");
  });

  test("a shapefile without a .prj file is planar, and its deleted records stay out", async () => {
    const dbf = bytes("p.dbf");
    dbf[dbf[8] + 256 * dbf[9]] = "*".charCodeAt(0);
    const { values, frame } = await observe(zipped({ dbf }, ["shp", "dbf"]));
    expect([[...values], frame.crs]).toEqual([[-3], null]);
  });

  test("a part of a shapefile, and polygons for points, are refused by name", async () => {
    for (const part of [bytes("p.dbf"), bytes("p.shp"), zipped({}, ["shp"])]) {
      expect((await refused(readTable(part))).problem).toContain("shapefile");
    }
    expect((await refused(readTableFile(at("b.shp")))).remedy).toContain("--boundary");
  });

  test("a GeoPackage that is cut short is refused", () => expectCutsRefused(bytes("p.gpkg")));
  test("a damaged GeoPackage causes no crash", () => expectDamageHandled(bytes("p.gpkg"), false));

  test.each(["shp", "dbf"])("a cut or damaged .%s file causes no crash", async (part) => {
    const whole = bytes(`p.${part}`);
    for (let end = 0; end < whole.length - 1; end += 7) {
      expect((await refused(readTable(zipped({ [part]: whole.slice(0, end) })))).problem).toContain("truncated");
    }
    await expectDamageHandled(whole, false, (changed) => zipped({ [part]: changed }));
  });
});
