import type { SymmetricMatrix2 } from "@anisofield/anisotropy";
import type { Mesh, SparsePattern } from "@anisofield/core";
import { buildPattern, entryIndex } from "@anisofield/sparse";

/** One entry for each vertex and each edge: the pattern of the stiffness matrix and of K. */
export function meshPattern({ vertices, triangles }: Mesh): SparsePattern {
  return buildPattern(vertices.length / 2, (add) => {
    for (let t = 0; t < triangles.length; t += 3) {
      add(triangles[t], triangles[t + 1]);
      add(triangles[t + 1], triangles[t + 2]);
      add(triangles[t + 2], triangles[t]);
    }
  });
}

/** The diagonal C of linear elements: a third of each triangle's area, times its weight, goes to each corner. */
export function lumpedMass(mesh: Mesh, weight: (triangle: number) => number = () => 1): Float64Array {
  const mass = new Float64Array(mesh.vertices.length / 2);
  const normals = new Float64Array(6);
  for (let t = 0; 3 * t < mesh.triangles.length; t++) {
    const share = (weight(t) * edgeNormals(mesh, t, normals)) / 3;
    for (let corner = 0; corner < 3; corner++) mass[mesh.triangles[3 * t + corner]] += share;
  }
  return mass;
}

/** G_ij = ∫ ∇φ_i · H ∇φ_j on `meshPattern`, with H constant on each triangle. */
export function stiffness(
  mesh: Mesh,
  pattern: SparsePattern,
  diffusion: (triangle: number) => SymmetricMatrix2,
): Float64Array {
  const { triangles } = mesh;
  const values = new Float64Array(pattern.rows.length);
  const normals = new Float64Array(6);
  for (let t = 0; 3 * t < triangles.length; t++) {
    // ∇φ_i is the normal of the opposite edge over twice the area.
    const scale = 1 / (4 * edgeNormals(mesh, t, normals));
    const { xx, xy, yy } = diffusion(t);
    for (let a = 0; a < 3; a++) {
      const fluxX = xx * normals[2 * a] + xy * normals[2 * a + 1];
      const fluxY = xy * normals[2 * a] + yy * normals[2 * a + 1];
      for (let b = 0; b <= a; b++) {
        const entry = entryIndex(pattern, triangles[3 * t + a], triangles[3 * t + b]);
        values[entry] += scale * (fluxX * normals[2 * b] + fluxY * normals[2 * b + 1]);
      }
    }
  }
  return values;
}

/** Writes the normal of the edge opposite each corner, as long as that edge, and returns the area. */
export function edgeNormals({ vertices, triangles }: Mesh, triangle: number, out: Float64Array): number {
  for (let corner = 0; corner < 3; corner++) {
    const from = 2 * triangles[3 * triangle + ((corner + 1) % 3)];
    const to = 2 * triangles[3 * triangle + ((corner + 2) % 3)];
    out[2 * corner] = vertices[from + 1] - vertices[to + 1];
    out[2 * corner + 1] = vertices[to] - vertices[from];
  }
  return Math.abs(out[0] * out[3] - out[1] * out[2]) / 2;
}
