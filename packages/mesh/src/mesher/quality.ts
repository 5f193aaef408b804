import { InputError, option, say } from "@anisofield/core";
import { squaredDistance, turnAt } from "../geometry";
import type { Triangulation } from "./triangulation";

/** Edges grow by this much per unit of distance from finer parts of the mesh. */
export const GRADING = 0.4;
/** Off the lattice, edges aim at this share of their limit, which leaves room for their scatter. */
export const AIM = 0.86;
/** The area for each vertex among equilateral triangles with unit edges. */
export const AREA_PER_VERTEX: number = Math.sqrt(3) / 2;

/** What a mesh must meet, in the frame's coordinates. */
export interface Quality {
  /** The longest edge of a triangle whose centroid is here. */
  readonly limitAt: (x: number, y: number) => number;
  /** The sine of the smallest angle. */
  readonly minSine: number;
  readonly maxVertices: number;
}

export function limitOfTriangle({ xy, origins }: Triangulation, triangle: number, { limitAt }: Quality): number {
  const a = 2 * origins[3 * triangle];
  const b = 2 * origins[3 * triangle + 1];
  const c = 2 * origins[3 * triangle + 2];
  return limitAt((xy[a] + xy[b] + xy[c]) / 3, (xy[a + 1] + xy[b + 1] + xy[c + 1]) / 3);
}

/** The sine of the smallest angle; negative for a clockwise triangle. */
export function smallestSine(xy: Float64Array, a: number, b: number, c: number): number {
  const ab = squaredDistance(xy, a, b);
  const bc = squaredDistance(xy, b, c);
  const ca = squaredDistance(xy, c, a);
  return turnAt(xy, a, b, c) / Math.sqrt(Math.max(ab * bc, bc * ca, ca * ab));
}

export function longestEdge(xy: Float64Array, a: number, b: number, c: number): number {
  return Math.sqrt(Math.max(squaredDistance(xy, a, b), squaredDistance(xy, b, c), squaredDistance(xy, c, a)));
}

export function meetsQuality(mesh: Triangulation, triangle: number, quality: Quality): boolean {
  const { xy, origins } = mesh;
  const a = origins[3 * triangle];
  const b = origins[3 * triangle + 1];
  const c = origins[3 * triangle + 2];
  return (
    smallestSine(xy, a, b, c) >= quality.minSine && longestEdge(xy, a, b, c) <= limitOfTriangle(mesh, triangle, quality)
  );
}

/** Refuses a count above the cap: one reached while building, or an estimate from below made beforehand. */
export function checkVertexCount(
  count: number,
  maxVertices: number,
  { estimated = false }: { estimated?: boolean } = {},
): void {
  if (count <= maxVertices) return;
  const format = (value: number): string => value.toLocaleString("en-US", { maximumFractionDigits: 0 });
  throw new InputError({
    code: "too-large",
    problem: estimated
      ? `The mesh would need at least ${format(count)} vertices, and the limit is ${format(maxVertices)}.`
      : `The mesh would need more than the limit of ${format(maxVertices)} vertices.`,
    remedy: say`Raise ${option("maxEdge")} (twice the edge takes about a quarter of the vertices), or raise ${option("maxVertices")}.`,
  });
}
