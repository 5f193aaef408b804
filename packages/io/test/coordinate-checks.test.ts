import { describe, expect, test } from "vitest";
import { createRandom, type Check } from "@anisofield/core";
import { describeWith, readShared } from "#testing";
import { reproject } from "../src";
import { observe } from "./helpers";

type Box = readonly [west: number, south: number, east: number, north: number];

function scatter([west, south, east, north]: Box, count = 40, seed = 1): Float64Array {
  const random = createRandom(seed);
  const between = (from: number, to: number): number => from + (to - from) * random.uniform();
  return new Float64Array(2 * count).map((_, k) => (k % 2 ? between(south, north) : between(west, east)));
}

async function warnings(points: Float64Array, crs?: string, [x, y] = ["X", "Y"]): Promise<Check[]> {
  const rows = Array.from({ length: points.length / 2 }, (_, i) => `${points[2 * i]},${points[2 * i + 1]},1\n`);
  const { checks = [] } = await observe(`${x},${y},v\n${rows.join("")}`, { crs, x, y });
  return checks.filter(({ code, severity }) => severity === "warning" && /^(coordinates|projection)$/.test(code));
}

const projected = (box: Box, crs: string): Promise<Float64Array> =>
  reproject(scatter(box), { from: "EPSG:4326", to: crs });
const OSLO: Box = [10.4, 60, 10.7, 60.25];

describe("numbers that could be degrees", () => {
  test.each<[string, Box]>([
    ["Oslo", OSLO],
    ["Europe", [-10, 36, 30, 70]],
    ["the United States", [-125, 25, -67, 49]],
    ["South America", [-80, -55, -35, 10]],
    ["Kenya", [34, -4, 41, 4]],
    ["India", [68, 8, 97, 35]],
    ["the Pacific", [170, -20, 200, -10]],
    ["the globe", [-180, -70, 180, 70]],
  ])("get a warning under any names in %s", async (_, box) => {
    const remedy = expect.stringMatching(/--crs EPSG:4326.*--crs none/);
    expect(await warnings(scatter(box), undefined, ["a", "b"])).toMatchObject([{ code: "coordinates", remedy }]);
  });

  test("get it with latitude first, and under a projected system", async () => {
    expect((await warnings(scatter([35, 135, 37, 140])))[0].remedy).toContain('--x "Y" --y "X"');
    for (const crs of ["EPSG:28992", "EPSG:3857"]) {
      expect(await warnings(scatter(OSLO), crs)).toMatchObject([{ message: expect.stringContaining("degrees") }]);
    }
  });

  test("get none once the system or the unit is stated", async () => {
    for (const crs of ["none", "EPSG:4326"]) expect(await warnings(scatter(OSLO), crs)).toEqual([]);
    expect(await warnings(scatter(OSLO), undefined, ["x_km", "y_km"])).toEqual([]);
  });

  test.each<[Box, string?]>([
    [[0, 0, 1, 1]],
    [[0, 0, 10, 10]],
    [[0, 0, 100, 100]],
    [[0, 0, 100, 50]],
    [[-50, -50, 50, 50]],
    [[0, 0, 1000, 1000]],
    [[4e5, 5.2e6, 6e5, 5.4e6]],
    [[4e5, 5.2e6, 6e5, 5.4e6], "EPSG:32632"],
  ])("are seen in at most 4 of 200 sets on the grid %j", async (box, crs) => {
    let fired = 0;
    for (let seed = 0; seed < 200; seed++) fired += (await warnings(scatter(box, 5 + (seed % 60), seed), crs)).length;
    expect(fired).toBeLessThanOrEqual(4);
  });
});

describe("points outside their system's area", () => {
  test.each<[string, Box, string]>([
    ["UTM under the Dutch grid", [5.1e5, 5.2e6, 5.2e5, 5.21e6], "EPSG:28992"],
    ["the Dutch grid in km", [178, 329, 182, 334], "EPSG:28992"],
    ["UTM with its axes swapped", [5.2e6, 5.1e5, 5.21e6, 5.2e5], "EPSG:32632"],
    ["the next Gauss-Krüger zone", [4.45e6, 5.3e6, 4.46e6, 5.31e6], "EPSG:31467"],
    ["America on Europe's datum", [-100, 40, -99, 41], "EPSG:4258"],
  ])("get a warning: %s", async (_, box, crs) => {
    const message = expect.stringContaining(`outside the area of "${crs}"`);
    expect(await warnings(scatter(box), crs)).toMatchObject([{ code: "coordinates", message }]);
  });

  test("are named by row when they are few", async () => {
    const points = scatter([178e3, 329e3, 182e3, 334e3]).fill(0, 6, 8);
    expect((await warnings(points, "EPSG:28992"))[0].message).toContain("(row 5)");
  });

  test.each<[string, Box]>([
    ["EPSG:25833", [5, 58, 11, 63]],
    ["EPSG:25833", [20, 69, 31, 71]],
    ["EPSG:3035", [-9, 37, 28, 68]],
    ["EPSG:5070", [-120, 30, -75, 48]],
    ["EPSG:3413", [-180, 65, 180, 90]],
    ["EPSG:3460", [177, -19, 181, -16]],
    ["EPSG:2263", [-74, 40.6, -73, 41]],
    ["EPSG:2048", [18, -34, 20, -32]],
    ["EPSG:27572", [-4, 43, 7, 50]],
    ["EPSG:3857", [30, -5, 40, 5]],
  ])("are not seen, nor is distortion, in the usual use of %s", async (crs, box) => {
    expect(await warnings(await projected(box, crs), crs)).toEqual([]);
  });
});

describe("a projected system's distortion", () => {
  const at60: Box = [10, 60, 10.01, 60.001];

  test("doubles lengths in Web Mercator at 60°", async () => {
    const found = await warnings(await projected(at60, "EPSG:3857"), "EPSG:3857");
    expect(found).toMatchObject([{ code: "projection", message: expect.stringMatching(/100%.*range/) }]);
  });

  test("stretches a circle by cos² 30° / cos² 60° = 3 in EPSG:6933", async () => {
    const [{ code, message }] = await warnings(await projected(at60, "EPSG:6933"), "EPSG:6933");
    expect([code, Number(/([\d.]+) times/.exec(message)?.[1])]).toEqual(["projection", expect.closeTo(3, 1)]);
  });
});

describeWith("shared", "real data", () => {
  test("Meuse gets no warning in its own system", async () => {
    const { checks } = await observe(readShared("data/meuse/samples.csv"), { value: "zinc", crs: "EPSG:28992" });
    expect(checks?.filter(({ code }) => /^(coordinates|projection)$/.test(code))).toEqual([]);
  });
});
