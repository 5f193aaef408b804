import type { Assembled, VaryingOperator } from "./operator";

/**
 * From the slopes of a function by each stored entry of K, and by each of C where K is held, to its slopes by log κ, v1
 * and v2 at each vertex. One pass serves any number of weights.
 */
export function slopesAtVertices(
  { pattern: { size, columnStarts }, edges: { from, to, entries, thirds } }: VaryingOperator,
  { kappa, meanKappa, couplingSlopes }: Assembled,
  byOperator: Float64Array,
  byMass: Float64Array,
): Float64Array[] {
  const [byKappa, byV1, byV2] = [0, 1, 2].map(() => new Float64Array(size));
  const [first, second] = couplingSlopes();
  for (let t = 0; t < thirds.length; t++) {
    let ofMass = 0;
    let ofV1 = 0;
    let ofV2 = 0;
    for (let e = 3 * t; e < 3 * t + 3; e++) {
      const onDiagonal = byOperator[columnStarts[from[e]]];
      const byCoupling = byOperator[entries[e]] - onDiagonal - byOperator[columnStarts[to[e]]];
      ofMass += onDiagonal + byMass[from[e]];
      ofV1 += byCoupling * first[e];
      ofV2 += byCoupling * second[e];
    }
    for (let e = 3 * t; e < 3 * t + 3; e++) {
      byKappa[from[e]] += (2 * thirds[t] * meanKappa[t] * ofMass * kappa[from[e]]) / 3;
      byV1[from[e]] += ofV1 / 3;
      byV2[from[e]] += ofV2 / 3;
    }
  }
  return [byKappa, byV1, byV2];
}
