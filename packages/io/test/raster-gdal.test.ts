import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isInputError } from "@anisofield/core";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { describeWith, scratchFolder } from "#testing";
import { formatGeoTiff, readRaster, reproject, sampleCovariate, type Raster } from "../src";
import { readRasterSideFiles } from "../src/node";
import { refused } from "./helpers";

// Not a whole number of tiles, with one tile all hole, one all zero, and scattered holes.
const grid = { west: 500_000, north: 5_200_000, cellWidth: 30, cellHeight: 20, columns: 70, rows: 45 };
const values = new Float64Array(grid.columns * grid.rows).map((_, cell) => {
  const [x, y] = [cell % grid.columns, Math.floor(cell / grid.columns)];
  if ((x < 16 && y < 16) || cell % 97 === 0) return -99;
  return x >= 32 && x < 48 && y < 16 ? 0 : 60 + 50 * Math.sin(x * y + x);
});

const co = (options: string): string => options.replace(/[A-Z_]+=/g, "-co $&");
const TILES = "TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16";
const MASK = "-a_nodata none -mask mask,1";
const INSIDE = "--config GDAL_TIFF_INTERNAL_MASK YES";
const ALPHA = "-a_nodata none -b 1 -b mask ALPHA=YES";

describeWith(["gdal_translate", "gdaltransform", "gdalinfo"], "rasters that GDAL writes", () => {
  const folder = scratchFolder();
  const run = (program: string, options: string, input?: string): string =>
    String(
      execFileSync(
        program,
        options.split(/ +/).map((word) => word.replaceAll("~", " ")),
        { cwd: folder, input, stdio: "pipe" },
      ),
    );
  let made = 0;
  const translate = (options: string, from = "holes.tif", ending = "tif"): string => {
    const name = `${made++}.${ending}`;
    run("gdal_translate", `-q ${options} ${from} ${name}`);
    return name;
  };
  const input = async (
    name: string,
  ): Promise<{ content: Uint8Array; source: string; sideFiles: Record<string, Uint8Array> }> => {
    const source = join(folder, name);
    return { content: readFileSync(source), source, sideFiles: await readRasterSideFiles(source) };
  };
  const read = (name: string): Promise<Raster> => input(name).then((file) => readRaster(file.content, file));

  /** GDAL's own reading, as bare doubles: the scaled values, and then the mask. */
  function byGdal(name: string): number[] {
    const raw = translate("-of ENVI -co INTERLEAVE=BSQ -ot Float64 -unscale -b 1 -b mask", name, "raw");
    const both = new Float64Array(new Uint8Array(readFileSync(join(folder, raw))).buffer);
    const cells = both.length / 2;
    return Array.from(both.subarray(0, cells), (value, i) =>
      both[cells + i] > 0 && Number.isFinite(value) ? value : NaN,
    );
  }

  async function expectAsGdal(name: string): Promise<void> {
    const [ours, theirs] = [await read(name), byGdal(name)];
    expect(ours.grid).toEqual(grid);
    expect(ours.crs).toBe("EPSG:32632");
    expect(theirs.filter(Number.isNaN).length).toBeGreaterThanOrEqual(256);
    // GDAL reads text as 32-bit floats.
    const round = name.endsWith(".asc") ? Math.fround : Number;
    expect(Array.from(ours.values, round).join()).toBe(theirs.join());
  }

  beforeAll(async () => {
    for (const [name, hole] of Object.entries({
      coded: -99,
      nan: NaN,
      least: -3.4028234663852886e38,
      inf: -Infinity,
    })) {
      const raster = { grid, values: values.map((value) => (value === -99 ? hole : value)), crs: "EPSG:32632" };
      writeFileSync(join(folder, `${name}.tif`), await formatGeoTiff(raster));
    }
    run("gdal_translate", "-q -a_nodata -99 coded.tif holes.tif");
  });

  test.each([
    co("COMPRESS=LZW PREDICTOR=2 ENDIANNESS=BIG BLOCKYSIZE=1 -ot Int16 -a_scale 0.25 -a_offset -3"),
    co("COMPRESS=LZW PREDICTOR=3 BLOCKYSIZE=45 -ot Float64"),
    co(`COMPRESS=DEFLATE PREDICTOR=2 ${TILES} -ot Float64`),
    co(`COMPRESS=DEFLATE PREDICTOR=2 ENDIANNESS=BIG BIGTIFF=YES ${TILES} -ot Int32`),
    `${co("COMPRESS=ZSTD PREDICTOR=3")} -mo AREA_OR_POINT=Point`,
    co("COMPRESS=PACKBITS -ot Byte -a_nodata 0"),
    co("COMPRESS=LERC_DEFLATE MAX_Z_ERROR=0.5 -ot Int16"),
    co("NBITS=16 ENDIANNESS=BIG"),
    co("NBITS=11 -ot UInt16 -a_nodata 0"),
    co("COMPRESS=LZW PREDICTOR=2 -ot Int64"),
    co(`SPARSE_OK=YES ENDIANNESS=BIG ${TILES} -ot Int16`),
    co(`SPARSE_OK=YES ${TILES} ${MASK} ${INSIDE}`),
    co(`ENDIANNESS=BIG -ot UInt32 ${MASK}`),
    co(`COMPRESS=LZW PREDICTOR=2 -ot UInt16 ${ALPHA}`),
    co(`INTERLEAVE=BAND ${TILES} -ot Byte ${ALPHA}`),
    co(`COMPRESS=LERC -ot Byte ${ALPHA}`),
    co("PROFILE=GeoTIFF -ot Int16 -a_scale 0.001 -a_offset 7"),
    co(`PROFILE=BASELINE SPARSE_OK=YES ${TILES}`),
    co("PROFILE=BASELINE TFW=YES"),
    `-of COG -co BLOCKSIZE=32 ${MASK}`,
  ])("%s is read as GDAL reads it", (options) => expectAsGdal(translate(options)));

  test.each([
    ["nan.tif", co(`SPARSE_OK=YES ${TILES}`)],
    ["nan.tif", co(`COMPRESS=LERC ${TILES}`)],
    ["nan.tif", co("COMPRESS=LERC_ZSTD -ot Float64 -a_nodata none")],
    ["least.tif", "-a_nodata -3.40282e+38"],
    ["inf.tif", co(`SPARSE_OK=YES ${TILES} -a_nodata -inf`)],
  ])("the holes of %s under %s are GDAL's", (from, options) => expectAsGdal(translate(options, from)));

  test.each([
    ["holes.tif", "-ot Int16 -a_scale 0.5"],
    ["least.tif", "-a_nodata -3.4028234663852886e+38"],
    ["nan.tif", "-co DECIMAL_PRECISION=2"],
  ])("%s as an ASCII grid under %s is read as GDAL reads it", async (from, options) => {
    await expectAsGdal(translate(`-of AAIGrid ${options}`, from, "asc"));
  });

  test("an .aux.xml overrules the no-data value, as it does for GDAL, and may not contradict the scale", async () => {
    const name = translate("-ot Int16 -a_nodata 60 -a_scale 2");
    const band = '<PAMRasterBand band="1"><NoDataValue>-9.9E+01</NoDataValue><Scale>2</Scale></PAMRasterBand>';
    writeFileSync(join(folder, `${name}.aux.xml`), `<PAMDataset>${band}</PAMDataset>`);
    await expectAsGdal(name);
    writeFileSync(join(folder, `${name}.aux.xml`), `<PAMDataset>${band.replace(">2<", ">3<")}</PAMDataset>`);
    expect((await refused(read(name))).problem).toContain("scale 2");
  });

  test.each([
    [co("COMPRESS=LZMA"), "LZMA", "tif"],
    [co("COMPRESS=JPEG -ot Byte"), "JPEG", "tif"],
    [co("COMPRESS=LERC ENDIANNESS=BIG"), "big-endian", "tif"],
    [co("COMPRESS=DEFLATE PREDICTOR=3 ENDIANNESS=BIG"), "big-endian", "tif"],
    ["-ot CFloat32", "complex", "tif"],
    ["-of netCDF", "netCDF", "bin"],
    ["-of EHdr", "binary grid", "bil"],
  ])("%s is refused as %s, with a line that makes it readable", async (options, word, ending) => {
    const { problem, remedy } = await refused(read(translate(options, "holes.tif", ending)));
    expect(problem).toContain(word);
    const [, program, rest] = /: (\w+) (.*)/.exec(remedy) ?? [];
    run(program, rest);
    expect((await read("converted.tif")).grid).toEqual(grid);
  });

  describe("a system spelled out key by key", () => {
    const place = Float64Array.of(9.3, 47.2);
    test.each([
      "+proj=tmerc +lon_0=9 +x_0=500000 +ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7",
      "+proj=tmerc +lat_0=3 +lon_0=8 +k=0.9992 +x_0=1000 +y_0=-300 +datum=WGS84 +units=us-ft",
      "+proj=utm +zone=32 +south +ellps=intl +towgs84=-87,-98,-121",
      "+proj=lcc +lat_0=40 +lon_0=10 +lat_1=43 +lat_2=52 +x_0=700 +y_0=900 +ellps=GRS80 +units=km",
      "+proj=lcc +lat_0=46 +lat_1=46 +lon_0=2 +k_0=0.9998 +datum=WGS84",
      "+proj=aea +lat_0=30 +lon_0=12 +lat_1=43 +lat_2=62 +y_0=50 +datum=WGS84",
      "+proj=laea +lat_0=50 +lon_0=11 +x_0=4000 +datum=WGS84",
      "+proj=sterea +lat_0=46 +lon_0=7 +k=0.9999 +datum=WGS84",
      "+proj=stere +lat_0=46 +lon_0=7 +k=0.99 +datum=WGS84",
      "+proj=sinu +R=6371007.181",
      "+proj=longlat +ellps=intl +towgs84=-87,-98,-121",
    ])("%s puts a point within 1 cm of GDAL's", async (system) => {
      const word = system.replaceAll(" ", "~");
      const { crs } = await read(translate(`-a_srs ${word}`));
      const expected = run("gdaltransform", `-s_srs EPSG:4326 -t_srs ${word}`, place.join(" ")).split(" ").map(Number);
      const [x, y] = await reproject(place, { from: "EPSG:4326", to: crs ?? "" });
      const metres = system.includes("longlat") ? 111_000 : system.includes("=km") ? 1000 : 1;
      expect(Math.hypot(x - expected[0], y - expected[1]) * metres).toBeLessThan(0.01);
    });

    test.each(["+proj=cass~+lon_0=9~+datum=WGS84", "+proj=tmerc~+pm=paris~+ellps=clrk80"])(
      "%s is refused with gdalwarp, unless the data has no system either",
      async (system) => {
        const file = await input(translate(`-a_srs ${system}`));
        const frame = { x: "x", y: "y", unit: null, crs: null, projection: null };
        const at = { name: "z", frame, points: Float64Array.of(501_000, 5_199_990) };
        expect([...(await sampleCovariate(file, at)).values]).toEqual([0]);
        const { remedy } = await refused(sampleCovariate(file, { ...at, frame: { ...frame, crs: "EPSG:32632" } }));
        expect(remedy).toContain("gdalwarp -t_srs EPSG:32632");
      },
    );
  });

  test.each(["LZW", "DEFLATE", "ZSTD", "LERC", "PACKBITS"])(
    "under %s a cut file is refused, and a damaged one is refused or read, with no other error",
    async (method) => {
      const whole = readFileSync(join(folder, translate(co(`COMPRESS=${method} -ot Int16 ${MASK} ${INSIDE}`))));
      const at = fc.nat(whole.length - 1);
      await fc.assert(
        fc.asyncProperty(
          at,
          fc.array(fc.tuple(fc.oneof(at, fc.nat(300)), fc.nat(255)), { minLength: 1 }),
          async (cut, changes) => {
            expect((await refused(readRaster(whole.subarray(0, cut)))).problem).toMatch(/truncated|empty|not a TIFF/);
            const bytes = new Uint8Array(whole);
            for (const [place, byte] of changes) bytes[place] = byte;
            expect(await readRaster(bytes).then(() => true, isInputError)).toBe(true);
          },
        ),
        { numRuns: 15 },
      );
    },
  );

  test("GDAL shows the name of a band that we write", async () => {
    writeFileSync(join(folder, "named.tif"), await formatGeoTiff({ grid, values, name: "sd <&> ø" }));
    expect(JSON.parse(run("gdalinfo", "-json named.tif")).bands[0].description).toBe("sd <&> ø");
  });
});
