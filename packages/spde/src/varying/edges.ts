import type { SymmetricMatrix2 } from "@anisofield/anisotropy";
import type { Mesh, SparsePattern } from "@anisofield/core";
import { entryIndex } from "@anisofield/sparse";
import { edgeNormals } from "../elements";

/**
 * The stiffness triangle by triangle. Edge 3t + k joins corner k of triangle t to the next. The rows of a triangle's
 * stiffness sum to zero, so its three edges say all of it.
 */
export interface Edges {
  /** The vertices at each edge's two ends, and its place in K. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly entries: Int32Array;
  /** A third of each triangle's area. */
  readonly thirds: Float64Array;
  /** Writes a triangle's ∫ ∇φ_from · H ∇φ_to to its three places in `out`. */
  couple(triangle: number, diffusion: SymmetricMatrix2, out: Float64Array): void;
  /** The mean over each triangle's corners. */
  means(atVertices: Float64Array): Float64Array;
}

export function createEdges(mesh: Mesh, pattern: SparsePattern): Edges {
  const from = mesh.triangles;
  const to = from.map((_, e) => from[e % 3 === 2 ? e - 2 : e + 1]);
  const thirds = new Float64Array(from.length / 3);
  // For each edge, its factors on the xx, xy and yy of H.
  const factors = new Float64Array(3 * from.length);
  const normals = new Float64Array(6);
  for (let t = 0; t < thirds.length; t++) {
    const area = edgeNormals(mesh, t, normals);
    thirds[t] = area / 3;
    for (let k = 0, at = 9 * t; k < 3; k++) {
      const [a, b] = [2 * k, 2 * ((k + 1) % 3)];
      factors[at++] = (normals[a] * normals[b]) / (4 * area);
      factors[at++] = (normals[a] * normals[b + 1] + normals[a + 1] * normals[b]) / (4 * area);
      factors[at++] = (normals[a + 1] * normals[b + 1]) / (4 * area);
    }
  }
  return {
    ...{ from, to, thirds },
    entries: from.map((vertex, e) => entryIndex(pattern, vertex, to[e])),
    couple(triangle, { xx, xy, yy }, out) {
      for (let e = 3 * triangle; e < 3 * triangle + 3; e++) {
        out[e] = xx * factors[3 * e] + xy * factors[3 * e + 1] + yy * factors[3 * e + 2];
      }
    },
    means(at) {
      const means = new Float64Array(thirds.length);
      for (let t = 0; t < means.length; t++)
        means[t] = (at[from[3 * t]] + at[from[3 * t + 1]] + at[from[3 * t + 2]]) / 3;
      return means;
    },
  };
}
