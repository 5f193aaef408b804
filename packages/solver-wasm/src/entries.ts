import type { SparsePattern } from "@anisofield/core";
import { MAX_WIDTH, padded, type Structure } from "./supernodes";

/**
 * Sorts the pattern's entries by supernode, and returns where each supernode's begin.
 * Each becomes a pair in `entries`: the address of its value, and row × MAX_WIDTH + column within the supernode.
 */
export function groupEntries(
  { size, columnStarts, rows }: SparsePattern,
  { columnOf, firsts, blockOf }: Structure,
  valuesAt: number,
  entries: Uint32Array,
): Int32Array {
  const starts = new Int32Array(firsts.length);
  for (let j = 0; j < size; j++) {
    for (let p = columnStarts[j], end = columnStarts[j + 1]; p < end; p++)
      starts[blockOf[Math.min(columnOf[j], columnOf[rows[p]])] + 1]++;
  }
  for (let s = 1; s < starts.length; s++) starts[s] += starts[s - 1];
  const next = starts.slice();
  for (let j = 0; j < size; j++) {
    for (let p = columnStarts[j], end = columnStarts[j + 1]; p < end; p++) {
      const column = Math.min(columnOf[j], columnOf[rows[p]]);
      const row = columnOf[j] + columnOf[rows[p]] - column;
      const s = blockOf[column];
      const pair = 2 * next[s]++;
      entries[pair] = valuesAt + 8 * p;
      entries[pair + 1] = row * MAX_WIDTH + column - firsts[s];
    }
  }
  return starts;
}

/** Turns the second word of each pair into an address within its panel. */
export function placeEntries(
  { order, firsts, starts, rows }: Structure,
  panels: Float64Array,
  entryStarts: Int32Array,
  entries: Uint32Array,
): void {
  const places = new Int32Array(order.length);
  for (let s = 0; s + 1 < firsts.length; s++) {
    const width = firsts[s + 1] - firsts[s];
    for (let i = 0; i < width; i++) places[firsts[s] + i] = i;
    for (let p = starts[s]; p < starts[s + 1]; p++) places[rows[p]] = padded(width) + p - starts[s];
    for (let word = 2 * entryStarts[s] + 1, end = 2 * entryStarts[s + 1]; word < end; word += 2) {
      const column = entries[word] % MAX_WIDTH;
      const place = places[(entries[word] - column) / MAX_WIDTH];
      entries[word] = panels[s] + 8 * ((place & ~3) * width + (place & 3) + 4 * column);
    }
  }
}
