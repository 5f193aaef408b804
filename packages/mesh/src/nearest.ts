import type { Points } from "@anisofield/core";
import { finiteIndices, pickPoints } from "./geometry";

const LEAF_SIZE = 12;
/** A node holds its axis (cosine, sine) and then its points' range along and across that axis. */
const NODE_SIZE = 6;

/**
 * The distance to the nearest of the points; +∞ without points. Each box of the tree is turned to its points'
 * principal axis, because upright boxes around a slanted transect prune almost nothing from afar.
 */
export function createNearest(points: Points): (x: number, y: number) => number {
  const xy = pickPoints(points, finiteIndices(points));
  const count = xy.length / 2;
  if (count === 0) return () => Infinity;
  const [originX, originY] = xy;
  for (let i = 0; i < count; i++) {
    xy[2 * i] -= originX;
    xy[2 * i + 1] -= originY;
  }
  const nodes = new Float64Array(NODE_SIZE * (4 * Math.ceil(count / LEAF_SIZE) + 2));
  buildNode(xy, nodes, 1, 0, count);

  function lowerBound(node: number, x: number, y: number): number {
    const at = NODE_SIZE * node;
    const along = nodes[at] * x + nodes[at + 1] * y;
    const across = nodes[at] * y - nodes[at + 1] * x;
    const u = Math.max(nodes[at + 2] - along, along - nodes[at + 3], 0);
    const v = Math.max(nodes[at + 4] - across, across - nodes[at + 5], 0);
    return u * u + v * v;
  }

  function search(node: number, start: number, end: number, x: number, y: number, best: number): number {
    if (end - start <= LEAF_SIZE) {
      for (let i = start; i < end; i++) {
        const dx = xy[2 * i] - x;
        const dy = xy[2 * i + 1] - y;
        if (dx * dx + dy * dy < best) best = dx * dx + dy * dy;
      }
      return best;
    }
    const middle = (start + end) >> 1;
    const left = lowerBound(2 * node, x, y);
    const right = lowerBound(2 * node + 1, x, y);
    if (left <= right && left < best) best = search(2 * node, start, middle, x, y, best);
    if (right < best) best = search(2 * node + 1, middle, end, x, y, best);
    if (left > right && left < best) best = search(2 * node, start, middle, x, y, best);
    return best;
  }

  return (x, y) => (Number.isNaN(x + y) ? NaN : Math.sqrt(search(1, 0, count, x - originX, y - originY, Infinity)));
}

function buildNode(xy: Points, nodes: Float64Array, node: number, start: number, end: number): void {
  let [sumX, sumY, xx, mixed, yy] = [0, 0, 0, 0, 0];
  for (let i = start; i < end; i++) {
    const x = xy[2 * i] - xy[2 * start];
    const y = xy[2 * i + 1] - xy[2 * start + 1];
    sumX += x;
    sumY += y;
    xx += x * x;
    mixed += x * y;
    yy += y * y;
  }
  const count = end - start;
  const angle = Math.atan2(2 * (mixed - (sumX * sumY) / count), xx - yy - (sumX * sumX - sumY * sumY) / count) / 2;
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  let [first, last, low, high] = [Infinity, -Infinity, Infinity, -Infinity];
  for (let i = start; i < end; i++) {
    const along = cosine * xy[2 * i] + sine * xy[2 * i + 1];
    const across = cosine * xy[2 * i + 1] - sine * xy[2 * i];
    if (along < first) first = along;
    if (along > last) last = along;
    if (across < low) low = across;
    if (across > high) high = across;
  }
  nodes.set([cosine, sine, first, last, low, high], NODE_SIZE * node);
  if (count <= LEAF_SIZE) return;
  const middle = (start + end) >> 1;
  partition(xy, start, end - 1, middle, cosine, sine);
  buildNode(xy, nodes, 2 * node, start, middle);
  buildNode(xy, nodes, 2 * node + 1, middle, end);
}

/** Hoare's selection: afterwards no point before `rank` lies further along the axis than a point after it. */
function partition(xy: Points, left: number, right: number, rank: number, cosine: number, sine: number): void {
  while (left < right) {
    // A pivot away from the middle: points listed out and back along a line have their extreme there.
    const sample = left + Math.floor(0.382 * (right - left));
    const pivot = cosine * xy[2 * sample] + sine * xy[2 * sample + 1];
    let i = left;
    let j = right;
    while (i <= j) {
      while (cosine * xy[2 * i] + sine * xy[2 * i + 1] < pivot) i++;
      while (cosine * xy[2 * j] + sine * xy[2 * j + 1] > pivot) j--;
      if (i > j) break;
      for (let axis = 0; axis < 2; axis++) {
        const kept = xy[2 * i + axis];
        xy[2 * i + axis] = xy[2 * j + axis];
        xy[2 * j + axis] = kept;
      }
      i++;
      j--;
    }
    if (j < rank) left = i;
    if (rank < i) right = j;
  }
}
