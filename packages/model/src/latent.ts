import { InputError, type AnalysisOptions, type MarkovForm, type Projection } from "@anisofield/core";
import type { DesignSites } from "./types";
import { dot } from "./vectors";

type Rows = Pick<Projection, "rowStarts" | "columns">;

/** Where each field's weights start in the joint vector (u_1, u_2, …, β); the last entry is where β starts. */
export function latentOffsets(forms: readonly MarkovForm[]): number[] {
  const offsets = [0];
  forms.forEach((form, f) => offsets.push(offsets[f] + form.coordinates.length / 2));
  return offsets;
}

/** What the forms know of a good order of elimination, with `width` coefficients after their weights. */
export function orderingHints(forms: readonly MarkovForm[], width: number, observed: Projection): AnalysisOptions {
  const offsets = latentOffsets(forms);
  const coordinates = new Float64Array(2 * offsets[forms.length]);
  forms.forEach((form, f) => coordinates.set(form.coordinates, 2 * offsets[f]));
  if (!forms.some((form) => form.stages)) return { denseColumns: width, coordinates };
  // An effect that several rows share, such as a station's, would tie the stages together, so it follows them all.
  const readers = new Int32Array(offsets[forms.length]);
  for (const j of observed.columns) readers[j]++;
  const stages = readers.map((rows) => (rows > 1 ? readers.length : 0));
  forms.forEach((form, f) => stages.set(form.stages ?? [], offsets[f]));
  return { denseColumns: width, coordinates, stages };
}

/** The fields' projections side by side. */
export const jointProjection = (
  forms: readonly MarkovForm[],
  { points, columns }: Omit<DesignSites, "design">,
): Projection =>
  joinProjections(
    forms,
    forms.map((form) => form.project(points, columns)),
  );

export function joinProjections(forms: readonly MarkovForm[], parts: readonly Projection[]): Projection {
  const count = parts[0].rowStarts.length - 1;
  const offsets = latentOffsets(forms);
  for (const part of parts) requireCovered(part);
  if (parts.length === 1) return parts[0];
  const total = parts.reduce((sum, part) => sum + part.rowStarts[count], 0);
  const rowStarts = new Int32Array(count + 1);
  const columns = new Int32Array(total);
  const weights = new Float64Array(total);
  let next = 0;
  for (let i = 0; i < count; i++) {
    for (let f = 0; f < parts.length; f++) {
      const part = parts[f];
      for (let e = part.rowStarts[i]; e < part.rowStarts[i + 1]; e++) {
        columns[next] = offsets[f] + part.columns[e];
        weights[next++] = part.weights[e];
      }
    }
    rowStarts[i + 1] = next;
  }
  return { rowStarts, columns, weights };
}

/** An empty row would read as a field of zero there. */
function requireCovered({ rowStarts }: Projection): void {
  for (let i = 1; i < rowStarts.length; i++) {
    if (rowStarts[i] > rowStarts[i - 1]) continue;
    throw new InputError({
      code: "outside-mesh",
      problem: `Point ${i} lies outside the mesh.`,
      remedy: "Give a mesh that covers it, in the same units, or leave it out.",
    });
  }
}

/** Visits each pair of entries, a ≥ b, that share a row. */
export function eachRowPair({ rowStarts }: Rows, visit: (a: number, b: number, row: number) => void): void {
  for (let i = 0; i + 1 < rowStarts.length; i++) {
    for (let a = rowStarts[i]; a < rowStarts[i + 1]; a++) for (let b = rowStarts[i]; b <= a; b++) visit(a, b, i);
  }
}

/** Neighbouring cells of a map lie in one triangle. Keeps the first of each run of rows that have the same columns. */
export function runsOf({ rowStarts, columns }: Projection): { firsts: Rows; runOf: Int32Array } {
  const runOf = new Int32Array(rowStarts.length - 1);
  const starts = new Int32Array(rowStarts.length);
  const kept = new Int32Array(columns.length);
  let runs = 0;
  for (let i = 0; i < runOf.length; i++) {
    const length = rowStarts[i + 1] - rowStarts[i];
    let same = i > 0 && length === rowStarts[i] - rowStarts[i - 1];
    for (let e = rowStarts[i]; same && e < rowStarts[i + 1]; e++) same = columns[e] === columns[e - length];
    if (!same) {
      for (let k = 0; k < length; k++) kept[starts[runs] + k] = columns[rowStarts[i] + k];
      starts[runs + 1] = starts[runs++] + length;
    }
    runOf[i] = runs - 1;
  }
  return { firsts: { rowStarts: starts.slice(0, runs + 1), columns: kept.slice(0, starts[runs]) }, runOf };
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

/** x ↦ Bx for many x. The column of a factor's level is mostly at its least value, so only the rises above that are kept. */
export function createDesignProduct(
  projection: Projection,
  design: Float64Array,
  unknowns: number,
): (x: Float64Array) => Float64Array {
  const count = projection.rowStarts.length - 1;
  const width = design.length / count;
  const least = design.slice(0, width);
  design.forEach((entry, e) => (least[e % width] = Math.min(least[e % width], entry)));
  const length = design.reduce((kept, entry, e) => kept + Number(entry > least[e % width]), projection.weights.length);
  const rows = {
    rowStarts: new Int32Array(count + 1),
    columns: new Int32Array(length),
    weights: new Float64Array(length),
  };
  for (let i = 0, next = 0; i < count; rows.rowStarts[++i] = next) {
    for (let e = projection.rowStarts[i]; e < projection.rowStarts[i + 1]; e++) {
      rows.columns[next] = projection.columns[e];
      rows.weights[next++] = projection.weights[e];
    }
    for (let k = 0; k < width; k++) {
      if (!(design[i * width + k] > least[k])) continue;
      rows.columns[next] = unknowns - width + k;
      rows.weights[next++] = design[i * width + k] - least[k];
    }
  }
  return (x) => addRows(rows, x, new Float64Array(count).fill(dot(least, 0, x, unknowns - width, width)));
}

function addRows({ rowStarts, columns, weights }: Projection, x: Float64Array, out: Float64Array): Float64Array {
  for (let i = 0, e = 0; i < out.length; i++) {
    let sum = out[i];
    for (const end = rowStarts[i + 1]; e < end; e++) sum += weights[e] * x[columns[e]];
    out[i] = sum;
  }
  return out;
}
