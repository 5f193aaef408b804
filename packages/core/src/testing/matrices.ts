import type { AnalysisOptions, SparsePattern } from "../contracts/solver";
import { createRandom, type Random } from "../random";

export interface PatternCase {
  readonly title: string;
  readonly pattern: SparsePattern;
  readonly options?: AnalysisOptions;
}

export function patternCases(): PatternCase[] {
  const random = createRandom("patterns");
  const [width, height] = [11, 7];
  const cells = width * height;
  const coordinates = Float64Array.from({ length: 2 * cells }, (_, k) =>
    k % 2 === 0 ? (k >> 1) % width : Math.floor((k >> 1) / width),
  );
  const near = (i: number, j: number): boolean =>
    Math.abs(coordinates[2 * i] - coordinates[2 * j]) + Math.abs(coordinates[2 * i + 1] - coordinates[2 * j + 1]) <= 2;
  const bordered = patternOf(cells + 3, (i, j) => i >= cells || near(i, j));
  return [
    { title: "one unknown", pattern: patternOf(1, () => false) },
    { title: "a diagonal matrix", pattern: patternOf(5, () => false) },
    { title: "a tridiagonal matrix", pattern: patternOf(18, (i, j) => i === j + 1) },
    { title: "three uncoupled parts", pattern: patternOf(61, (i, j) => (i - j) % 3 === 0 && random.uniform() < 0.2) },
    { title: "a grid", pattern: patternOf(cells, near) },
    { title: "a grid with coordinates", pattern: patternOf(cells, near), options: { coordinates } },
    { title: "a bordered grid", pattern: bordered },
    { title: "a bordered grid with hints", pattern: bordered, options: { coordinates, denseColumns: 3 } },
    { title: "a dense matrix", pattern: patternOf(23, () => true) },
    { title: "a dense matrix with a hint", pattern: patternOf(70, () => true), options: { denseColumns: 70 } },
  ];
}

export function patternOf(size: number, coupled: (row: number, column: number) => boolean): SparsePattern {
  const columnStarts = new Int32Array(size + 1);
  const rows: number[] = [];
  for (let j = 0; j < size; j++) {
    for (let i = j; i < size; i++) if (i === j || coupled(i, j)) rows.push(i);
    columnStarts[j + 1] = rows.length;
  }
  return { size, columnStarts, rows: Int32Array.from(rows) };
}

export function forEachEntry(
  pattern: SparsePattern,
  visit: (entry: number, row: number, column: number) => void,
): void {
  const { size, columnStarts, rows } = pattern;
  for (let j = 0; j < size; j++) for (let k = columnStarts[j]; k < columnStarts[j + 1]; k++) visit(k, rows[k], j);
}

/** Diagonally dominant, hence positive definite, with some entries of the pattern left at zero. */
export function randomValues(pattern: SparsePattern, random: Random): Float64Array {
  const values = new Float64Array(pattern.rows.length);
  forEachEntry(pattern, (entry, row, column) => {
    if (row === column) values[entry] += 0.5 + random.uniform();
    else if (random.uniform() > 0.1) {
      values[entry] = random.normal();
      values[pattern.columnStarts[row]] += Math.abs(values[entry]);
      values[pattern.columnStarts[column]] += Math.abs(values[entry]);
    }
  });
  return values;
}

/** A x, for vectors that lie one after another. */
export function multiply(pattern: SparsePattern, values: Float64Array, vectors: Float64Array): Float64Array {
  const out = new Float64Array(vectors.length);
  for (let at = 0; at < vectors.length; at += pattern.size) {
    forEachEntry(pattern, (entry, row, column) => {
      out[at + row] += values[entry] * vectors[at + column];
      if (row !== column) out[at + column] += values[entry] * vectors[at + row];
    });
  }
  return out;
}

export function identity(size: number): Float64Array {
  return Float64Array.from({ length: size * size }, (_, k) => (k % (size + 1) === 0 ? 1 : 0));
}

/** By Gauss–Jordan elimination, which shares nothing with a Cholesky solver. */
export function denseInverse(
  pattern: SparsePattern,
  values: Float64Array,
): { inverse: Float64Array; logDeterminant: number } {
  const { size } = pattern;
  const a = multiply(pattern, values, identity(size));
  let logDeterminant = 0;
  for (let k = 0; k < size; k++) {
    const pivot = a[k * size + k];
    logDeterminant += Math.log(pivot);
    a[k * size + k] = 1;
    for (let j = 0; j < size; j++) a[k * size + j] /= pivot;
    for (let i = 0; i < size; i++) {
      const factor = a[i * size + k];
      if (i === k || factor === 0) continue;
      a[i * size + k] = 0;
      for (let j = 0; j < size; j++) a[i * size + j] -= factor * a[k * size + j];
    }
  }
  return { inverse: a, logDeterminant };
}

/** Σ x xᵀ over vectors that lie one after another. */
export function sumOfOuterProducts(vectors: Float64Array, size: number): Float64Array {
  const out = new Float64Array(size * size);
  for (let at = 0; at < vectors.length; at += size) {
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++) out[i * size + j] += vectors[at + i] * vectors[at + j];
  }
  return out;
}
