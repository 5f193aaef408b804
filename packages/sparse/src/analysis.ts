import type { AnalysisOptions, Points, SparsePattern } from "@anisofield/core";
import { gather, gatherPoints, identityPermutation } from "./arrays";
import { eliminate, type Elimination } from "./elimination";
import { inducedGraph, patternGraph, type Graph } from "./graph";
import { nestedDissection } from "./ordering/dissection";
import { minimumDegree } from "./ordering/minimum-degree";

/** Below this many vertices, dissection does not beat the greedy order. */
const DISSECT_FROM = 500;
/** From this many in the plane, it saves a quarter or more, and the greedy order is not worth its time. */
const DISSECT_ALONE_FROM = 20_000;

/** With this share of the entries at unknowns in stages, no other order is worth looking for. */
const MOSTLY_STAGED = 0.9;

/** Orders a pattern by minimum degree, by nested dissection and by its stages, and keeps what takes the fewest operations. */
export function planElimination(pattern: SparsePattern, options: AnalysisOptions = {}): Elimination {
  const { denseColumns = 0, coordinates, stages } = options;
  const { size } = pattern;
  if (!Number.isInteger(denseColumns) || denseColumns < 0 || denseColumns > size)
    throw new RangeError(`denseColumns is ${denseColumns}, but must be a whole number from 0 to ${size}.`);
  const graph = patternGraph(pattern);
  const leading = size - denseColumns;
  if (leading === 0) return eliminate(graph, identityPermutation(size));

  const places = coordinates && coordinates.length >= 2 * leading ? coordinates : undefined;
  if (stages?.length !== leading) return orderAround(graph, leading, places);
  const staged = orderAround(graph, leading, places, stages);
  const entries = stages.reduce((sum, stage, v) => sum + (stage > 0 ? graph.starts[v + 1] - graph.starts[v] : 0), 0);
  if (entries > MOSTLY_STAGED * graph.starts[leading]) return staged;
  const free = orderAround(graph, leading, places, new Int32Array(leading));
  return staged.operations < free.operations ? staged : free;
}

/** Orders the leading unknowns of stage 0. The others follow by their stages. */
function orderAround(graph: Graph, leading: number, coordinates?: Points, stages?: Int32Array): Elimination {
  const { size } = graph;
  // Vertices joined to a large share of the others go last, declared or not: they would slow both orderings.
  const crowded = size - leading + 16 + 10 * Math.sqrt(size);
  const renamed = new Int32Array(size).fill(-1);
  const order = new Int32Array(size);
  let count = 0;
  for (let v = 0; v < leading; v++) {
    if (graph.starts[v + 1] - graph.starts[v] > crowded || stages?.[v]) continue;
    renamed[v] = count;
    order[count++] = v;
  }
  for (let v = 0, k = count; v < size; v++) if (renamed[v] < 0) order[k++] = v;
  if (stages) order.subarray(count).sort((a, b) => (stages[a] || size) - (stages[b] || size) || a - b);
  const members = order.slice(0, count);
  const sparse = count === size ? graph : inducedGraph(graph, members, renamed);
  const complete = (start: Int32Array): Elimination => {
    order.set(gather(members, start));
    return eliminate(graph, order);
  };

  if (count < DISSECT_FROM) return complete(minimumDegree(sparse));
  const points = coordinates && gatherPoints(coordinates, members);
  const dissected = complete(nestedDissection(sparse, points));
  if (points && (stages || count >= DISSECT_ALONE_FROM)) return dissected;
  const greedy = complete(minimumDegree(sparse));
  return dissected.operations < greedy.operations ? dissected : greedy;
}
