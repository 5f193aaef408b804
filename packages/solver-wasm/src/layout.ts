import type { SparsePattern } from "@anisofield/core";
import { groupEntries, placeEntries } from "./entries";
import type { Region } from "./memory";
import { padded, type Structure } from "./supernodes";

// The 32-bit words of the records in assembly/records.ts.
const FACTOR_WORDS = 10;
const SUPERNODE_WORDS = 10;
const UPDATE_WORDS = 3;

type Section =
  | "factor"
  | "supernodes"
  | "updates"
  | "rows"
  | "entries"
  | "owners"
  | "rowAddresses"
  | "tables"
  | "values"
  | "reciprocals"
  | "discard"
  | "vectors"
  | "panels"
  | "scratch";

export interface Layout {
  /** Bytes from the start of the region. They may pass 2³¹, so they are divided and never shifted. */
  readonly offsets: Readonly<Record<Section, number>>;
  readonly bytes: number;
  /** Supernode s takes updates updateStarts[s] .. updateStarts[s + 1] − 1. */
  readonly updateStarts: Int32Array;
}

/** Measures everything that a factor will ever need, without taking the memory. */
export function planLayout(pattern: SparsePattern, { firsts, starts, rows, blockOf }: Structure): Layout {
  const { size } = pattern;
  const count = firsts.length - 1;
  const updateStarts = new Int32Array(count + 1);
  let [panels, largestPanel, widest, paddedRows, tables] = [0, 0, 0, 0, 0];
  for (let s = 0; s < count; s++) {
    const width = firsts[s + 1] - firsts[s];
    const end = starts[s + 1];
    const height = end - starts[s];
    const panel = width * (padded(width) + padded(height));
    panels += panel;
    largestPanel = Math.max(largestPanel, panel);
    widest = Math.max(widest, width);
    paddedRows += padded(height);
    let table = 2 * height;
    for (let p = starts[s], target = -1; p < end; p++) {
      if (blockOf[rows[p]] === target) continue;
      target = blockOf[rows[p]];
      updateStarts[target + 1]++;
      table += end - p;
    }
    tables = Math.max(tables, table);
  }
  for (let s = 0; s < count; s++) updateStarts[s + 1] += updateStarts[s];

  let bytes = 0;
  const reserve = (length: number): number => {
    const offset = bytes;
    bytes += 64 * Math.ceil(length / 64);
    return offset;
  };
  const offsets = {
    factor: reserve(4 * FACTOR_WORDS),
    supernodes: reserve(4 * SUPERNODE_WORDS * count),
    updates: reserve(4 * UPDATE_WORDS * updateStarts[count]),
    rows: reserve(4 * paddedRows),
    entries: reserve(8 * pattern.rows.length),
    owners: reserve(4 * size),
    rowAddresses: reserve(4 * (size + 1)),
    tables: reserve(4 * tables),
    values: reserve(8 * pattern.rows.length),
    reciprocals: reserve(8 * size),
    discard: reserve(32 * padded(widest)),
    vectors: reserve(32 * (size + 8)),
    panels: reserve(8 * panels),
    // An update may read a strip past the last panel, so this comes after them.
    scratch: reserve(8 * largestPanel + 32),
  };
  return { offsets, bytes, updateStarts };
}

/** Writes the records that the kernels follow. */
export function writeLayout(pattern: SparsePattern, structure: Structure, layout: Layout, region: Region): void {
  const { size } = pattern;
  const { firsts, starts, rows, blockOf } = structure;
  const { updateStarts } = layout;
  const count = firsts.length - 1;
  const address = (section: Section): number => region.base + layout.offsets[section];
  const words = (section: Section, length: number): Uint32Array =>
    new Uint32Array(region.buffer, address(section), length);

  const [nodesAt, updatesAt, rowsAt, entriesAt] = [
    address("supernodes"),
    address("updates"),
    address("rows"),
    address("entries"),
  ];
  const arrays: Section[] = ["owners", "reciprocals", "rowAddresses", "discard", "scratch", "vectors", "tables"];
  words("factor", FACTOR_WORDS).set([size, nodesAt, nodesAt + 4 * SUPERNODE_WORDS * count, ...arrays.map(address)]);

  const panels = new Float64Array(count + 1);
  panels[0] = address("panels");
  for (let s = 0; s < count; s++) {
    const width = firsts[s + 1] - firsts[s];
    panels[s + 1] = panels[s] + 8 * width * (padded(width) + padded(starts[s + 1] - starts[s]));
  }
  const entries = words("entries", 2 * pattern.rows.length);
  const entryStarts = groupEntries(pattern, structure, address("values"), entries);
  placeEntries(structure, panels, entryStarts, entries);

  const nodes = words("supernodes", SUPERNODE_WORDS * count);
  const updates = words("updates", UPDATE_WORDS * updateStarts[count]);
  const paddedRows = words("rows", (entriesAt - rowsAt) / 4).fill(size);
  const owners = words("owners", size);
  const nextUpdate = updateStarts.slice();
  for (let s = 0, rowCount = 0; s < count; s++) {
    const width = firsts[s + 1] - firsts[s];
    const height = starts[s + 1] - starts[s];
    const record = SUPERNODE_WORDS * s;
    nodes[record] = firsts[s];
    nodes[record + 1] = width;
    nodes[record + 2] = height;
    nodes[record + 3] = rowsAt + 4 * rowCount;
    nodes[record + 4] = panels[s];
    nodes[record + 5] = panels[s] + 8 * width * padded(width);
    nodes[record + 6] = updatesAt + 4 * UPDATE_WORDS * updateStarts[s];
    nodes[record + 7] = updatesAt + 4 * UPDATE_WORDS * updateStarts[s + 1];
    nodes[record + 8] = entriesAt + 8 * entryStarts[s];
    nodes[record + 9] = entriesAt + 8 * entryStarts[s + 1];
    for (let j = firsts[s]; j < firsts[s + 1]; j++) owners[j] = nodesAt + 4 * record;
    for (let i = 0, target = -1, update = 0; i < height; i++) {
      const row = rows[starts[s] + i];
      paddedRows[rowCount + i] = row;
      if (blockOf[row] !== target) {
        target = blockOf[row];
        update = UPDATE_WORDS * nextUpdate[target]++;
        updates[update] = nodesAt + 4 * record;
        updates[update + 1] = i;
      }
      updates[update + 2] = i + 1;
    }
    rowCount += padded(height);
  }
}
