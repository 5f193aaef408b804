import type { AnalysisOptions, SparsePattern } from "@anisofield/core";
import { gather, gatherPoints, identityPermutation } from "./arrays";
import { eliminate, type Elimination } from "./elimination";
import { inducedGraph, patternGraph } from "./graph";
import { nestedDissection } from "./ordering/dissection";
import { minimumDegree } from "./ordering/minimum-degree";

/** Below this many vertices, dissection does not beat the greedy order. */
const DISSECT_FROM = 500;
/** From this many in the plane, it saves a quarter or more, and the greedy order is not worth its time. */
const DISSECT_ALONE_FROM = 20_000;

/** Orders a pattern by minimum degree and by nested dissection, and keeps the one that takes fewer operations. */
export function planElimination(pattern: SparsePattern, options: AnalysisOptions = {}): Elimination {
  const { denseColumns = 0, coordinates } = options;
  const { size } = pattern;
  if (!Number.isInteger(denseColumns) || denseColumns < 0 || denseColumns > size)
    throw new RangeError(`denseColumns is ${denseColumns}, but must be a whole number from 0 to ${size}.`);
  const graph = patternGraph(pattern);
  const leading = size - denseColumns;
  if (leading === 0) return eliminate(graph, identityPermutation(size));

  // Vertices joined to a large share of the others go last, declared or not: they would slow both orderings.
  const crowded = denseColumns + 16 + 10 * Math.sqrt(size);
  const renamed = new Int32Array(size).fill(-1);
  const order = new Int32Array(size);
  let count = 0;
  for (let v = 0; v < leading; v++) {
    if (graph.starts[v + 1] - graph.starts[v] > crowded) continue;
    renamed[v] = count;
    order[count++] = v;
  }
  for (let v = 0, k = count; v < size; v++) if (renamed[v] < 0) order[k++] = v;
  const members = order.slice(0, count);
  const sparse = count === size ? graph : inducedGraph(graph, members, renamed);
  const complete = (start: Int32Array): Elimination => {
    order.set(gather(members, start));
    return eliminate(graph, order);
  };

  if (count < DISSECT_FROM) return complete(minimumDegree(sparse));
  const points = coordinates && coordinates.length >= 2 * leading ? gatherPoints(coordinates, members) : undefined;
  const dissected = complete(nestedDissection(sparse, points));
  if (points && count >= DISSECT_ALONE_FROM) return dissected;
  const greedy = complete(minimumDegree(sparse));
  return dissected.operations < greedy.operations ? dissected : greedy;
}
