import type { SparsePattern } from "@anisofield/core";
import { sortRange } from "./arrays";

/**
 * The pattern of the pairs that `visit` adds, in either triangle, with the diagonal. Duplicates are merged.
 * `visit` runs twice, to count and to fill, and must add the same pairs both times.
 */
export function buildPattern(size: number, visit: (add: (i: number, j: number) => void) => void): SparsePattern {
  const starts = new Int32Array(size + 1);
  visit((i, j) => {
    if (!isIndex(i, size) || !isIndex(j, size))
      throw new RangeError(`Entry (${i}, ${j}) is outside a matrix of size ${size}.`);
    if (i !== j) starts[(i < j ? i : j) + 1]++;
  });
  for (let j = 0; j < size; j++) starts[j + 1] += starts[j] + 1;

  const rows = new Int32Array(starts[size]);
  const next = starts.slice(0, size);
  for (let j = 0; j < size; j++) rows[next[j]++] = j;
  visit((i, j) => {
    if (i > j) rows[next[j]++] = i;
    else if (i < j) rows[next[i]++] = j;
  });

  const columnStarts = new Int32Array(size + 1);
  const seenIn = new Int32Array(size).fill(-1);
  let count = 0;
  for (let j = 0; j < size; j++) {
    if (next[j] !== starts[j + 1]) throw new Error("buildPattern: the two visits added different entries.");
    for (let p = starts[j]; p < next[j]; p++) {
      const row = rows[p];
      if (seenIn[row] !== j) rows[count++] = row;
      seenIn[row] = j;
    }
    sortRange(rows, columnStarts[j] + 1, count);
    columnStarts[j + 1] = count;
  }
  return { size, columnStarts, rows: count === rows.length ? rows : rows.slice(0, count) };
}

const isIndex = (i: number, size: number): boolean => i >>> 0 === i && i < size;

/** The whole lower triangle. */
export function densePattern(size: number): SparsePattern {
  const columnStarts = new Int32Array(size + 1);
  const rows = new Int32Array((size * (size + 1)) / 2);
  for (let j = 0, p = 0; j < size; j++) {
    for (let i = j; i < size; i++) rows[p++] = i;
    columnStarts[j + 1] = p;
  }
  return { size, columnStarts, rows };
}

/** Where entry (i, j), which is also (j, i), lies in an array of values. Throws outside the pattern. */
export function entryIndex({ columnStarts, rows }: SparsePattern, i: number, j: number): number {
  const column = i < j ? i : j;
  const row = i < j ? j : i;
  let low = columnStarts[column];
  let high = columnStarts[column + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rows[middle] === row) return middle;
    if (rows[middle] < row) low = middle + 1;
    else high = middle;
  }
  throw new RangeError(`Entry (${i}, ${j}) is outside the pattern.`);
}

/** out ← A x. `out` must be another array than `x`. */
export function multiplySymmetric(
  { size, columnStarts, rows }: SparsePattern,
  values: Float64Array,
  x: Float64Array,
  out: Float64Array,
): void {
  if (values.length !== rows.length || x.length !== size || out.length !== size || out === x)
    throw new RangeError(`The product needs ${rows.length} values and two separate vectors of size ${size}.`);
  out.fill(0);
  for (let j = 0; j < size; j++) {
    const xj = x[j];
    const end = columnStarts[j + 1];
    let sum = values[columnStarts[j]] * xj;
    for (let p = columnStarts[j] + 1; p < end; p++) {
      sum += values[p] * x[rows[p]];
      out[rows[p]] += values[p] * xj;
    }
    out[j] += sum;
  }
}
