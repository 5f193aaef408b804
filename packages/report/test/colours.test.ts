import { colourDomain, palettes, rasterToRgba } from "@anisofield/report/colours";
import fc from "fast-check";
import { expect, test } from "vitest";
import { quickLookPng } from "../src";

const grid = { west: 0, north: 0, cellWidth: 1, cellHeight: 1, columns: 3, rows: 2 };
const size = (png: Uint8Array): number[] =>
  [16, 20].map((at) => new DataView(png.buffer, png.byteOffset).getUint32(at));

test("the extremes get the ends of viridis, and NaN is transparent", () => {
  expect([...rasterToRgba([1, NaN, 5])]).toEqual([0x44, 0x01, 0x54, 255, 0, 0, 0, 0, 0xfd, 0xe7, 0x25, 255]);
});

test("the sequential palettes keep their order in grey", () => {
  for (const [palette, sign] of [
    ["sequential", 1],
    ["uncertainty", -1],
  ] as const) {
    const rgba = rasterToRgba([0, 1, 2, 3, 4, 5, 6, 7, 8], { palette });
    const grey = (k: number): number => 0.299 * rgba[4 * k] + 0.587 * rgba[4 * k + 1] + 0.114 * rgba[4 * k + 2];
    for (let k = 1; k < 9; k++) expect(Math.sign(grey(k) - grey(k - 1))).toBe(sign);
  }
});

test("the diverging palette is centred on zero, with blue below", () => {
  expect(colourDomain([-1, 4], { palette: "diverging" })).toEqual([-4, 4]);
  const [red, , blue] = rasterToRgba([-1], { palette: "diverging" });
  expect(blue).toBeGreaterThan(red);
});

test("one wild value does not take the palette", () => {
  const values = Array.from({ length: 1000 }, (_, i) => (i ? i : 1e6));
  expect(colourDomain(values)[1]).toBeLessThan(1000);
});

test("any values give a domain of some width", () => {
  fc.assert(
    fc.property(fc.array(fc.float()), (values) => {
      const [low, high] = colourDomain(values);
      expect(high - low).toBeGreaterThan(0);
      expect(high - low).toBeLessThan(Infinity);
    }),
  );
});

test("a quick look enlarges a small raster and keeps the shape of its cells", async () => {
  const values = [1, 2, 3, 4, 5, 6];
  expect(size(await quickLookPng({ grid, values }))).toEqual([600, 400]);
  expect(size(await quickLookPng({ grid: { ...grid, cellHeight: 3 }, values }))).toEqual([300, 600]);
});

test("a wrong count of values and an unknown palette are refused", async () => {
  await expect(quickLookPng({ grid, values: [1] })).rejects.toMatchObject({ code: "invalid-raster" });
  expect(() => rasterToRgba([1], { palette: "toString" as never })).toThrow(Object.keys(palettes).join(", "));
});
