import type { Extent } from "@anisofield/mesh";

/** The vertices of a mesh with longest edge h, for each h² of area. */
export const VERTICES_PER_SQUARE_EDGE = 1.6;
/** Edges change by up to a third of the distance, so a cell of this many has about one length throughout. */
const CELL_EDGES = 4;

/** About how many vertices a mesh of a box gets, in a hundredth of the time that building it takes. It stops at `most`. */
export function estimateVertices(
  { minX, minY, maxX, maxY }: Extent,
  edgeAt: (x: number, y: number) => number,
  most: number,
): number {
  let total = 0;
  function add(x: number, y: number, side: number): void {
    if (total > most) return;
    const edges = side / edgeAt(x, y);
    if (edges <= CELL_EDGES) total += VERTICES_PER_SQUARE_EDGE * edges * edges;
    else for (const dx of [-1, 1]) for (const dy of [-1, 1]) add(x + (dx * side) / 4, y + (dy * side) / 4, side / 2);
  }
  add((minX + maxX) / 2, (minY + maxY) / 2, Math.max(maxX - minX, maxY - minY));
  return total;
}
