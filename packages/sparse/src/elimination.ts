import { gather, identityPermutation, invertPermutation } from "./arrays";
import type { Graph } from "./graph";

/** The shape of a Cholesky factor. Its columns are numbered in the order of elimination, a postorder of their tree. */
export interface Elimination {
  readonly graph: Graph;
  /** The unknown that each column stands for. */
  readonly order: Int32Array;
  /** Each column's first row below the diagonal, or −1. */
  readonly parents: Int32Array;
  /** Each column's entries, with the diagonal. */
  readonly counts: Int32Array;
  readonly entries: number;
  readonly operations: number;
}

/** What eliminating in this order costs, in time near the graph's size. The order is rearranged with no change in fill. */
export function eliminate(graph: Graph, proposed: Int32Array): Elimination {
  const tree = eliminationTree(graph, proposed);
  const places = postorderPlaces(tree);
  const order = gather(proposed, invertPermutation(places));
  const parents = new Int32Array(graph.size);
  for (let j = 0; j < graph.size; j++) parents[places[j]] = tree[j] < 0 ? -1 : places[tree[j]];
  const counts = columnCounts(graph, order, parents);
  let [entries, operations] = [0, 0];
  for (let j = 0; j < graph.size; j++) {
    entries += counts[j];
    operations += counts[j] * counts[j];
  }
  return { graph, order, parents, counts, entries, operations };
}

/** Liu (1986): row i adopts the root of every subtree in which it has an entry. */
function eliminationTree({ size, starts, neighbours }: Graph, order: Int32Array): Int32Array {
  const columnOf = invertPermutation(order);
  const parents = new Int32Array(size).fill(-1);
  const shortcuts = identityPermutation(size);
  for (let i = 0; i < size; i++) {
    for (let p = starts[order[i]], end = starts[order[i] + 1]; p < end; p++) {
      for (let j = columnOf[neighbours[p]]; j < i;) {
        const above = shortcuts[j];
        shortcuts[j] = i;
        if (above === j) parents[j] = i;
        j = above === j ? i : above;
      }
    }
  }
  return parents;
}

/** Parents follow their children, so subtree sizes add up forward and ranges are handed out backward. */
function postorderPlaces(parents: Int32Array): Int32Array {
  const size = parents.length;
  const sizes = new Int32Array(size).fill(1);
  for (let j = 0; j < size; j++) if (parents[j] >= 0) sizes[parents[j]] += sizes[j];
  const places = new Int32Array(size);
  const freeEnd = new Int32Array(size + 1);
  freeEnd[size] = size;
  for (let j = size - 1; j >= 0; j--) {
    const parent = parents[j] < 0 ? size : parents[j];
    places[j] = freeEnd[j] = freeEnd[parent] - 1;
    freeEnd[parent] -= sizes[j];
  }
  return places;
}

/**
 * After Gilbert, Ng and Peyton (1994). Row i of the factor is the union of the tree paths from its entries up to i.
 * Put +1 on each entry, −1 where the paths of consecutive entries meet and −1 above i: a subtree then sums to one
 * exactly if its root is in the row.
 */
function columnCounts({ size, starts, neighbours }: Graph, order: Int32Array, parents: Int32Array): Int32Array {
  const columnOf = invertPermutation(order);
  const counts = new Int32Array(size);
  const latestEntry = new Int32Array(size).fill(-1);
  // A finished column points toward its lowest unfinished ancestor, which is where its path meets the current one.
  const meeting = identityPermutation(size);
  for (let j = 0; j < size; j++) {
    let own = latestEntry[j] < 0 ? 1 : 0;
    for (let p = starts[order[j]], end = starts[order[j] + 1]; p < end; p++) {
      const i = columnOf[neighbours[p]];
      if (i < j) continue;
      let k = latestEntry[i];
      latestEntry[i] = j;
      own++;
      if (k < 0) continue;
      while (meeting[k] !== k) k = meeting[k] = meeting[meeting[k]];
      counts[k]--;
    }
    counts[j] += own;
    if (parents[j] < 0) continue;
    counts[parents[j]] += counts[j] - 1;
    meeting[j] = parents[j];
  }
  return counts;
}
