import { whiten, type Vector2 } from "@anisofield/anisotropy";
import type { Mesh, Points } from "@anisofield/core";
import { createLocator, createNearest, meshBoundary } from "@anisofield/mesh";
import { mapPoints } from "./plane";

/** The longest edge of the triangle around each point, in the metric of v. NaN for a point outside. */
export function edgesAround(mesh: Mesh, points: Points, v: Vector2 = [0, 0]): Float64Array {
  const { rowStarts, columns } = createLocator(mesh).project(points);
  const at = whiten(mesh.vertices, v);
  const square = (a: number, b: number): number => (at[2 * a] - at[2 * b]) ** 2 + (at[2 * a + 1] - at[2 * b + 1]) ** 2;
  const edges = new Float64Array(points.length / 2).fill(NaN);
  for (let i = 0; i < edges.length; i++) {
    const first = rowStarts[i];
    if (first === rowStarts[i + 1]) continue;
    const a = columns[first];
    const b = columns[first + 1];
    const c = columns[first + 2];
    edges[i] = Math.sqrt(Math.max(square(a, b), square(b, c), square(c, a)));
  }
  return edges;
}

/** How near the points come to the mesh's outline, in the metric of v. */
export function clearance(mesh: Mesh, points: Points, v: Vector2): number {
  const [x0, y0] = points;
  const local = (given: Points): Points =>
    whiten(
      mapPoints(given, (x, y) => [x - x0, y - y0]),
      v,
    );
  const nearest = createNearest(local(points));
  const at = local(mesh.vertices);
  const outline = meshBoundary(mesh);
  let least = Infinity;
  for (let e = 0; e < outline.length; e += 2) {
    const [a, b] = [2 * outline[e], 2 * outline[e + 1]];
    for (let t = 0; t <= 1; t += 1 / 8) {
      least = Math.min(least, nearest(at[a] + t * (at[b] - at[a]), at[a + 1] + t * (at[b + 1] - at[a + 1])));
    }
  }
  return least;
}

/** Each triangle split into four at the middles of its edges. */
export function subdivide({ vertices, triangles }: Mesh): Mesh {
  const size = vertices.length / 2;
  const points = Array.from(vertices);
  const middles = new Map<number, number>();
  const middle = (a: number, b: number): number => {
    const key = Math.min(a, b) * size + Math.max(a, b);
    const known = middles.get(key);
    if (known !== undefined) return known;
    middles.set(key, points.length / 2);
    return points.push((points[2 * a] + points[2 * b]) / 2, (points[2 * a + 1] + points[2 * b + 1]) / 2) / 2 - 1;
  };
  const split = new Int32Array(4 * triangles.length);
  for (let t = 0; t < triangles.length; t += 3) {
    const [a, b, c] = triangles.subarray(t, t + 3);
    const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
    split.set([a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca], 4 * t);
  }
  return { vertices: Float64Array.from(points), triangles: split };
}
