import type { Points } from "@anisofield/core";
import { gather, gatherPoints, identityPermutation } from "../arrays";
import { type Graph, inducedGraph, search } from "../graph";
import { distanceCuts, straightCuts } from "./cuts";
import { minimumDegree } from "./minimum-degree";
import { bestSeparator, SEPARATOR } from "./separator";

const LEAF_SIZE = 120;

interface Part {
  readonly graph: Graph;
  /** Each vertex's number in the whole graph. */
  readonly names: Int32Array;
  readonly points: Points | undefined;
  /** Where the part begins in the order. */
  readonly offset: number;
}

/** Nested dissection (George, 1973): both sides of a small separator first, recursively, and the separator last. */
export function nestedDissection(whole: Graph, coordinates?: Points): Int32Array {
  const order = new Int32Array(whole.size);
  const scratch = new Int32Array(whole.size).fill(-1);
  const pending: Part[] = [{ graph: whole, names: identityPermutation(whole.size), points: coordinates, offset: 0 }];
  for (let part = pending.pop(); part; part = pending.pop()) {
    const sides = bisect(part, whole.size);
    if (!sides) {
      order.set(orderLeaf(whole, part.names, scratch), part.offset);
      continue;
    }
    let offset = part.offset;
    for (let side = 0; side <= SEPARATOR; side++) {
      const renamed = new Int32Array(sides.length);
      const members = select(sides, side, renamed);
      const names = gather(part.names, members);
      if (side === SEPARATOR) order.set(names, offset);
      else if (members.length <= LEAF_SIZE) order.set(orderLeaf(whole, names, scratch), offset);
      else {
        const graph = inducedGraph(part.graph, members, renamed);
        pending.push({ graph, names, points: part.points && gatherPoints(part.points, members), offset });
      }
      offset += members.length;
    }
  }
  return order;
}

function bisect({ graph, points }: Part, wholeSize: number): Uint8Array | undefined {
  // The first few separators make most of the work of a factorization, and deserve more care.
  const major = graph.size * 8 > wholeSize;
  let farthest = 0;
  if (major || !points) {
    const distance = new Int32Array(graph.size).fill(-1);
    const queue = new Int32Array(graph.size);
    if (search(graph, 0, distance, queue) < graph.size) return shareComponents(graph, distance, queue);
    farthest = queue[graph.size - 1];
  }
  const { sides, above } = points ? straightCuts(graph, points) : distanceCuts(graph, farthest);
  return bestSeparator(graph, sides, above, major ? 3 : 1);
}

/** A disconnected graph needs no separator: each component goes to the smaller side. */
function shareComponents(graph: Graph, distance: Int32Array, queue: Int32Array): Uint8Array {
  const sides = new Uint8Array(graph.size);
  const sizes = [0, 0];
  distance.fill(-1);
  for (let v = 0; v < graph.size; v++) {
    if (distance[v] >= 0) continue;
    const side = sizes[0] <= sizes[1] ? 0 : 1;
    const count = search(graph, v, distance, queue);
    for (let k = 0; k < count; k++) sides[queue[k]] = side;
    sizes[side] += count;
  }
  return sides;
}

function select(sides: Uint8Array, side: number, renamed: Int32Array): Int32Array {
  let count = 0;
  for (let v = 0; v < sides.length; v++) renamed[v] = sides[v] === side ? count++ : -1;
  const members = new Int32Array(count);
  for (let v = 0; v < sides.length; v++) if (renamed[v] >= 0) members[renamed[v]] = v;
  return members;
}

/** Minimum degree within a leaf, with the separators around it as a halo. `local` is all −1 before and after. */
function orderLeaf({ starts, neighbours }: Graph, names: Int32Array, local: Int32Array): Int32Array {
  const free = names.length;
  let edges = 0;
  for (let k = 0; k < free; k++) {
    local[names[k]] = k;
    edges += starts[names[k] + 1] - starts[names[k]];
  }
  const halo: number[] = [];
  const leafStarts = [0];
  const haloDegrees: number[] = [];
  const leafNeighbours = new Int32Array(2 * edges);
  for (let k = 0, count = 0; k < free; k++) {
    for (let p = starts[names[k]], end = starts[names[k] + 1]; p < end; p++) {
      const u = neighbours[p];
      if (local[u] < 0) {
        local[u] = free + halo.length;
        halo.push(u);
        haloDegrees.push(0);
      }
      leafNeighbours[count++] = local[u];
      if (local[u] >= free) haloDegrees[local[u] - free]++;
    }
    leafStarts.push(count);
  }
  for (let h = 0; h < halo.length; h++) leafStarts.push(leafStarts[free + h] + haloDegrees[h]);
  for (let k = 0; k < free; k++) {
    for (let p = leafStarts[k]; p < leafStarts[k + 1]; p++) {
      const u = leafNeighbours[p];
      if (u >= free) leafNeighbours[leafStarts[u + 1] - haloDegrees[u - free]--] = k;
    }
    local[names[k]] = -1;
  }
  for (const u of halo) local[u] = -1;
  const leaf = { size: free + halo.length, starts: Int32Array.from(leafStarts), neighbours: leafNeighbours };
  return gather(names, minimumDegree(leaf, free));
}
