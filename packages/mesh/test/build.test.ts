import type { Mesh, Polygon } from "@anisofield/core";
import { describeWith, expectClose, readShared } from "#testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { type BuildMeshOptions, buildMesh, createNearest, meshBoundary } from "../src";
import { anyPairs, areaOf, buildChecked, centroid, countInside, cross, flat, gap, longestSide } from "./helpers";
import { type Pair, pairsOf, scatter, square, transform, trianglesOf } from "./helpers";

const points = flat(scatter(40));
const withHole: Polygon[] = [[square(0, 1), square(0.4, 0.6)]];
const pixels = (shear: number): Pair[] =>
  Array.from({ length: 144 }, (_, i) => [((i % 12) + shear * Math.floor(i / 12)) / 12, Math.floor(i / 12) / 12]);

const FIXTURES: Record<string, BuildMeshOptions> = {
  "a convex hull": { points, maxEdge: 0.1, outerEdge: 0.3, extension: 0.5 },
  "a concave hull": { points, maxEdge: 0.1, hull: "concave" },
  "a hull without a band": { points, maxEdge: 0.15, extension: 0 },
  "a hole": { boundary: withHole, maxEdge: 0.11, extension: 0 },
  "points outside the boundary": { boundary: [[square(0.1, 0.7)]], points, maxEdge: 0.11, extension: 0 },
  "a self-crossing": {
    boundary: [
      [
        [
          [0, 0],
          [1, 1],
          [1, 0],
          [0, 1],
        ],
      ],
    ],
    maxEdge: 0.11,
    extension: 0,
  },
  "a sharp angle": {
    boundary: [
      [
        [
          [0, 0],
          [1, 0],
          [1, 0.1],
        ],
      ],
    ],
    maxEdge: 0.05,
    extension: 0,
  },
  "a sliver": {
    boundary: [
      [
        [
          [0, 0],
          [1, 0],
          [1, 1e-7],
        ],
      ],
    ],
    maxEdge: 0.11,
    extension: 0,
  },
  "points on a line": {
    points: flat([
      [0, 0],
      [0.5, 0.25],
      [1, 0.5],
    ]),
    maxEdge: 0.1,
    hull: "concave",
  },
  "one point": { points: flat([[1, 1]]), maxEdge: 0.1, extension: 0.5 },
  "a band 100 times the data": { points, maxEdge: 0.2, extension: 100 },
  "included points": { points, includePoints: true, maxEdge: 0.2, minAngle: 30 },
  "a local limit": { points, maxEdge: 0.3, edgeAt: (x, y) => 0.04 + 0.2 * Math.hypot(x, y) },
  seeds: { seeds: flat(pixels(1)), maxEdge: 0.3, extension: 0.5 },
};

describe.each(Object.entries(FIXTURES))("%s", (_, options) => {
  test("gives one sound mesh at scales from 1e-9 to 1e9 and in UTM metres", () => {
    const mesh = buildChecked(options);
    for (const [scale, dx, dy] of [
      [1e-9, 0, 0],
      [1e9, 0, 0],
      [1e5, 5e5, 6.6e6],
    ]) {
      const moved = buildChecked(transform(options, scale, [dx, dy]));
      expect(moved.triangles.join()).toBe(mesh.triangles.join());
      expectClose(
        moved.vertices.map((value, i) => (value - (i % 2 ? dy : dx)) / scale),
        mesh.vertices,
        1e-12,
        1,
      );
    }
  });
});

test("any points and polygons give a sound mesh that covers the points", () => {
  const options = fc.record({
    points: anyPairs(1, 20).map(flat),
    boundary: fc.array(fc.array(anyPairs(3, 10), { minLength: 1, maxLength: 2 }), { maxLength: 2 }),
    includePoints: fc.boolean(),
    hull: fc.constantFrom("convex" as const, "concave" as const),
    maxEdge: fc.constantFrom(0.1, 0.3, 5),
    extension: fc.constantFrom(0, 0.01, 0.6),
  });
  fc.assert(
    fc.property(options, (given) => void buildChecked(given)),
    { numRuns: 60 },
  );
});

test("without a band a plain polygon is kept exactly, hole and all", () => {
  const mesh = buildChecked({
    boundary: withHole,
    points: flat([
      [0, 0.3],
      [0.5, 0.4],
    ]),
    maxEdge: 0.1,
    extension: 0,
  });
  expectClose(areaOf(mesh), 0.96, 1e-13);
  expect(meshBoundary(mesh).length / 2).toBe(mesh.vertices.length - mesh.triangles.length / 3); // Euler, one hole
});

test("the band fills a narrow hole, and is as wide as asked but not much wider", () => {
  const mesh = buildChecked({ boundary: withHole, maxEdge: 0.05, extension: 0.3 });
  const around = (radius: number): Pair[] =>
    Array.from({ length: 31 }, (_, i) => [1 + radius * Math.cos(i / 20), 1 + radius * Math.sin(i / 20)]);
  expect(countInside(mesh, flat([[0.5, 0.5], ...around(0.3)]))).toBe(32);
  expect(countInside(mesh, flat(around(0.36)))).toBe(0);
});

test("a point just off the coast is joined to the land", () => {
  const mesh = buildChecked({ boundary: [[square(0, 1)]], points: flat([[1.2, 0.5]]), maxEdge: 0.05, extension: 0 });
  expect(countInside(mesh, flat([1.05, 1.1, 1.15].map((x) => [x, 0.5])))).toBe(3);
});

test("an included point far from the boundary has edges of the inner length", () => {
  const mesh = buildChecked({
    boundary: [[square(0, 0.2)]],
    points: flat([[1, 1]]),
    includePoints: true,
    maxEdge: 0.05,
    extension: 0.6,
  });
  const around = trianglesOf(mesh).filter((triangle) => triangle.some((vertex) => gap(vertex, [1, 1]) === 0));
  expect(around.length).toBeGreaterThan(2);
  expect(Math.max(...around.map(longestSide))).toBeLessThanOrEqual(0.05);
});

test("a concave hull leaves out the corner that an L of points lacks", () => {
  const corner = flat(scatter(400).filter(([x, y]) => x < 0.3 || y < 0.3));
  const build = (hull: "convex" | "concave"): Mesh =>
    buildChecked({ points: corner, maxEdge: 0.05, extension: 0.05, hull });
  expect([build("convex"), build("concave")].map((mesh) => countInside(mesh, flat([[0.55, 0.55]])))).toEqual([1, 0]);
});

test("the inner region has as few vertices as equilateral triangles of the longest edge", () => {
  const mesh = buildChecked({ boundary: [[square(0, 1)]], points, maxEdge: 0.02, extension: 0.2 });
  const inner = pairsOf(mesh.vertices).filter((pair) => pair.every((value) => value >= 0 && value <= 1));
  expectClose(inner.length, 2 / (Math.sqrt(3) * 0.02 ** 2), 0.03);
});

test("edgeAt limits every triangle, with less than twice the vertices that equilateral ones would need", () => {
  const nearest = createNearest(points.slice(0, 12));
  const edgeAt = (x: number, y: number): number => 0.01 + 0.15 * nearest(x, y);
  const mesh = buildChecked({ points: points.slice(0, 12), maxEdge: 1, extension: 0.5, edgeAt });
  const triangles = trianglesOf(mesh);
  expect(triangles.filter((triangle) => longestSide(triangle) > edgeAt(...centroid(triangle)))).toEqual([]);
  const ideal = triangles.reduce(
    (sum, [a, b, c]) => sum + cross(a, b, c) / Math.sqrt(3) / edgeAt(...centroid([a, b, c])) ** 2,
    0,
  );
  expect(mesh.vertices.length / 2).toBeLessThan(2 * ideal);
});

test.each([0, 0.3, 1])("pixels sheared by %d are the first vertices, each with six pixels around it", (shear) => {
  const seeds = flat(pixels(shear));
  const mesh = buildChecked({ seeds: flat([...pixels(shear), ...pixels(shear)]), maxEdge: 0.5, extension: 1 });
  expect(mesh.vertices.subarray(0, seeds.length)).toEqual(seeds);
  for (let row = 2; row < 10; row++)
    for (let pixel = 12 * row + 2; pixel < 12 * row + 10; pixel++) {
      const own = Array.from(mesh.triangles).filter((_, i, all) =>
        all.slice(i - (i % 3), i - (i % 3) + 3).includes(pixel),
      );
      expect([own.length / 3, Math.max(...own) < 144]).toEqual([6, true]);
    }
});

test("points are vertices only when included, and those within the cutoff share one", () => {
  const given = flat([...scatter(10), ...scatter(10).map(([x, y]): Pair => [x + 1e-3, y])]);
  const countKept = (options: Partial<BuildMeshOptions>): number => {
    const vertices = pairsOf(buildChecked({ points: given, maxEdge: 0.2, ...options }).vertices);
    return pairsOf(given).filter((point) => vertices.some((vertex) => gap(point, vertex) === 0)).length;
  };
  expect([{}, { includePoints: true, cutoff: 0.01 }, { includePoints: true, cutoff: 0 }].map(countKept)).toEqual([
    0, 10, 20,
  ]);
});

test.each<[string, Partial<BuildMeshOptions>]>([
  ["at least", { maxEdge: 1e-4 }],
  ["at least", { maxEdge: 1e-12 }],
  ["at least", { edgeAt: () => 1e-4 }],
  ["at least", { extension: 1000, outerEdge: 0.1 }],
  ["more than", { includePoints: true, maxEdge: 1, maxVertices: 45 }],
])("too large a mesh is refused with both flags: %s, %o", (phrase, options) => {
  const remedy = expect.stringMatching(/--max-edge.*--max-vertices/);
  expect(() => buildMesh({ points, maxEdge: 0.1, ...options })).toThrow(
    expect.objectContaining({ code: "too-large", problem: expect.stringContaining(phrase), remedy }),
  );
});

test.each<[string, Partial<BuildMeshOptions>]>([
  ["--max-edge", { maxEdge: 0 }],
  ["--outer-edge", { outerEdge: NaN }],
  ["--extension", { extension: -1 }],
  ["--min-angle", { minAngle: 40 }],
  ["--cutoff", { cutoff: -1 }],
  ["edgeAt gives NaN", { edgeAt: () => NaN }],
  ["not finite", { points: Float64Array.of(0, NaN) }],
  ["nothing to build", { points: undefined }],
  [
    "no area",
    {
      points: undefined,
      boundary: [
        [
          [
            [0, 0],
            [1, 1],
          ],
        ],
      ],
    },
  ],
])("a bad option is refused: %s", (phrase, options) => {
  expect(() => buildMesh({ points, maxEdge: 0.1, ...options })).toThrow(phrase);
});

describeWith("shared", "the Norwegian coast", () => {
  test.each([0, 100])(
    "gives a sound mesh over all stations with an extension of %d km",
    { timeout: 60_000 },
    (extension) => {
      const { coordinates } = JSON.parse(readShared("data/norway/land.geojson")) as { coordinates: Polygon[] };
      const rows = readShared("data/norway/stations.csv").trim().split("\n").slice(1);
      const stations = Float64Array.from(
        rows.flatMap((row) => row.split(",").slice(1, 3)),
        Number,
      );
      const mesh = buildChecked({ boundary: coordinates, points: stations, maxEdge: 20, extension });
      expect(mesh.vertices.length / 2).toBeLessThan(2000);
    },
  );
});
