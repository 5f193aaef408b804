import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readRaster } from "../src";
import { refused } from "./helpers";

const HEADER = "ncols 2\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 5\n";
const read = (text: string, sideFiles = {}): ReturnType<typeof readRaster> =>
  readRaster(Buffer.from(text), { source: "g.asc", sideFiles });

const grids = fc
  .record({
    columns: fc.integer({ min: 1, max: 6 }),
    rows: fc.integer({ min: 1, max: 6 }),
    west: fc.integer({ min: -1e6, max: 1e6 }),
    north: fc.integer({ min: -1e6, max: 1e6 }),
    size: fc.constantFrom(0.25, 1, 30),
    cells: fc.array(fc.option(fc.double({ min: -9000, max: 1e12, noNaN: true }), { nil: NaN }), {
      minLength: 36,
      maxLength: 36,
    }),
    hole: fc.constantFrom("-9999", "-3.4028234663852886e+38", "nan", "NA"),
    centred: fc.boolean(),
    capitals: fc.boolean(),
    commas: fc.boolean(),
    gap: fc.constantFrom(" ", "\t", "   ", "\n"),
    end: fc.constantFrom("\n", "\r\n", "\r"),
    encoding: fc.constantFrom("utf8", "utf16le"),
    mark: fc.constantFrom("", "\ufeff"),
  })
  .map(({ columns, rows, west, north, size, cells, hole, centred, capitals, commas, gap, end, encoding, mark }) => {
    const values = Float64Array.from(cells.slice(0, columns * rows), (value) => value + 0);
    const [anchor, shift] = centred ? ["center", size / 2] : ["corner", 0];
    const header = [
      ...[`ncols ${columns}`, `nrows ${rows}`, `xll${anchor} ${west + shift}`],
      ...[`yll${anchor} ${north - rows * size + shift}`, `cellsize ${size}`, `NODATA_value ${hole}`],
    ];
    const body = Array.from(
      values,
      (value, i) => `${Number.isNaN(value) ? hole : value}${(i + 1) % columns ? gap : end}`,
    );
    const plain = mark + header.join(end) + end + body.join("");
    const text = (capitals ? plain.toUpperCase() : plain).replaceAll(".", commas ? "," : ".");
    const grid = { west, north, cellWidth: size, cellHeight: size, columns, rows };
    return { text, bytes: Buffer.from(text, encoding), raster: { grid, values, crs: null } };
  });

test("a grid is read back in any dialect, gzipped or not", () =>
  fc.assert(
    fc.asyncProperty(grids, fc.boolean(), async ({ bytes, raster }, packed) => {
      expect(await readRaster(packed ? gzipSync(bytes) : bytes)).toEqual(raster);
    }),
  ));

test("a grid that is cut before its last value is refused, and so is any cut gzip file", () =>
  fc.assert(
    fc.asyncProperty(grids, fc.nat(), async ({ text, bytes }, cut) => {
      await refused(read(text.slice(0, cut % text.search(/\S+\s*$/))));
      const packed = gzipSync(bytes);
      expect((await refused(readRaster(packed.subarray(0, 2 + (cut % (packed.length - 2)))))).problem).toContain(
        "truncated",
      );
    }),
  ));

test.each([
  [`${HEADER}1 2\n3 x`, '"x" in row 2, column 2'],
  [`${HEADER}1 2\n3`, "truncated: it has 3 values for 2 rows of 2 cells"],
  [`${HEADER}1 2 3\n4 5 6`, "6 values"],
  [`${HEADER.replace("cellsize 5", "cellsize 0")}1 2 3 4`, "cellsize positive"],
  [`${HEADER.replace("xllcorner 10", "")}1 2 3 4`, "lacks xllcorner"],
  [HEADER.replaceAll(" 2\n", " 200000\n"), "the limit is"],
  ["north: 5\nsouth: 0", "GRASS"],
  ["DSAA\n2 2", "Surfer"],
  ["what is this", "not a TIFF file or an ESRI ASCII grid"],
])("%j is refused: %s", async (text, words) => expect((await refused(read(text))).problem).toContain(words));

test("without a no-data value, -9999 is a hole", async () => {
  expect([...(await read(`${HEADER}1 -9999 3 4`)).values]).toEqual([1, NaN, 3, 4]);
});

test("a .prj gives the system, and one that is not understood is not taken for none", async () => {
  const withPrj = (text: string): ReturnType<typeof read> => read(`${HEADER}1 2 3 4`, { "g.prj": Buffer.from(text) });
  expect((await withPrj("EPSG:25833\n")).crs).toBe("EPSG:25833");
  expect(await withPrj("Projection UTM\nZone 10\nDatum NAD83")).toMatchObject({ crs: null, crsUnread: true });
});

test("a truncated .aux.xml is refused by its name", async () => {
  const { problem } = await refused(read(`${HEADER}1 2 3 4`, { "g.asc.aux.xml": Buffer.from("<PAMDataset><PAMRas") }));
  expect(problem).toContain("g.asc.aux.xml is damaged");
});
