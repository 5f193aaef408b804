import type { Points } from "@anisofield/core";

const MOST_PAIRS = 2 ** 16;
/** Odd, so that the rows of the table of pairs do not compete for the same lines of the cache. */
const MOST_POINTS = 1023;
/** The largest block whose pairs have 16-bit numbers, with room to spare. */
export const MOST_NEIGHBOURS = 300;
/** A table starts with 0 and 1, which make a missing member independent of the rest. */
export const FIRST_PAIR = 2;

/** Blocks of points, with each pair that occurs in them listed once. */
export interface Batch {
  readonly size: number;
  /** The blocks, one after another. */
  readonly members: Int32Array;
  /** The distinct members and their coordinates. */
  readonly ids: Int32Array;
  readonly points: Points;
  /** Two places among those for each pair, from FIRST_PAIR on. */
  readonly pairs: Uint16Array;
  /** For each distinct member, its pair with itself. */
  readonly diagonal: Uint16Array;
  /** Each block's lower triangle by rows, as the numbers of pairs. */
  readonly entries: Uint16Array;
}

export const batchBytes = ({ ids, pairs, entries }: Batch): number =>
  22 * ids.length + pairs.byteLength + entries.byteLength;

/** Cuts a list of blocks into as few batches as 16 bits allow. */
export function createBatcher(points: Points, size: number): (members: Int32Array) => Batch[] {
  const triangle = (size * (size + 1)) / 2;
  const side = Math.min(MOST_POINTS, points.length / 2);
  const placeOf = new Int16Array(points.length / 2).fill(-1);
  const pairOf = new Uint16Array(side * side);
  const ids = new Int32Array(side);
  const pairs = new Uint16Array(2 * MOST_PAIRS);
  const places = new Int32Array(size);
  let [pointCount, pairCount] = [0, FIRST_PAIR];

  function add(members: Int32Array, first: number, entries: Uint16Array, next: number): void {
    let count = pairCount;
    for (let i = 0; i < size; i++) {
      const id = members[first + i];
      if (id >= 0 && placeOf[id] < 0) ids[(placeOf[id] = pointCount++)] = id;
      const a = (places[i] = id < 0 ? -1 : placeOf[id]);
      if (a < 0) entries[next + i] = 1;
      for (let j = 0; a >= 0 && j <= i; j++) {
        const b = places[j];
        if (b < 0) continue;
        let pair = pairOf[a * side + b];
        if (pair === 0) {
          pair = pairOf[a * side + b] = pairOf[b * side + a] = count++;
          pairs[2 * pair] = a;
          pairs[2 * pair + 1] = b;
        }
        entries[next + j] = pair;
      }
      next += i + 1;
    }
    pairCount = count;
  }

  function close(members: Int32Array, entries: Uint16Array): Batch {
    const own = new Float64Array(2 * pointCount);
    const diagonal = new Uint16Array(pointCount);
    for (let a = 0; a < pointCount; a++) {
      own[2 * a] = points[2 * ids[a]];
      own[2 * a + 1] = points[2 * ids[a] + 1];
      diagonal[a] = pairOf[a * side + a];
      placeOf[ids[a]] = -1;
    }
    pairOf.fill(0, 0, pointCount * side);
    const lists = { ids: ids.slice(0, pointCount), pairs: pairs.slice(0, 2 * pairCount) };
    [pointCount, pairCount] = [0, FIRST_PAIR];
    return { size, members, points: own, diagonal, entries, ...lists };
  }

  return (members) => {
    const count = members.length / size;
    const entries = new Uint16Array(count * triangle);
    const batches: Batch[] = [];
    for (let start = 0, end = 0; start < count; start = end) {
      for (; end < count && pointCount + size <= MOST_POINTS && pairCount + triangle <= MOST_PAIRS; end++)
        add(members, end * size, entries, end * triangle);
      batches.push(
        close(members.subarray(start * size, end * size), entries.subarray(start * triangle, end * triangle)),
      );
    }
    return batches;
  };
}
