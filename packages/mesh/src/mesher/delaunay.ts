import type { Points } from "@anisofield/core";
import { extent, turnAt } from "../geometry";
import { next, previous } from "../topology";
import { Triangulation } from "./triangulation";

/** Each round of insertion brings this many times the vertices, so that walks and flips both stay short. */
const ROUND_GROWTH = 7;

/**
 * The constrained Delaunay triangulation of what lies left of the outline's directed segments (vertex pairs).
 * The points keep their indices; a repeated one stays out of every triangle. Undefined if segments cross.
 */
export function triangulate(points: Points, outline: readonly number[]): Triangulation | undefined {
  const count = points.length / 2;
  const mesh = new Triangulation(Math.ceil(1.05 * count) + 64);
  mesh.xy.set(points);
  mesh.vertexCount = count;
  const { minX, minY, maxX, maxY } = extent(points);
  const reach = 4 * Math.max(maxX - minX, maxY - minY);
  mesh.addTriangle(
    mesh.addVertex(minX - reach, minY - reach),
    mesh.addVertex(maxX + reach, minY - reach),
    mesh.addVertex(minX, maxY + reach),
  );

  const order = hilbertOrder(points);
  const standIns = new Map<number, number>();
  let last = count;
  const widest = ROUND_GROWTH ** Math.floor(Math.log(count) / Math.log(ROUND_GROWTH));
  for (let stride = widest; stride >= 1; stride /= ROUND_GROWTH)
    for (let rank = 0; rank < count; rank += stride) {
      if (stride < widest && rank % (ROUND_GROWTH * stride) === 0) continue;
      const vertex = order[rank];
      last = insertByWalking(mesh, vertex, last);
      if (last !== vertex) standIns.set(vertex, last);
    }

  const sides: number[] = [];
  for (let i = 0; i < outline.length; i += 2) {
    const [from, to] = [outline[i], outline[i + 1]].map((vertex) => standIns.get(vertex) ?? vertex);
    for (let at = from; at !== to;) {
      const reached = buildWall(mesh, at, to);
      if (reached < 0) return undefined;
      sides.push(at, reached);
      at = reached;
    }
  }
  for (let edge = 0; edge < mesh.edgeCount; edge++) if (edge < mesh.twins[edge]) mesh.restoreDelaunay(edge);
  return carve(mesh, sides, count) ? mesh : undefined;
}

/** Returns the vertex, or the one that is already at its place. */
function insertByWalking(mesh: Triangulation, vertex: number, start: number): number {
  const { xy, origins, twins } = mesh;
  const x = xy[2 * vertex];
  const y = xy[2 * vertex + 1];
  let edge = mesh.leaving[start];
  for (let passed = 0; passed < 3; edge = next(edge))
    if (mesh.side(edge, x, y) >= 0) passed++;
    else {
      edge = twins[edge];
      passed = 1;
    }
  for (let k = 0; k < 3; k++, edge = next(edge))
    if (xy[2 * origins[edge]] === x && xy[2 * origins[edge] + 1] === y) return origins[edge];
  mesh.insert(vertex, edge);
  return vertex;
}

const findEdge = (mesh: Triangulation, from: number, to: number): number =>
  mesh.fan(from).find((edge) => mesh.origins[next(edge)] === to) ?? -1;

/**
 * Flips away the edges that cross a segment (Sloan, 1993) and makes it a wall, as far as the first vertex on it.
 * Returns that vertex, or −1 if a wall is in the way.
 */
function buildWall(mesh: Triangulation, from: number, to: number): number {
  const { xy, origins, twins, walls } = mesh;
  const offset = (vertex: number): number => Math.sign(turnAt(xy, from, to, vertex));
  const crossing: [number, number][] = [];
  let reached = -1;
  for (const spoke of mesh.fan(from)) {
    let edge = next(spoke);
    if (offset(origins[edge]) > 0 || offset(origins[next(edge)]) <= 0) continue;
    reached = origins[edge];
    while (offset(reached) !== 0) {
      if (walls[edge]) return -1;
      crossing.push([origins[edge], origins[next(edge)]]);
      reached = origins[previous(twins[edge])];
      edge = offset(reached) > 0 ? next(twins[edge]) : previous(twins[edge]);
    }
  }
  for (let i = 0; i < crossing.length; i++) {
    const [a, b] = crossing[i];
    const edge = findEdge(mesh, a, b);
    const [c, d] = [origins[previous(edge)], origins[previous(twins[edge])]];
    if (turnAt(xy, d, b, c) > 0 && turnAt(xy, c, a, d) > 0) {
      mesh.flip(edge);
      if (offset(c) * offset(d) < 0) crossing.push([c, d]);
    } else crossing.push([a, b]);
  }
  mesh.setWall(findEdge(mesh, from, reached));
  return reached;
}

/** Keeps the triangles that can be reached from the left of a side. False if the sides do not enclose them. */
function carve(mesh: Triangulation, sides: readonly number[], firstHelper: number): boolean {
  const { origins, twins, walls } = mesh;
  const places = new Int32Array(mesh.edgeCount / 3).fill(-1);
  const pending: number[] = [];
  for (let i = 0; i < sides.length; i += 2) pending.push(findEdge(mesh, sides[i], sides[i + 1]));
  for (let edge = pending.pop(); edge !== undefined; edge = pending.pop()) {
    if (places[Math.floor(edge / 3)] === 0) continue;
    places[Math.floor(edge / 3)] = 0;
    for (let k = 0; k < 3; k++, edge = next(edge)) {
      if (origins[edge] >= firstHelper) return false;
      if (!walls[edge]) pending.push(twins[edge]);
    }
  }
  let kept = 0;
  for (let t = 0; t < places.length; t++) if (places[t] === 0) places[t] = kept++;
  mesh.leaving.fill(-1);
  for (let edge = 0; edge < mesh.edgeCount; edge++) {
    const place = places[Math.floor(edge / 3)];
    if (place < 0) continue;
    const moved = 3 * place + (edge % 3);
    const across = places[Math.floor(twins[edge] / 3)];
    mesh.setOrigin(moved, origins[edge]);
    twins[moved] = across < 0 ? -1 : 3 * across + (twins[edge] % 3);
    walls[moved] = walls[edge];
  }
  mesh.edgeCount = 3 * kept;
  mesh.vertexCount = firstHelper;
  return true;
}

/** The points' indices along a Hilbert curve. A key holds the place on the curve and the index in one double. */
function hilbertOrder(points: Points): Float64Array {
  const count = points.length / 2;
  const { minX, minY, maxX, maxY } = extent(points);
  const cells = 2 ** Math.min(20, Math.floor((53 - Math.log2(count)) / 2));
  const scale = (cells - 1) / Math.max(maxX - minX, maxY - minY);
  const keys = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    let x = ((points[2 * i] - minX) * scale) | 0;
    let y = ((points[2 * i + 1] - minY) * scale) | 0;
    let place = 0;
    for (let bit = cells >> 1; bit > 0; bit >>= 1) {
      place = 4 * place + (x & bit ? (y & bit ? 2 : 3) : y & bit ? 1 : 0);
      if (y & bit) continue;
      const swapped = x & bit ? ~y : y;
      y = x & bit ? ~x : x;
      x = swapped;
    }
    keys[i] = place * count + i;
  }
  return keys.sort().map((key) => key % count);
}
