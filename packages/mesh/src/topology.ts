import type { Mesh } from "@anisofield/core";

// Half-edge e belongs to triangle ⌊e/3⌋ and runs from triangles[e] to triangles[next(e)].
export const next = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);
export const previous = (edge: number): number => (edge % 3 === 0 ? edge + 2 : edge - 1);

/** A search for the first half-edge from one vertex to another; −1 where there is none. */
export function createEdgeFinder({ vertices, triangles }: Mesh): (from: number, to: number) => number {
  const count = vertices.length / 2;
  const starts = new Int32Array(count + 1);
  for (let edge = 0; edge < triangles.length; edge++) starts[triangles[edge]]++;
  for (let vertex = 0; vertex < count; vertex++) starts[vertex + 1] += starts[vertex];
  const leaving = new Int32Array(triangles.length);
  for (let edge = triangles.length - 1; edge >= 0; edge--) leaving[--starts[triangles[edge]]] = edge;
  return (from, to) => {
    // Searching at the end with fewer edges keeps a large fan from costing its size squared.
    if (starts[from + 1] - starts[from] <= starts[to + 1] - starts[to]) {
      for (let k = starts[from]; k < starts[from + 1]; k++) if (triangles[next(leaving[k])] === to) return leaving[k];
    } else {
      for (let k = starts[to]; k < starts[to + 1]; k++)
        if (triangles[previous(leaving[k])] === from) return previous(leaving[k]);
    }
    return -1;
  };
}

/** The vertex pairs of the edges that have one triangle, directed so that the mesh lies on their left. */
export function meshBoundary(mesh: Mesh): Int32Array {
  const { triangles } = mesh;
  const findEdge = createEdgeFinder(mesh);
  const pairs: number[] = [];
  for (let edge = 0; edge < triangles.length; edge++)
    if (findEdge(triangles[next(edge)], triangles[edge]) < 0) pairs.push(triangles[edge], triangles[next(edge)]);
  return Int32Array.from(pairs);
}
