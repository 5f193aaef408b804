import type { Points } from "@anisofield/core";
import { maxMinRanks } from "./order";
import { createSearch } from "./search";
import { buildTree } from "./tree";

/** Points that share many pairs of neighbours, and few enough that their covariances stay in the cache. */
export const CHUNK_POINTS = 256;
/** The ranks of one chunk are within this factor, so that its points' neighbourhoods are of much the same size. */
const LEVEL_RATIO = 4;

/** Points in the max-min order, each with its nearest earlier ones, in chunks that are compact in space and in rank. */
export interface Sequence {
  /** The members of one point's block: its neighbours, −1 for each that it lacks, and then itself. */
  readonly size: number;
  readonly chunks: number;
  /** By the points' numbers. */
  readonly ranks: Int32Array;
  /** The blocks of one chunk, one after another. They are found on first use. */
  members(chunk: number): Int32Array;
}

/** The points are in the plane where distances count. */
export function createSequence(points: Points, neighbours: number): Sequence {
  const tree = buildTree(points);
  const { ids, at } = tree;
  const count = ids.length;
  const size = Math.min(neighbours + 1, count);
  const ranks = maxMinRanks(tree);
  const search = createSearch(tree, size - 1, ranks);

  const chunks: Int32Array[] = [];
  const places = ids.map((_, p) => p);
  for (let high = count, low; high > 0; high = low) {
    const from = (low = high > CHUNK_POINTS ? Math.floor(high / LEVEL_RATIO) : 0);
    const level = places.filter((p) => ranks[p] >= from && ranks[p] < high);
    const pieces = 2 ** Math.max(Math.ceil(Math.log2(level.length / CHUNK_POINTS)), 0);
    const cut = (piece: number): number => Math.floor((piece * level.length) / pieces);
    for (let piece = 0; piece < pieces; piece++) chunks.push(level.subarray(cut(piece), cut(piece + 1)));
  }

  function find(chunk: Int32Array): Int32Array {
    const members = new Int32Array(chunk.length * size);
    chunk.forEach((p, b) => {
      search(at[2 * p], at[2 * p + 1], ranks[p], members.subarray(b * size, (b + 1) * size));
      members[(b + 1) * size - 1] = ids[p];
    });
    return members;
  }

  const found = chunks.map((): Int32Array | undefined => undefined);
  const byNumber = new Int32Array(count);
  ids.forEach((id, p) => (byNumber[id] = ranks[p]));
  return { size, chunks: chunks.length, ranks: byNumber, members: (chunk) => (found[chunk] ??= find(chunks[chunk])) };
}
