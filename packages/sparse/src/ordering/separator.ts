import type { Graph } from "../graph";
import { Buckets } from "./buckets";

/** A vertex lies on side 0, on side 1 or in the separator. No edge joins the two sides. */
export const SEPARATOR = 2;

const MOST_PASSES = 6;
const SMALLEST_SHARE = 0.15;
/** A vertex with this many times the mean degree is a hub, such as a vertex of a coarser mesh. */
const HUB_RATIO = 3;

/** Lower is better: a small separator, with a price on imbalance. */
export function separatorCost(separator: number, first: number, second: number): number {
  if (first <= 0 || second <= 0) return Infinity;
  const total = first + second;
  const shortfall = Math.max(1, (SMALLEST_SHARE * total) / Math.min(first, second));
  return (separator * shortfall) / (first * second);
}

/**
 * Each bit of `cuts` splits the vertices in two. Returns, for each vertex, the bits for which it joins the separator.
 * An edge that is cut gives up its hub if it has one, and else its end on side 0.
 */
function coverCuts({ size, starts, neighbours }: Graph, cuts: Int32Array): Int32Array {
  const hubDegree = Math.ceil((HUB_RATIO * starts[size]) / size);
  const pulling = new Int32Array(size);
  for (let v = 0; v < size; v++) if (starts[v + 1] - starts[v] <= hubDegree) pulling[v] = cuts[v];
  const covers = new Int32Array(size);
  for (let v = 0; v < size; v++) {
    const end = starts[v + 1];
    let across = 0;
    if (end - starts[v] > hubDegree) {
      for (let p = starts[v]; p < end; p++) across |= cuts[v] ^ cuts[neighbours[p]];
      covers[v] = across;
    } else {
      for (let p = starts[v]; p < end; p++) across |= pulling[neighbours[p]];
      covers[v] = across & ~cuts[v];
    }
  }
  return covers;
}

/** For each cut b, how many vertices its separator takes from side 0 (at b) and from side 1 (at 32 + b). */
function countCovers(covers: Int32Array, cuts: Int32Array): Int32Array {
  const counts = new Int32Array(64);
  for (let v = 0; v < covers.length; v++) {
    for (let rest = covers[v]; rest !== 0; rest &= rest - 1) {
      const bit = 31 - Math.clz32(rest & -rest);
      counts[bit + 32 * ((cuts[v] >>> bit) & 1)]++;
    }
  }
  return counts;
}

function sidesOfCut(covers: Int32Array, cuts: Int32Array, bit: number): Uint8Array {
  const sides = new Uint8Array(cuts.length);
  for (let v = 0; v < cuts.length; v++) sides[v] = (covers[v] >>> bit) & 1 ? SEPARATOR : (cuts[v] >>> bit) & 1;
  return sides;
}

/** The side of each vertex, from the best of up to 32 cuts after refinement; undefined if none splits the graph. */
export function bestSeparator(
  graph: Graph,
  cuts: Int32Array,
  above: readonly number[],
  tries: number,
): Uint8Array | undefined {
  const { size } = graph;
  const covers = coverCuts(graph, cuts);
  const counts = countCovers(covers, cuts);
  const costs = above.map((second, bit) =>
    separatorCost(counts[bit] + counts[32 + bit], size - second - counts[bit], second - counts[32 + bit]),
  );

  const refiner = new Refiner(graph);
  let best: Uint8Array | undefined;
  let bestCost = Infinity;
  for (let attempt = 0; attempt < tries; attempt++) {
    const bit = costs.indexOf(Math.min(...costs));
    if (costs[bit] === Infinity) break;
    costs[bit] = Infinity;
    const sides = sidesOfCut(covers, cuts, bit);
    const cost = refiner.refine(sides);
    if (cost < bestCost) [best, bestCost] = [sides, cost];
  }
  return best;
}

/**
 * Fiduccia–Mattheyses passes for a vertex separator (Ashcraft and Liu, 1994). A pass moves separator vertices to one
 * side, each pulling in its neighbours from the other, goes on through losses, and returns to the best state seen.
 */
class Refiner {
  private readonly graph: Graph;
  /** Separator vertices, by the number of neighbours that a move would pull in. */
  private readonly queue: Buckets;
  /** Every step from the shrinking side to the separator (v), and from there to the growing side (~v). */
  private readonly steps: Int32Array;
  private readonly members: Int32Array;
  private readonly sizes = new Int32Array(3);

  constructor(graph: Graph) {
    this.graph = graph;
    this.queue = new Buckets(graph.size, graph.size);
    this.steps = new Int32Array(2 * graph.size);
    this.members = new Int32Array(graph.size);
  }

  refine(sides: Uint8Array): number {
    const { sizes, members } = this;
    sizes.fill(0);
    for (let v = 0; v < sides.length; v++) {
      if (sides[v] === SEPARATOR) members[sizes[SEPARATOR]] = v;
      sizes[sides[v]]++;
    }
    const first = sizes[0] < sizes[1] ? 0 : 1;
    for (let pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++)
      failures = this.pass(sides, (first + pass) & 1) ? 0 : failures + 1;
    return separatorCost(sizes[SEPARATOR], sizes[0], sizes[1]);
  }

  private pass(sides: Uint8Array, growing: number): boolean {
    const { queue, steps, members, sizes } = this;
    const { size, starts, neighbours } = this.graph;
    const shrinking = 1 - growing;
    const initial = sizes[SEPARATOR];
    for (let k = 0; k < initial; k++) {
      let pulls = 0;
      for (let p = starts[members[k]], end = starts[members[k] + 1]; p < end; p++)
        pulls += +(sides[neighbours[p]] === shrinking);
      queue.insert(members[k], pulls);
    }

    let separator = initial;
    let grown = sizes[growing];
    let bestCost = separatorCost(separator, grown, sizes[shrinking]);
    let stepCount = 0;
    let bestStepCount = 0;
    const patience = 2 * initial;
    while (grown - sizes[growing] <= patience) {
      const v = queue.pop();
      if (v < 0) break;
      sides[v] = growing;
      steps[stepCount++] = ~v;
      separator--;
      grown++;
      for (let p = starts[v], end = starts[v + 1]; p < end; p++) {
        const u = neighbours[p];
        if (sides[u] !== shrinking) continue;
        this.pull(sides, u, shrinking);
        steps[stepCount++] = u;
        separator++;
      }
      const cost = separatorCost(separator, grown, size - separator - grown);
      if (cost >= bestCost) continue;
      bestCost = cost;
      bestStepCount = stepCount;
      sizes[SEPARATOR] = separator;
      sizes[growing] = grown;
      sizes[shrinking] = size - separator - grown;
    }

    while (queue.pop() >= 0);
    while (stepCount > bestStepCount) {
      const step = steps[--stepCount];
      if (step < 0) sides[~step] = SEPARATOR;
      else sides[step] = shrinking;
    }
    let count = 0;
    for (let k = 0; k < initial; k++) if (sides[members[k]] === SEPARATOR) members[count++] = members[k];
    for (let k = 0; k < stepCount; k++) if (steps[k] >= 0 && sides[steps[k]] === SEPARATOR) members[count++] = steps[k];
    return bestStepCount > 0;
  }

  private pull(sides: Uint8Array, v: number, shrinking: number): void {
    const { queue } = this;
    const { starts, neighbours } = this.graph;
    sides[v] = SEPARATOR;
    let pulls = 0;
    for (let p = starts[v], end = starts[v + 1]; p < end; p++) {
      const u = neighbours[p];
      if (sides[u] === shrinking) pulls++;
      else if (sides[u] === SEPARATOR) {
        const key = queue.keys[u];
        queue.remove(u);
        queue.insert(u, key - 1);
      }
    }
    queue.insert(v, pulls);
  }
}
