import { incircle } from "robust-predicates";
import { turn } from "../geometry";
import { next, previous } from "../topology";

/**
 * A constrained Delaunay triangulation in flat half-edge arrays. A wall is an edge that is never flipped.
 * The arrays are replaced as they grow, so a reference to one does not outlast `addVertex`.
 */
export class Triangulation {
  vertexCount = 0;
  edgeCount = 0;
  xy: Float64Array = new Float64Array(0);
  /** One half-edge that leaves each vertex; −1 for a vertex in no triangle. */
  leaving: Int32Array = new Int32Array(0);
  /** The vertex at which each half-edge starts. */
  origins: Int32Array = new Int32Array(0);
  /** The same edge seen from the other side; −1 on the outline. */
  twins: Int32Array = new Int32Array(0);
  walls: Uint8Array = new Uint8Array(0);
  /** The two ends of the wall on which a vertex was put. */
  readonly parents: Map<number, readonly [number, number]> = new Map();
  private readonly suspects: number[] = [];

  constructor(capacity: number) {
    this.reserve(capacity);
  }

  addVertex(x: number, y: number): number {
    if (this.vertexCount === this.leaving.length) this.reserve(Math.ceil(1.5 * this.vertexCount));
    this.xy[2 * this.vertexCount] = x;
    this.xy[2 * this.vertexCount + 1] = y;
    return this.vertexCount++;
  }

  /** Returns the first of its three half-edges. */
  addTriangle(a: number, b: number, c: number): number {
    const edge = this.edgeCount;
    this.edgeCount += 3;
    for (let k = 0; k < 3; k++) {
      this.setOrigin(edge + k, k === 0 ? a : k === 1 ? b : c);
      this.link(edge + k, -1, 0);
    }
    return edge;
  }

  /** Positive when the point lies left of the half-edge, on its triangle's side. */
  side(edge: number, x: number, y: number): number {
    const { xy } = this;
    const a = 2 * this.origins[edge];
    const b = 2 * this.origins[next(edge)];
    return turn(xy[a], xy[a + 1], xy[b], xy[b + 1], x, y);
  }

  /** Whether the point lies strictly inside the circle around the half-edge's triangle. */
  encircles(edge: number, x: number, y: number): boolean {
    const { xy } = this;
    const a = 2 * this.origins[edge];
    const b = 2 * this.origins[next(edge)];
    const c = 2 * this.origins[previous(edge)];
    return incircle(xy[a], xy[a + 1], xy[b], xy[b + 1], xy[c], xy[c + 1], x, y) > 0;
  }

  /** Lists the half-edges that leave a vertex, one for each of its triangles. */
  fan(vertex: number): number[] {
    const first = this.leaving[vertex];
    const edges: number[] = [];
    let edge = first;
    do {
      edges.push(edge);
      edge = this.twins[previous(edge)];
    } while (edge >= 0 && edge !== first);
    if (edge < 0) for (edge = first; this.twins[edge] >= 0;) edges.push((edge = next(this.twins[edge])));
    return edges;
  }

  setWall(edge: number): void {
    this.link(edge, this.twins[edge], 1);
  }

  /** Connects a vertex that lies in the half-edge's triangle or on one of its sides. */
  insert(vertex: number, edge: number): void {
    for (let k = 0; k < 3; k++, edge = next(edge))
      if (this.side(edge, this.xy[2 * vertex], this.xy[2 * vertex + 1]) === 0) return this.split(edge, vertex);
    const second = next(edge);
    const third = previous(edge);
    const a = this.origins[edge];
    const b = this.origins[second];
    const c = this.origins[third];
    const right = this.addTriangle(b, c, vertex);
    const left = this.addTriangle(c, a, vertex);
    this.link(right, this.twins[second], this.walls[second]);
    this.link(left, this.twins[third], this.walls[third]);
    this.setOrigin(third, vertex);
    this.link(second, right + 2, 0);
    this.link(third, left + 1, 0);
    this.link(right + 1, left + 2, 0);
    this.suspects.push(edge, right, left);
    this.legalize(false);
  }

  /** Connects a vertex that lies on the edge, up to rounding. */
  split(edge: number, vertex: number): void {
    const twin = this.twins[edge];
    const wall = this.walls[edge];
    if (twin < 0) this.parents.set(vertex, [this.origins[edge], this.origins[next(edge)]]);
    this.link(this.splitSide(edge, vertex), twin, wall);
    this.link(edge, twin < 0 ? -1 : this.splitSide(twin, vertex), wall);
    this.legalize(false);
  }

  /**
   *       c                c
   *     /   \            / | \
   *    a ─e→ b    to    a  |  b     Afterwards e runs from d to b,
   *     \   /            \ | /      and previous(e) from c to d.
   *       d                d
   */
  flip(edge: number): void {
    const { origins, twins, walls } = this;
    const twin = twins[edge];
    const up = previous(edge);
    const down = previous(twin);
    this.leaving[origins[edge]] = next(twin);
    this.leaving[origins[twin]] = next(edge);
    this.setOrigin(edge, origins[down]);
    this.setOrigin(twin, origins[up]);
    this.link(edge, twins[down], walls[down]);
    this.link(twin, twins[up], walls[up]);
    this.link(up, down, 0);
  }

  /** Lawson's flips, from this edge outward. */
  restoreDelaunay(edge: number): void {
    this.suspects.push(edge);
    this.legalize(true);
  }

  link(edge: number, twin: number, wall: number): void {
    this.twins[edge] = twin;
    this.walls[edge] = wall;
    if (twin < 0) return;
    this.twins[twin] = edge;
    this.walls[twin] = wall;
  }

  setOrigin(edge: number, vertex: number): void {
    this.origins[edge] = vertex;
    this.leaving[vertex] = edge;
  }

  /** Cuts the half-edge's triangle in two, and returns the new half-edge from the vertex to the old one's end. */
  private splitSide(edge: number, vertex: number): number {
    const second = next(edge);
    const added = this.addTriangle(vertex, this.origins[second], this.origins[previous(edge)]);
    this.link(added + 1, this.twins[second], this.walls[second]);
    this.setOrigin(second, vertex);
    this.link(second, added + 2, 0);
    this.suspects.push(previous(edge), added + 1);
    return added;
  }

  /** After an insertion only the edges that face the new vertex can be at fault; otherwise all around a flip. */
  private legalize(allAround: boolean): void {
    const { suspects, xy } = this;
    for (let edge = suspects.pop(); edge !== undefined; edge = suspects.pop()) {
      const twin = this.twins[edge];
      if (twin < 0 || this.walls[edge]) continue;
      const far = 2 * this.origins[previous(twin)];
      if (!this.encircles(edge, xy[far], xy[far + 1])) continue;
      this.flip(edge);
      suspects.push(edge, next(twin));
      if (allAround) suspects.push(twin, next(edge));
    }
  }

  private reserve(vertices: number): void {
    this.xy = lengthen(this.xy, 2 * vertices);
    this.leaving = lengthen(this.leaving, vertices);
    // By Euler's formula there are fewer than two triangles a vertex.
    this.origins = lengthen(this.origins, 6 * vertices);
    this.twins = lengthen(this.twins, 6 * vertices);
    this.walls = lengthen(this.walls, 6 * vertices);
  }
}

export function lengthen<List extends Float64Array | Int32Array | Uint8Array>(list: List, length: number): List {
  if (list.length >= length) return list;
  const longer = new (list.constructor as new (length: number) => List)(length);
  longer.set(list);
  return longer;
}
