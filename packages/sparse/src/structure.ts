import { invertPermutation } from "./arrays";
import type { Graph } from "./graph";

/** The rows below block b are rows[starts[b] .. starts[b + 1]), ascending. */
export interface BlockRows {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  /** The block that holds each column. */
  readonly blockOf: Int32Array;
}

/** The factor's structure when columns firsts[b] .. firsts[b + 1] − 1 share one list of rows. */
export function blockRows(graph: Graph, order: Int32Array, firsts: Int32Array): BlockRows {
  const blocks = firsts.length - 1;
  const columnOf = invertPermutation(order);
  const blockOf = new Int32Array(graph.size);
  for (let b = 0; b < blocks; b++) for (let j = firsts[b]; j < firsts[b + 1]; j++) blockOf[j] = b;
  const parents = new Int32Array(blocks).fill(-1);

  // Row i lies in every block on the way up from one of its entries to its own block.
  const sweep = (next: Int32Array, rows?: Int32Array): void => {
    const { size, starts, neighbours } = graph;
    const latestRow = new Int32Array(blocks).fill(-1);
    for (let i = 0; i < size; i++) {
      const own = blockOf[i];
      for (let p = starts[order[i]], end = starts[order[i] + 1]; p < end; p++) {
        for (let b = blockOf[columnOf[neighbours[p]]]; b < own && latestRow[b] !== i; b = parents[b]) {
          latestRow[b] = i;
          if (parents[b] < 0) parents[b] = own;
          if (rows) rows[next[b]] = i;
          next[b]++;
        }
      }
    }
  };

  const starts = new Int32Array(blocks + 1);
  sweep(starts.subarray(1));
  for (let b = 0; b < blocks; b++) starts[b + 1] += starts[b];
  const rows = new Int32Array(starts[blocks]);
  sweep(starts.slice(), rows);
  return { starts, rows, blockOf };
}
