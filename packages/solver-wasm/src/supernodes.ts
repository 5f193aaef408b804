import type { BlockRows, Elimination } from "@anisofield/sparse";

/** Wider supernodes are split, so that an update's operands stay in the second-level cache. */
export const MAX_WIDTH = 128;

export interface Supernodes {
  /** The unknown that each column stands for. */
  readonly order: Int32Array;
  readonly columnOf: Int32Array;
  /** Supernode s has columns firsts[s] .. firsts[s + 1] − 1. */
  readonly firsts: Int32Array;
}

export interface Structure extends Supernodes, BlockRows {}

/** Panels are stored in strips of four rows. */
export const padded = (rows: number): number => (rows + 3) & ~3;

/** Roughly the cycles that a supernode costs: its updates, its own panel, its storage and its bookkeeping. */
function cost(width: number, height: number): number {
  const rows = height + 1.5; // the mean padding
  const tiles = (rows * (rows + 8)) / 32;
  const panel = (width * width * (rows + width / 3)) / 8;
  return tiles * (4 * width + 8) + panel + 2 * width * (rows + width) + 2 * rows + 20;
}

/** Joins columns to their parents wherever the zeros that this stores cost less than the bookkeeping that it saves. */
export function amalgamate({ order, parents, counts }: Elimination): Supernodes {
  const size = order.length;
  // A group is known by its top column, whose rows below the diagonal are the group's.
  const tops = new Int32Array(size);
  const widths = new Int32Array(size);
  // First the runs that join without any zeros.
  for (let j = size - 1; j >= 0; j--) {
    tops[j] = parents[j] === j + 1 && counts[j] === counts[j + 1] + 1 ? tops[j + 1] : j;
    widths[tops[j]]++;
  }
  for (let j = 0; j < size; j++) {
    if (tops[j] !== j || parents[j] < 0) continue;
    const parent = tops[parents[j]];
    const apart = cost(widths[j], counts[j] - 1) + cost(widths[parent], counts[parent] - 1);
    if (cost(widths[j] + widths[parent], counts[parent] - 1) > apart) continue;
    tops[j] = parent;
    widths[parent] += widths[j];
  }
  for (let j = size - 1; j >= 0; j--) tops[j] = tops[tops[j]];

  const firsts = new Int32Array(size + 1);
  const next = new Int32Array(size);
  let count = 0;
  for (let j = 0, start = 0; j < size; j++) {
    if (tops[j] !== j) continue;
    next[j] = start;
    const step = 4 * Math.ceil(widths[j] / Math.ceil(widths[j] / MAX_WIDTH) / 4);
    for (let offset = 0; offset < widths[j]; offset += step) firsts[count++] = start + offset;
    start += widths[j];
  }
  firsts[count] = size;
  const grouped = new Int32Array(size);
  const columnOf = new Int32Array(size);
  for (let j = 0; j < size; j++) {
    const column = next[tops[j]]++;
    grouped[column] = order[j];
    columnOf[order[j]] = column;
  }
  return { order: grouped, columnOf, firsts: firsts.slice(0, count + 1) };
}
