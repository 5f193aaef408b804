import { whiten } from "@anisofield/anisotropy";
import type { Points } from "@anisofield/core";

const LEAF_POINTS = 12;

/** A balanced k-d tree. Node 1 is the root, and node i has the children 2i and 2i + 1. */
export interface Tree {
  /** The points' numbers in the order of the leaves, and their coordinates in that order. */
  readonly ids: Int32Array;
  readonly at: Points;
  /** The nodes from this one on are leaves, and there are as many. */
  readonly leaves: number;
  readonly starts: Int32Array;
  /** For each node the least x and y, and then the greatest. */
  readonly boxes: Float64Array;
}

/** The map into the metric of v that centres the points and gives them a spread of one. */
export function planeOf(points: Points, v: readonly [number, number] = [0, 0]): (given: Points) => Points {
  const count = points.length / 2;
  const centre = [0, 0];
  for (let e = 0; e < points.length; e++) centre[e & 1] += (points[e] - points[e & 1]) / count;
  const centred = (given: Points): Points =>
    whiten(
      given.map((value, e) => value - points[e & 1] - centre[e & 1]),
      v,
    );
  const spread = Math.sqrt(centred(points).reduce((sum, value) => sum + value * value, 0) / count) || 1;
  return (given) => centred(given).map((value) => value / spread);
}

export function buildTree(points: Points): Tree {
  const count = points.length / 2;
  const leaves = 2 ** Math.max(Math.ceil(Math.log2(count / LEAF_POINTS)), 0);
  const ids = new Int32Array(count).map((_, i) => i);
  const starts = new Int32Array(leaves + 1).map((_, leaf) => Math.floor((leaf * count) / leaves));
  const tree = { ids, at: points.slice(), leaves, starts, boxes: new Float64Array(8 * leaves) };
  split(tree, 1, 0, leaves);
  return tree;
}

function split(tree: Tree, node: number, firstLeaf: number, leaves: number): void {
  const { at, starts, boxes } = tree;
  const [start, end] = [starts[firstLeaf], starts[firstLeaf + leaves]];
  for (let axis = 0; axis < 2; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let e = 2 * start + axis; e < 2 * end; e += 2) {
      if (at[e] < low) low = at[e];
      if (at[e] > high) high = at[e];
    }
    boxes[4 * node + axis] = low;
    boxes[4 * node + axis + 2] = high;
  }
  if (leaves === 1) return;
  const tall = boxes[4 * node + 3] - boxes[4 * node + 1] > boxes[4 * node + 2] - boxes[4 * node];
  const half = leaves >> 1;
  select(tree, tall ? 1 : 0, start, end - 1, starts[firstLeaf + half]);
  split(tree, 2 * node, firstLeaf, half);
  split(tree, 2 * node + 1, firstLeaf + half, half);
}

/** Hoare's selection. The pivots are scattered, so that sorted and periodic data take no longer than any other. */
function select({ ids, at }: Tree, axis: number, low: number, high: number, wanted: number): void {
  for (let round = 1; low < high; round++) {
    const pivot = at[2 * (low + Math.floor(((round * 0.618034) % 1) * (high - low + 1))) + axis];
    let i = low;
    let j = high;
    while (i <= j) {
      while (at[2 * i + axis] < pivot) i++;
      while (at[2 * j + axis] > pivot) j--;
      if (i > j) break;
      const id = ids[i];
      const x = at[2 * i];
      const y = at[2 * i + 1];
      ids[i] = ids[j];
      at[2 * i] = at[2 * j];
      at[2 * i++ + 1] = at[2 * j + 1];
      ids[j] = id;
      at[2 * j] = x;
      at[2 * j-- + 1] = y;
    }
    if (wanted <= j) high = j;
    else if (wanted >= i) low = i;
    else return;
  }
}

/** Rounded to single precision, so that the ties of a lattice are still ties after it is turned or shifted. */
export const squaredLength = (dx: number, dy: number): number => Math.fround(dx * dx + dy * dy);

export function squaredGap(boxes: Float64Array, node: number, x: number, y: number): number {
  const left = boxes[4 * node] - x;
  const below = boxes[4 * node + 1] - y;
  const right = x - boxes[4 * node + 2];
  const above = y - boxes[4 * node + 3];
  return squaredLength(left > 0 ? left : right > 0 ? right : 0, below > 0 ? below : above > 0 ? above : 0);
}
