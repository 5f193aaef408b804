import { expectClose } from "#testing";
import { expect, test } from "vitest";
import { buildMesh, createLocator, meshBoundary } from "../src";
import { countInside, flat, type Pair, pairsOf, scatter, square, transform } from "./helpers";

test("the weights are a convex combination that gives back the point, on a mesh graded 10,000 to 1", () => {
  const mesh = buildMesh({ points: flat(square(0, 1)), maxEdge: 0.05, extension: 1000 });
  const pairs = [1, 10, 500].flatMap((reach) => scatter(500).map(([x, y]): Pair => [reach * x, reach * y]));
  const { rowStarts, columns, weights } = createLocator(mesh).project(flat(pairs));
  expect(Array.from(rowStarts)).toEqual(Array.from({ length: pairs.length + 1 }, (_, row) => 3 * row));
  expect(Math.min(...weights)).toBeGreaterThanOrEqual(0);
  const combine = (row: number, valueAt: (vertex: number) => number): number =>
    [0, 1, 2].reduce((sum, k) => sum + weights[3 * row + k] * valueAt(columns[3 * row + k]), 0);
  pairs.forEach((pair, row) => {
    const place = [0, 1].map((axis) => combine(row, (vertex) => mesh.vertices[2 * vertex + axis]));
    expectClose([...place, combine(row, () => 1)], [...pair, 1], 1e-13, 1);
  });
});

test("a point outside, in a hole or with a NaN has an empty row", () => {
  const mesh = buildMesh({ boundary: [[square(0, 10), square(4, 6)]], maxEdge: 1, extension: 0 });
  const points = Float64Array.of(1, 1, 5, 5, -1e-9, 3, NaN, 1, 1, Infinity, 9, 9);
  const { rowStarts, columns, weights } = createLocator(mesh).project(points);
  expect(Array.from(rowStarts)).toEqual([0, 3, 3, 3, 3, 3, 6]);
  expect([columns.length, weights.length]).toEqual([6, 6]);
});

test.each([
  [1e-9, 0],
  [1, 0],
  [1e9, 0],
  [1000, 6.6e6],
])("the vertices and the outer edge are inside, at scale %d and offset %d", (scale, shift) => {
  const mesh = buildMesh(transform({ points: flat(scatter(30)), maxEdge: 0.1 }, scale, [shift, shift]));
  const vertices = pairsOf(mesh.vertices);
  const onEdge = pairsOf(Float64Array.from(meshBoundary(mesh))).flatMap(([from, to]) => {
    const [a, b] = [vertices[from], vertices[to]];
    return [0.1, 1 / 3, 0.5].map((share): Pair => [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]);
  });
  expect(countInside(mesh, flat([...vertices, ...onEdge]))).toBe(vertices.length + onEdge.length);
});
