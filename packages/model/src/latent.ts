import { InputError, type MarkovForm, type Projection } from "@anisofield/core";
import type { DesignSites } from "./types";

/** Where each field's weights start in the joint vector (u_1, u_2, …, β); the last entry is where β starts. */
export function latentOffsets(forms: readonly MarkovForm[]): number[] {
  const offsets = [0];
  forms.forEach((form, f) => offsets.push(offsets[f] + form.coordinates.length / 2));
  return offsets;
}

/** The fields' projections side by side. */
export function jointProjection(forms: readonly MarkovForm[], sites: DesignSites): Projection {
  const count = sites.points.length / 2;
  const offsets = latentOffsets(forms);
  const parts = forms.map((form) => form.project(sites.points, sites.columns));
  const total = parts.reduce((sum, part) => sum + part.rowStarts[count], 0);
  const rowStarts = new Int32Array(count + 1);
  const columns = new Int32Array(total);
  const weights = new Float64Array(total);
  let next = 0;
  for (let i = 0; i < count; i++) {
    for (const [f, part] of parts.entries()) {
      // An empty row would read as a field of zero there.
      if (part.rowStarts[i] === part.rowStarts[i + 1]) {
        throw new InputError({
          code: "outside-mesh",
          problem: `Point ${i + 1} lies outside the mesh.`,
          remedy: "Give a mesh that covers it, in the same units, or leave it out.",
        });
      }
      for (let e = part.rowStarts[i]; e < part.rowStarts[i + 1]; e++) {
        columns[next] = offsets[f] + part.columns[e];
        weights[next++] = part.weights[e];
      }
    }
    rowStarts[i + 1] = next;
  }
  return { rowStarts, columns, weights };
}

/** Visits each pair of entries, a ≥ b, that share a row. */
export function eachRowPair({ rowStarts }: Projection, visit: (a: number, b: number, row: number) => void): void {
  for (let i = 0; i + 1 < rowStarts.length; i++) {
    for (let a = rowStarts[i]; a < rowStarts[i + 1]; a++) for (let b = rowStarts[i]; b <= a; b++) visit(a, b, i);
  }
}

/** out ← Bx, with B = [A X] and β at the end of x. */
export function applyDesign(projection: Projection, design: Float64Array, x: Float64Array, out: Float64Array): void {
  const { rowStarts, columns, weights } = projection;
  const width = design.length / out.length;
  const firstCoefficient = x.length - width;
  for (let i = 0; i < out.length; i++) {
    let sum = 0;
    for (let e = rowStarts[i]; e < rowStarts[i + 1]; e++) sum += weights[e] * x[columns[e]];
    for (let k = 0; k < width; k++) sum += design[i * width + k] * x[firstCoefficient + k];
    out[i] = sum;
  }
}

/** out ← Bᵀr. */
export function applyTransposed(
  projection: Projection,
  design: Float64Array,
  r: Float64Array,
  out: Float64Array,
): void {
  const { rowStarts, columns, weights } = projection;
  const width = design.length / r.length;
  const firstCoefficient = out.length - width;
  out.fill(0);
  for (let i = 0; i < r.length; i++) {
    for (let e = rowStarts[i]; e < rowStarts[i + 1]; e++) out[columns[e]] += weights[e] * r[i];
    for (let k = 0; k < width; k++) out[firstCoefficient + k] += design[i * width + k] * r[i];
  }
}

export const shortcutsOf = ({ shortcuts, precision }: MarkovForm): MarkovForm["shortcuts"] =>
  shortcuts?.of === precision ? shortcuts : undefined;
