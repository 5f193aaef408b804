import { squaredDistance } from "../geometry";
import { next, previous } from "../topology";
import { meetsQuality, type Quality, smallestSine } from "./quality";
import type { Triangulation } from "./triangulation";

/** A move may spend angle above this sine, about 37°, on shortening an edge. */
const AMPLE_SINE = 0.6;
/** Edges are pulled this far within their limit, which is known here only at the vertex. */
const MARGIN = 0.985;

/**
 * Moves each vertex from `firstFree` on, unless it is on a wall, toward the mean of its neighbours and within reach
 * of each. A move is kept only if it does no harm to the smallest angle and the longest edge around it.
 */
export function smooth(mesh: Triangulation, quality: Quality, firstFree: number, sweeps: number): void {
  const { xy, origins, walls } = mesh;
  const restless = new Uint8Array(mesh.vertexCount).fill(1);
  const limits = new Float64Array(mesh.vertexCount);
  for (let vertex = firstFree; vertex < mesh.vertexCount; vertex++)
    limits[vertex] = MARGIN * quality.limitAt(xy[2 * vertex], xy[2 * vertex + 1]);

  /** The larger of the two shortfalls, of angle and of length; 0 when both are ample. */
  function strain(vertex: number, fan: number[]): number {
    let sine = AMPLE_SINE;
    let longest = 0;
    for (const edge of fan) {
      sine = Math.min(sine, smallestSine(xy, vertex, origins[next(edge)], origins[previous(edge)]));
      longest = Math.max(longest, squaredDistance(xy, vertex, origins[next(edge)]));
    }
    if (!(sine > 0)) return Infinity;
    const excess = Math.max(0, Math.sqrt(longest) / limits[vertex] - 1);
    return AMPLE_SINE - sine + 10 * Math.max(0, 1.02 * quality.minSine - sine) + 3 * excess;
  }

  function relax(vertex: number): void {
    restless[vertex] = 0;
    const fan = mesh.fan(vertex);
    let x = 0;
    let y = 0;
    for (const edge of fan) {
      if (walls[edge] || walls[previous(edge)]) return;
      x += xy[2 * origins[next(edge)]] / fan.length;
      y += xy[2 * origins[next(edge)] + 1] / fan.length;
    }
    for (let pass = 0, pulled = true; pass < 3 && pulled; pass++) {
      pulled = false;
      for (const edge of fan) {
        const dx = xy[2 * origins[next(edge)]] - x;
        const dy = xy[2 * origins[next(edge)] + 1] - y;
        if (dx * dx + dy * dy <= limits[vertex] ** 2) continue;
        const pull = 1 - limits[vertex] / Math.sqrt(dx * dx + dy * dy);
        x += pull * dx;
        y += pull * dy;
        pulled = true;
      }
    }
    const oldX = xy[2 * vertex];
    const oldY = xy[2 * vertex + 1];
    if ((x - oldX) ** 2 + (y - oldY) ** 2 < 4e-4 * squaredDistance(xy, vertex, origins[next(fan[0])])) return;
    const before = strain(vertex, fan);
    for (let step = 1; step > 0.2; step /= 2) {
      xy[2 * vertex] = oldX + step * (x - oldX);
      xy[2 * vertex + 1] = oldY + step * (y - oldY);
      if (strain(vertex, fan) > before + 1e-9) continue;
      for (const edge of fan) restless[origins[next(edge)]] = 1;
      for (const edge of fan) {
        mesh.restoreDelaunay(next(edge));
        mesh.restoreDelaunay(edge);
      }
      return;
    }
    xy[2 * vertex] = oldX;
    xy[2 * vertex + 1] = oldY;
  }

  for (let sweep = 0; sweep < sweeps; sweep++)
    for (let vertex = firstFree; vertex < mesh.vertexCount; vertex++) if (restless[vertex]) relax(vertex);
}

/**
 * Where four seeds lie on a circle either diagonal is Delaunay, and rounding would choose at random. One direction
 * for all gives every pixel of an image the same neighbours and the same mass.
 */
export function alignDiagonals(mesh: Triangulation, quality: Quality, seedCount: number): void {
  const { xy, origins, twins, walls } = mesh;
  const cotangent = (apex: number, a: number, b: number): number => {
    const [ax, ay] = [xy[2 * a] - xy[2 * apex], xy[2 * a + 1] - xy[2 * apex + 1]];
    const [bx, by] = [xy[2 * b] - xy[2 * apex], xy[2 * b + 1] - xy[2 * apex + 1]];
    return (ax * bx + ay * by) / (ax * by - ay * bx);
  };
  // The direction is one that no usual grid is symmetric about.
  const reach = (a: number, b: number): number =>
    Math.abs(xy[2 * a] - xy[2 * b] + 0.7 * (xy[2 * a + 1] - xy[2 * b + 1]));
  for (let edge = 0; edge < mesh.edgeCount; edge++) {
    const twin = twins[edge];
    if (twin < edge || walls[edge]) continue;
    const [a, b, c, d] = [origins[edge], origins[twin], origins[previous(edge)], origins[previous(twin)]];
    if (Math.max(a, b, c, d) >= seedCount || reach(c, d) <= reach(a, b)) continue;
    if (cotangent(c, a, b) + cotangent(d, b, a) > 0.01) continue;
    if (!(Math.min(smallestSine(xy, d, b, c), smallestSine(xy, c, a, d)) > quality.minSine)) continue;
    mesh.flip(edge);
    if (![edge, twin].every((side) => meetsQuality(mesh, Math.floor(side / 3), quality))) mesh.flip(previous(edge));
  }
}
