import type { Mesh, Points, Polygon } from "@anisofield/core";
import fc from "fast-check";
import { expect } from "vitest";
import { type BuildMeshOptions, buildMesh, createLocator, validateMesh } from "../src";

export type Pair = readonly [number, number];

export const flat = (pairs: readonly Pair[]): Points => Float64Array.from(pairs.flat());
export const pairsOf = (points: Points): Pair[] =>
  Array.from({ length: points.length / 2 }, (_, i) => [points[2 * i], points[2 * i + 1]]);
export const gap = (a: Pair, b: Pair): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

export const square = (low: number, high: number): Pair[] => [
  [low, low],
  [high, low],
  [high, high],
  [low, high],
];

/** An even scatter over the unit square, with no pattern along either axis. */
export const scatter = (count: number): Pair[] =>
  Array.from({ length: count }, (_, i) => [((i + 1) * 0.7548776662) % 1, ((i + 1) * 0.569840291) % 1]);

/** Points in the unit square. On a coarse grid many are repeated, collinear or cocircular. */
export const anyPairs = (minLength: number, maxLength: number): fc.Arbitrary<Pair[]> =>
  fc.constantFrom(4, 1000003).chain((steps) => {
    const coordinate = fc.integer({ min: 0, max: steps }).map((step) => step / steps);
    return fc.array(fc.tuple(coordinate, coordinate), { minLength, maxLength, size: "max" });
  });

export function trianglesOf({ vertices, triangles }: Mesh): Pair[][] {
  const pairs = pairsOf(vertices);
  return Array.from({ length: triangles.length / 3 }, (_, t) => [0, 1, 2].map((k) => pairs[triangles[3 * t + k]]));
}

export const longestSide = ([a, b, c]: Pair[]): number => Math.max(gap(a, b), gap(b, c), gap(c, a));
export const centroid = ([a, b, c]: Pair[]): Pair => [(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3];
export const cross = (a: Pair, b: Pair, c: Pair): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
export const areaOf = (mesh: Mesh): number => trianglesOf(mesh).reduce((sum, [a, b, c]) => sum + cross(a, b, c) / 2, 0);
export const countInside = (mesh: Mesh, points: Points): number =>
  createLocator(mesh).project(points).columns.length / 3;

/** Builds a mesh and checks the invariants, the limits, and that every point is in a triangle of the inner size. */
export function buildChecked(options: BuildMeshOptions): Mesh {
  const mesh = buildMesh(options);
  expect(validateMesh(mesh, { minAngle: options.minAngle ?? 25, maxEdge: options.outerEdge })).toEqual([]);
  const points = options.points ?? new Float64Array(0);
  const { columns } = createLocator(mesh).project(points);
  expect(columns.length / 3).toBe(points.length / 2);
  const longest = Math.max(...trianglesOf({ vertices: mesh.vertices, triangles: columns }).map(longestSide));
  expect(longest).toBeLessThanOrEqual(options.maxEdge);
  return mesh;
}

/** The same input in other units and at another place. */
export function transform(options: BuildMeshOptions, scale: number, [dx, dy]: Pair): BuildMeshOptions {
  const move = ([x, y]: Pair): Pair => [x * scale + dx, y * scale + dy];
  const { points, seeds, boundary, maxEdge, outerEdge, extension, cutoff, edgeAt } = options;
  return {
    ...options,
    points: points && flat(pairsOf(points).map(move)),
    seeds: seeds && flat(pairsOf(seeds).map(move)),
    boundary: boundary?.map((polygon): Polygon => polygon.map((ring) => ring.map(move))),
    maxEdge: maxEdge * scale,
    outerEdge: outerEdge && outerEdge * scale,
    extension: extension && extension * scale,
    cutoff: cutoff && cutoff * scale,
    edgeAt: edgeAt && ((x, y) => scale * edgeAt((x - dx) / scale, (y - dy) / scale)),
  };
}
