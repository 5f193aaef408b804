import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Frame } from "@anisofield/core";
import { describeWith, expectClose, readShared, scratchFolder } from "#testing";
import { frameTransform, readBoundary, readTable, reproject, toSites } from "../src";
import { observe, refused } from "./helpers";

const degrees = (...points: number[][]): string => `lon,lat,v\n${points.map((p) => `${p},1\n`).join("")}`;
const planar: Frame = { x: "x", y: "y", unit: null, crs: null, projection: null };
const utm: Frame = { ...planar, unit: "m", crs: "EPSG:25833" };
const sites = async (text: string, frame: Frame): Promise<Float64Array> =>
  (await toSites(await readTable(text), { frame })).points;
const polygon = (ring: number[][], crs?: string): string =>
  JSON.stringify({ type: "Polygon", coordinates: [[...ring, ring[0]]], crs: crs && { properties: { name: crs } } });

describe("longitude and latitude", () => {
  test("become km east and north of the centre", async () => {
    // At 60° on WGS 84 a degree is 55.800 km of longitude and 111.412 km of latitude.
    const { points, frame, checks } = await observe(degrees([10.01, 60], [9.99, 60], [10, 60.01], [10, 59.99]));
    expectClose(points, [0.558, 0, -0.558, 0, 0, 1.11412, 0, -1.11412], 1e-4, 1);
    expect(frame).toMatchObject({ unit: "km", crs: "EPSG:4326" });
    expect(checks).toMatchObject([{ code: "projection", severity: "note" }]);
  });

  test("give one plane across the 180th meridian, from 0 to 360, and anywhere else", async () => {
    const { points } = await observe(degrees([-1, -17], [2, -16], [0.5, -19]));
    expectClose((await observe(degrees([179, -17], [-178, -16], [-179.5, -19]))).points, points, 1e-9, 100);
    expectClose((await observe(degrees([179, -17], [182, -16], [180.5, -19]))).points, points, 1e-9, 100);
    expectClose((await observe(degrees([359, -17], [2, -16], [0.5, -19]))).points, points, 1e-9, 100);
  });

  test("keep right angles and come back from the plane, wherever the centre is", async () => {
    const place = fc.tuple(fc.integer({ min: -170, max: 170 }), fc.constantFrom(-90, -60, -1, 0, 33, 75, 90));
    await fc.assert(
      fc.asyncProperty(place, async ([lon, lat]) => {
        const { toPlane, fromPlane } = await frameTransform((await observe(degrees([lon, lat]))).frame!);
        const [a, b] = [lon + 5, 0.9 * lat + 2];
        const p = toPlane(Float64Array.of(a, b, a + 1e-5, b, a, b + 1e-5));
        const turn = Math.atan2(p[5] - p[1], p[4] - p[0]) - Math.atan2(p[3] - p[1], p[2] - p[0]);
        expectClose([Math.cos(turn), Math.sin(turn)], [0, 1], 1e-4, 1);
        expectClose(fromPlane(p).slice(0, 2), [a, b], 1e-7, 1);
      }),
    );
  });

  test("get a warning when lengths are more than 5% off", async () => {
    // 30° from the centre the scale is 1 / cos²(15°) = 1.0718.
    const { checks } = await observe(degrees([-30, 0], [30, 0]));
    expect(checks).toMatchObject([{ severity: "warning", message: expect.stringContaining("7.2%") }]);
  });

  test("with a latitude past 90 are refused as perhaps swapped", async () => {
    const { message } = await refused(observe(degrees([35, 80], [36, 139])));
    expect(message).toMatch(/row 3: 139 in column "lat".*\n.*swapped, give --x "lat" --y "lon"/);
  });

  test("are known by a geographic --crs whatever their names, and --crs none turns them off", async () => {
    const text = degrees([10, 60], [11, 61]);
    const { points } = await observe(text);
    expect((await observe(text.replace("lon,lat", "x,y"), { crs: "EPSG:4258" })).points).toEqual(points);
    expect([...(await observe(text, { crs: "none" })).points]).toEqual([10, 60, 11, 61]);
  });

  test("are refused under a projected --crs, and so is a system that is not known", async () => {
    expect((await refused(observe(degrees([10, 60]), { crs: "EPSG:25833" }))).code).toBe("crs-mismatch");
    for (const crs of ["EPSG:999999", "mercator", "+proj=nothing", "PROJCS[", ""]) {
      expect((await refused(observe(degrees([10, 60]), { crs }))).remedy).toContain("--crs");
    }
  });

  test("are what GeoJSON holds, unless it names another system", async () => {
    const point = { type: "Feature", properties: { v: 1, x: 7 }, geometry: { type: "Point", coordinates: [10, 60] } };
    expect((await observe(JSON.stringify(point))).frame).toMatchObject({ x: "longitude", crs: "EPSG:4326" });
    const crs = { type: "name", properties: { name: "urn:ogc:def:crs:EPSG::2056" } };
    const { frame, points } = await observe(JSON.stringify({ ...point, crs }));
    expect([frame!.crs, ...points]).toEqual(["EPSG:2056", 10, 60]);
  });
});

describe("prediction points", () => {
  test("land where the same observations did", async () => {
    const { points, frame } = await observe(degrees([10, 60], [11, 62]));
    expect(await sites("Latitude,Longitude,x,y\n60,10,0,0\n62,11,0,0\n", frame!)).toEqual(points);
  });

  test("in degrees are projected into the system of a planar fit", async () => {
    expectClose(await sites("lon,lat\n15,0\n", utm), [500_000, 0], 1e-9, 1e3);
  });

  test("of the wrong kind are refused", async () => {
    const { frame } = await observe(degrees([10, 60]));
    expect((await refused(sites("lon,lat\n15,0\n", planar))).remedy).toContain("--crs");
    expect((await refused(sites("x,y\n308,6644\n", frame!))).problem).toContain("planar");
  });
});

describe("boundaries", () => {
  const triangle = [
    [15, 0],
    [16, 0],
    [15, 1],
  ];

  test("keep their holes, come from any nesting, and may be closed lines", async () => {
    const [outer, hole] = [
      [
        [0, 0],
        [9, 0],
        [0, 9],
        [0, 0],
      ],
      [
        [1, 1],
        [2, 1],
        [1, 2],
        [1, 1],
      ],
    ];
    const geometries = [
      { type: "MultiPolygon", coordinates: [[outer, hole]] },
      { type: "LineString", coordinates: hole },
      { type: "LineString", coordinates: hole.slice(1) },
    ];
    const features = [
      { type: "Feature", geometry: null },
      { type: "Feature", geometry: { type: "GeometryCollection", geometries } },
    ];
    const text = JSON.stringify({ type: "FeatureCollection", features });
    expect(await readBoundary(text, { frame: planar })).toEqual([[outer, hole], [hole]]);
  });

  test("in degrees go to the plane of the data", async () => {
    const { points, frame } = await observe(degrees(...triangle));
    expect((await readBoundary(polygon(triangle), { frame })).flat(3).slice(0, 6)).toEqual([...points]);
    expectClose((await readBoundary(polygon(triangle), { frame: utm }))[0][0][0], [500_000, 0], 1e-9, 1e3);
  });

  test("that cannot be placed, or hold no polygon, are refused", async () => {
    const { frame } = await observe(degrees(...triangle));
    const metres = polygon(triangle.map(([x, y]) => [1e4 * x, 1e4 * y]));
    expect((await refused(readBoundary(metres, { frame }))).code).toBe("crs-mismatch");
    expect((await refused(readBoundary(polygon(triangle, "EPSG:4326"), { frame: planar }))).remedy).toContain("--crs");
    expect((await refused(readBoundary('{"type":"Point","coordinates":[1,2]}'))).problem).toContain("no polygon");
    expect((await refused(readBoundary(polygon([[1, NaN], ...triangle])))).code).toBe("invalid-geometry");
  });
});

describeWith(["gdaltransform", "gdalsrsinfo", "ogr2ogr"], "against GDAL", () => {
  const folder = scratchFolder();

  test.each(["wkt1", "wkt2"])("%s as GDAL prints it is the system of its code", async (form) => {
    const crs = String(execFileSync("gdalsrsinfo", ["-o", form, "EPSG:28992"]));
    expect((await observe("x,y,v\n1,2,3\n", { crs })).frame!.crs).toBe("EPSG:28992");
  });

  test.each([
    [28992, 5.7, 50.97],
    [7415, 5.7, 50.97],
    [27700, -1.5, 53],
    [2056, 8, 47],
    [25833, 11, 60],
    [31467, 9, 50],
    [2263, -73.9, 40.7],
    [2053, 29, -26],
  ])("EPSG:%d agrees to 5 m", async (code, lon, lat) => {
    const options = ["-s_srs", "EPSG:4326", "-t_srs", `EPSG:${code}`, "-output_xy"];
    const expected = String(execFileSync("gdaltransform", options, { input: `${lon} ${lat}` }))
      .split(" ")
      .map(Number);
    const [x, y] = await reproject(Float64Array.of(lon, lat), { from: "EPSG:4326", to: `EPSG:${code}` });
    expect(Math.hypot(x - expected[0], y - expected[1])).toBeLessThan(5);
  });

  test.each([
    [28992, 5.7, 50.9],
    [27700, -1.5, 53],
    [2056, 8, 47],
    [25833, 11, 60],
    [4326, 11, 60],
  ])("a zipped shapefile in EPSG:%d lands within 5 m of the same corners in degrees", async (code, lon, lat) => {
    const corners = [
      [lon, lat],
      [lon, lat + 0.1],
      [lon + 0.1, lat],
    ];
    const [input, output] = [join(folder, "area.geojson"), join(folder, `${code}.shp.zip`)];
    writeFileSync(input, polygon(corners));
    execFileSync("ogr2ogr", ["-t_srs", `EPSG:${code}`, output, input]);
    const { points, frame } = await observe(degrees(...corners));
    const [[ring]] = await readBoundary(readFileSync(output), { frame });
    expectClose(ring.flat().slice(0, 6), points, 0.005 / 100, 100);
    // In the data's own system nothing may move, although a .prj file spells that system differently.
    if (code === 4326) return;
    const [[same]] = await readBoundary(readFileSync(output), { frame: { ...utm, crs: `EPSG:${code}` } });
    expectClose(same.flat(), (await readBoundary(readFileSync(output))).flat(3), 0.05 / 1e7, 1e7);
  });
});

describeWith("shared", "Norway", () => {
  test("the coast is taken as it is", async () => {
    const polygons = await readBoundary(readShared("data/norway/land.geojson"), { frame: planar });
    expect([polygons.length, polygons[0][0][0]]).toEqual([1284, [-56.988, 6596.11]]);
  });

  test("distances between stations agree with UTM to the distortion of the two planes", async () => {
    const distances = (p: Float64Array): number[] =>
      Array.from({ length: 100 }, (_, i) => Math.hypot(p[2 * i] - p[464], p[2 * i + 1] - p[465]));
    const { points } = await observe(readShared("data/norway/stations-lonlat.csv"), { value: "precipitation_mm" });
    const reference = await observe(readShared("data/norway/stations.csv"), { value: "precipitation" });
    expectClose(distances(points), distances(reference.points), 0.005);
  });
});
