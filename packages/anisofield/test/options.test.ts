import { demoData, fit, mesh, predict, simulate } from "anisofield";
import { expect, test } from "vitest";

const boundary = {
  content: JSON.stringify({
    type: "Polygon",
    coordinates: [
      [
        [15, 60],
        [16, 60],
        [15, 61],
        [15, 60],
      ],
    ],
  }),
};

test("a boundary in degrees is meshed in the system that crs names, also without data", async () => {
  const { vertices } = await mesh(undefined, { boundary, crs: "EPSG:25833", maxEdge: 30_000, extension: 0 });
  // 15°E is the central meridian of UTM zone 33.
  expect(Math.abs(Math.min(...vertices.filter((_, k) => k % 2 === 0)) - 500_000)).toBeLessThan(30_000);
  await expect(mesh(undefined, { boundary, crs: "EPSG:4326" })).rejects.toThrow("there is no data");
});

test("x and y name the coordinates of a table of varying parameters", async () => {
  const places = [
    [0, 0],
    [10, 0],
    [0, 10],
    [10, 10],
  ];
  const run = (x: string, y: string) =>
    simulate({ varying: places.map(([a, b]) => ({ [x]: a, [y]: b, range: 5 + a })), x, y, cell: 2, maxEdge: 3 });
  expect((await run("a", "b")).fields).toEqual((await run("x", "y")).fields);
});

test("a column of true values is refused for a grid, which could not be scored", async () => {
  const fixed = { range: 40, v1: 0, v2: 0, sigma: 120, noise: 30 };
  const fitted = await fit(demoData().rows.slice(0, 10), { value: "rainfall", field: "exact", fixed, loo: false });
  await expect(predict(fitted, { value: "rainfall" })).rejects.toThrow("a grid has none");
});
