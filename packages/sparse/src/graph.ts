import type { SparsePattern } from "@anisofield/core";

/** The neighbours of vertex v are neighbours[starts[v] .. starts[v + 1]). Every edge is listed from both ends. */
export interface Graph {
  readonly size: number;
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
}

/** The graph of a pattern's off-diagonal entries. A malformed pattern would give wrong numbers, so it throws. */
export function patternGraph({ size, columnStarts, rows }: SparsePattern): Graph {
  if (columnStarts.length !== size + 1 || columnStarts[0] !== 0 || columnStarts[size] !== rows.length)
    throw new RangeError("The pattern's columnStarts do not match its size and rows.");
  const starts = new Int32Array(size + 1);
  for (let j = 0; j < size; j++) {
    const end = columnStarts[j + 1];
    let valid = end > columnStarts[j] && rows[columnStarts[j]] === j && rows[end - 1] < size;
    for (let p = columnStarts[j] + 1; p < end; p++) {
      if (rows[p] <= rows[p - 1]) valid = false;
      starts[rows[p] + 1]++;
    }
    if (!valid) throw new RangeError(`Column ${j} of the pattern must hold its diagonal, then ascending rows.`);
    starts[j + 1] += starts[j] + end - columnStarts[j] - 1;
  }
  const neighbours = new Int32Array(starts[size]);
  const next = starts.slice(0, size);
  for (let j = 0; j < size; j++) {
    for (let p = columnStarts[j] + 1, q = next[j]; p < columnStarts[j + 1]; p++) {
      neighbours[q++] = rows[p];
      neighbours[next[rows[p]]++] = j;
    }
  }
  return { size, starts, neighbours };
}

/** The graph among `members`. `renamed` gives each member's place in that list, and −1 for their other neighbours. */
export function inducedGraph({ starts, neighbours }: Graph, members: Int32Array, renamed: Int32Array): Graph {
  const size = members.length;
  let capacity = 1;
  for (let k = 0; k < size; k++) capacity += starts[members[k] + 1] - starts[members[k]];
  const kept = new Int32Array(capacity);
  const keptStarts = new Int32Array(size + 1);
  for (let k = 0, count = 0; k < size; k++) {
    for (let p = starts[members[k]], end = starts[members[k] + 1]; p < end; p++) {
      const name = renamed[neighbours[p]];
      kept[count] = name;
      count += ~name >>> 31;
    }
    keptStarts[k + 1] = count;
  }
  return { size, starts: keptStarts, neighbours: kept };
}

/**
 * Breadth-first search through the vertices whose `distance` is −1, which it fills in.
 * Lists the vertices reached in `queue`, nearest first, and returns their number.
 */
export function search({ starts, neighbours }: Graph, root: number, distance: Int32Array, queue: Int32Array): number {
  let count = 1;
  queue[0] = root;
  distance[root] = 0;
  for (let head = 0; head < count; head++) {
    const v = queue[head];
    const next = distance[v] + 1;
    for (let p = starts[v], end = starts[v + 1]; p < end; p++) {
      const u = neighbours[p];
      if (distance[u] >= 0) continue;
      distance[u] = next;
      queue[count++] = u;
    }
  }
  return count;
}
