import FlatQueue from "flatqueue";
import { next } from "../topology";
import { canHalve, Cavity, centreHeight, edgeLength, pointAbove } from "./cavity";
import { AIM, checkVertexCount, GRADING, limitOfTriangle, meetsQuality, type Quality } from "./quality";
import { lengthen, type Triangulation } from "./triangulation";

/** The largest circumradius of a finished triangle, in local sizes. An equilateral one has 0.577. */
const FINISHED_RADIUS = 0.72;
/** A wall longer than this many local sizes is halved when the front comes near. */
const LONG_WALL = 1.5;
/** A new vertex keeps this many local sizes from the others, which bounds their number. */
const CLEARANCE = 0.55;

/**
 * Fills the large triangles row by row from the finished ones, finest first, each new vertex making a near-equilateral
 * triangle on an edge of the front (Rebay, 1993). Sizes spread from the given vertices, growing by GRADING.
 */
export function advanceFront(mesh: Triangulation, quality: Quality): void {
  const { limitAt, maxVertices } = quality;
  const cavity = new Cavity(mesh);
  const front = new FlatQueue<number>();
  const givenCount = mesh.vertexCount;
  let sizes = new Float64Array(mesh.leaving.length).fill(Infinity);
  let finished = new Uint8Array(2 * sizes.length);
  let arrivals = 0;

  const sizeOf = (edge: number): number => (sizes[mesh.origins[edge]] + sizes[mesh.origins[next(edge)]]) / 2;
  const isFront = (edge: number): boolean =>
    !finished[Math.floor(edge / 3)] && (mesh.walls[edge] === 1 || finished[Math.floor(mesh.twins[edge] / 3)] === 1);

  function isFinished(triangle: number): boolean {
    const { origins } = mesh;
    const a = origins[3 * triangle];
    const b = origins[3 * triangle + 1];
    const c = origins[3 * triangle + 2];
    if (Math.max(a, b, c) < givenCount && meetsQuality(mesh, triangle, quality)) return true;
    const radius = Math.sqrt(centreHeight(mesh, 3 * triangle) ** 2 + edgeLength(mesh, 3 * triangle) ** 2 / 4);
    const size = Math.min(
      (sizes[a] + sizes[b] + sizes[c]) / 3,
      Math.min(sizes[a], sizes[b], sizes[c]) + GRADING * radius,
    );
    return radius <= FINISHED_RADIUS * size && radius <= FINISHED_RADIUS * limitOfTriangle(mesh, triangle, quality);
  }

  function enqueueAround(triangle: number): void {
    for (let own = 3 * triangle; own < 3 * triangle + 3; own++) {
      const edge = finished[triangle] ? mesh.twins[own] : own;
      // Equal sizes are served in order of arrival, so that rows stay straight.
      if (edge >= 0 && isFront(edge)) front.push(edge, sizeOf(edge) * (1 + 1e-11 * arrivals++));
    }
  }

  function add(x: number, y: number, size: number, connect: (vertex: number) => void): void {
    checkVertexCount(mesh.vertexCount + 1, maxVertices);
    const vertex = mesh.addVertex(x, y);
    sizes = lengthen(sizes, mesh.leaving.length);
    finished = lengthen(finished, 2 * sizes.length);
    sizes[vertex] = size;
    connect(vertex);
    const triangles = mesh.fan(vertex).map((edge) => Math.floor(edge / 3));
    for (const triangle of triangles) finished[triangle] = Number(isFinished(triangle));
    triangles.forEach(enqueueAround);
  }

  /** False if there is no room for a vertex above the edge. */
  function advance(edge: number): boolean {
    const half = edgeLength(mesh, edge) / 2;
    const base = sizeOf(edge);
    const grown = base * (1 + GRADING * 0.87);
    const room = centreHeight(mesh, edge);
    if (!(room > 0) && !mesh.walls[edge]) return false;
    const size = Math.min(grown, AIM * limitAt(...pointAbove(mesh, edge, Math.min(0.87 * base, Math.max(room, 0)))));
    const side = Math.min(size, (base + size) / 2);
    const height = Math.min(Math.sqrt(Math.max(side * side - half * half, half * half)), Math.max(room, 0));
    const [x, y] = pointAbove(mesh, edge, height);
    cavity.explore(edge, x, y);
    const { wall, wallCosine, home, clearance } = cavity;
    if (wallCosine < 0.1 && edgeLength(mesh, wall) > LONG_WALL * size && canHalve(mesh, wall)) {
      add(...pointAbove(mesh, wall, 0), Math.max(size, edgeLength(mesh, wall) / 2), (v) => mesh.split(wall, v));
      if (isFront(edge)) front.push(edge, sizeOf(edge));
      return true;
    }
    if (home < 0 || wallCosine < -0.35 || clearance < CLEARANCE * side) return false;
    add(x, y, Math.min(size, base + GRADING * height), (vertex) => mesh.insert(vertex, home));
    return true;
  }

  for (let edge = 0; edge < mesh.edgeCount; edge++) {
    const length = edgeLength(mesh, edge);
    sizes[mesh.origins[edge]] = Math.min(sizes[mesh.origins[edge]], length);
    sizes[mesh.origins[next(edge)]] = Math.min(sizes[mesh.origins[next(edge)]], length);
  }
  for (let triangle = 0; triangle < mesh.edgeCount / 3; triangle++) finished[triangle] = Number(isFinished(triangle));
  for (let triangle = 0; triangle < mesh.edgeCount / 3; triangle++) if (!finished[triangle]) enqueueAround(triangle);

  while (front.length > 0) {
    const queuedAs = front.peekValue() ?? 0;
    const edge = front.pop() ?? 0;
    // A flip may have given this index to another edge, which then has its own place in the queue.
    if (!isFront(edge) || sizeOf(edge) > queuedAs || advance(edge)) continue;
    finished[Math.floor(edge / 3)] = 1;
    enqueueAround(Math.floor(edge / 3));
  }
}
