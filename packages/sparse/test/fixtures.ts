import type { AnalysisOptions, SparsePattern } from "@anisofield/core";
import fc from "fast-check";
import { buildPattern } from "../src";

export interface Problem {
  readonly pattern: SparsePattern;
  readonly options: AnalysisOptions;
}

/** Deterministic numbers in (−1, 1) with no structure that matters here. */
export const scrambled = (length: number, seed = 0): Float64Array =>
  Float64Array.from({ length }, (_, i) => (Math.sin(i * 12.9898 + seed * 78.233 + 1) * 43758.5453) % 1);

/** Diagonally dominant, so positive definite, by a margin small enough that distant entries of the inverse matter. */
export function dominantValues({ size, columnStarts, rows }: SparsePattern, seed = 0): Float64Array {
  const values = scrambled(rows.length, seed);
  for (let j = 0; j < size; j++) values[columnStarts[j]] = 0.01;
  for (let j = 0; j < size; j++) {
    for (let p = columnStarts[j] + 1; p < columnStarts[j + 1]; p++) {
      values[p] -= 0.9;
      values[columnStarts[j]] += Math.abs(values[p]);
      values[columnStarts[rows[p]]] += Math.abs(values[p]);
    }
  }
  return values;
}

interface GridOptions {
  readonly rings?: number;
  readonly denseColumns?: number;
  /** Disconnected copies, all in the same place. */
  readonly copies?: number;
  /** Adds a grid this many times coarser, whose vertices are joined to the fine ones around them. */
  readonly coarseStep?: number;
  readonly place?: (x: number, y: number) => [number, number];
}

/** The graph of a triangulated square grid, or a power of it. */
export function gridProblem(side: number, options: GridOptions = {}): Problem {
  const { rings = 1, denseColumns = 0, copies = 1, coarseStep, place = (x, y) => [x, y] } = options;
  const fine = copies * side * side;
  const points: number[][] = Array.from({ length: fine }, (_, v) => [v % side, Math.floor(v / side) % side]);
  for (let x = 0; coarseStep && x < side; x += coarseStep)
    for (let y = 0; y < side; y += coarseStep) points.push([x, y]);
  const size = points.length + denseColumns;
  const pattern = buildPattern(size, (add) => {
    points.forEach(([x, y], v) => {
      const reach = v < fine ? rings : coarseStep!;
      for (let dx = -reach; dx <= reach; dx++) {
        for (let dy = -reach; dy <= reach; dy++) {
          if (Math.abs(dx - dy) > reach || Math.min(x + dx, y + dy) < 0 || Math.max(x + dx, y + dy) >= side) continue;
          add(v, (v < fine ? v : x + side * y) + dx + side * dy);
        }
      }
    });
    for (let i = points.length; i < size; i++) for (let j = 0; j < i; j++) add(i, j);
  });
  return {
    pattern,
    options: { denseColumns, coordinates: Float64Array.from(points.flatMap(([x, y]) => place(x, y))) },
  };
}

/** Any pattern of up to `largest` unknowns, with hints that need not be true of it. */
export const anyProblem = (largest: number): fc.Arbitrary<Problem> =>
  fc.integer({ min: 1, max: largest }).chain((size) => {
    const index = fc.nat(size - 1);
    const pairs = fc.array(fc.tuple(index, index), { maxLength: 4 * size, size: "max" });
    return fc.tuple(pairs, fc.nat(Math.min(size, 5))).map(([entries, denseColumns]) => ({
      pattern: buildPattern(size, (add) => entries.forEach(([i, j]) => add(i, j))),
      options: { denseColumns },
    }));
  });

/** An arrow that points the wrong way, declared dense so that it is not reordered: its factor is a full triangle. */
export const fillingProblem = (size: number): Problem => ({
  pattern: buildPattern(size, (add) => {
    for (let i = 1; i < size; i++) add(i, 0);
  }),
  options: { denseColumns: size },
});

export function toDense({ size, columnStarts, rows }: SparsePattern, values: ArrayLike<number>): number[][] {
  const dense = Array.from({ length: size }, () => new Array<number>(size).fill(0));
  for (let j = 0; j < size; j++)
    for (let p = columnStarts[j]; p < columnStarts[j + 1]; p++) dense[rows[p]][j] = dense[j][rows[p]] = values[p];
  return dense;
}
