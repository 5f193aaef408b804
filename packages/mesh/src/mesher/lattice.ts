import type { Points } from "@anisofield/core";
import { next } from "../topology";
import { edgeLength } from "./cavity";
import { checkVertexCount } from "./quality";
import type { Triangulation } from "./triangulation";

const ROW_HEIGHT = Math.sqrt(3) / 2;
const NEIGHBOURS = [1, 0, 0, 1, -1, 1, -1, 0, 0, -1, 1, -1];

export interface LatticeOptions {
  readonly spacing: number;
  /** The lattice spreads from around these points, so a thin slanted region costs no more than its area. */
  readonly starts: Points;
  readonly accepts: (x: number, y: number) => boolean;
  readonly maxVertices: number;
}

/** Vertices of equilateral triangles, row by row: no mesh has fewer for its longest edge. */
export function growLattice({ spacing, starts, accepts, maxVertices }: LatticeOptions): Points {
  const xOf = (column: number, row: number): number => spacing * (column + row / 2);
  const rows = new Map<number, { tried: Set<number>; kept: number[] }>();
  const pending: number[] = [];
  let count = 0;

  function visit(column: number, row: number): void {
    let record = rows.get(row);
    if (!record) rows.set(row, (record = { tried: new Set(), kept: [] }));
    if (record.tried.has(column)) return;
    record.tried.add(column);
    if (!accepts(xOf(column, row), spacing * ROW_HEIGHT * row)) return;
    checkVertexCount(++count, maxVertices);
    record.kept.push(column);
    pending.push(column, row);
  }

  for (let i = 0; i < starts.length; i += 2) {
    const row = Math.round(starts[i + 1] / (spacing * ROW_HEIGHT)) | 0;
    const column = Math.round(starts[i] / spacing - row / 2) | 0;
    visit(column, row);
    pending.push(column, row);
  }
  while (pending.length > 0) {
    const row = pending.pop() ?? 0;
    const column = pending.pop() ?? 0;
    for (let k = 0; k < NEIGHBOURS.length; k += 2) visit(column + NEIGHBOURS[k], row + NEIGHBOURS[k + 1]);
  }

  const points = new Float64Array(2 * count);
  let filled = 0;
  for (const [row, { kept }] of [...rows].sort(([a], [b]) => a - b))
    for (const column of Int32Array.from(kept).sort()) {
      points[filled++] = xOf(column, row);
      points[filled++] = spacing * ROW_HEIGHT * row;
    }
  return points;
}

/**
 * Walls the lattice's triangles in. Their edges are at the limit, so one flip among them makes an edge too long,
 * whose mending makes the next, across the whole lattice.
 */
export function wallLattice(mesh: Triangulation, firstVertex: number, spacing: number): void {
  const regular = new Uint8Array(mesh.edgeCount / 3).fill(1);
  for (let edge = 0; edge < mesh.edgeCount; edge++)
    if (Math.min(mesh.origins[edge], mesh.origins[next(edge)]) < firstVertex || edgeLength(mesh, edge) > 1.1 * spacing)
      regular[Math.floor(edge / 3)] = 0;
  for (let edge = 0; edge < mesh.edgeCount; edge++)
    if (regular[Math.floor(edge / 3)] && !regular[Math.floor(mesh.twins[edge] / 3)]) mesh.setWall(edge);
}
