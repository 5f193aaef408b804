import type { Projection, SparsePattern } from "@anisofield/core";
import { entryIndex } from "@anisofield/sparse";
import { eachRowPair, runsOf } from "./latent";
import type { Surface } from "./types";
import { validateSpan } from "./validate";

export interface SiteMoments {
  /** Numbers that one reading keeps. */
  readonly kept: number;
  /** Copies what the sites need of a posterior mean and selected inverse, which the caller may then overwrite. */
  read(mean: Float64Array, inverse: Float64Array): Surface["moments"];
}

/** B_i μ and B_i Σ B_iᵀ for the rows of B = [A X]. Throws if the pattern lacks an entry that a site needs. */
export function createSiteMoments(pattern: SparsePattern, projection: Projection, design: Float64Array): SiteMoments {
  const count = projection.rowStarts.length - 1;
  const width = design.length / count;
  const latent = pattern.size - width;
  const { firsts, runOf } = runsOf(projection);
  const { rowStarts: nodeStarts, columns } = firsts;

  const pairStarts = new Int32Array(nodeStarts.length);
  for (let run = 1; run < nodeStarts.length; run++) {
    const length = nodeStarts[run] - nodeStarts[run - 1];
    pairStarts[run] = pairStarts[run - 1] + (length * (length + 1)) / 2;
  }
  const pairEntries = new Int32Array(pairStarts[pairStarts.length - 1]);
  let next = 0;
  eachRowPair(firsts, (a, b) => (pairEntries[next++] = entryIndex(pattern, columns[a], columns[b])));
  const pairs = compact(pairEntries, pattern.rows.length);
  const nodes = compact(columns, latent);
  const crossEntries = new Int32Array(nodes.used.length * width).map((_, e) =>
    entryIndex(pattern, latent + (e % width), nodes.used[Math.floor(e / width)]),
  );
  const betaEntries = new Int32Array(width * width).map((_, e) =>
    entryIndex(pattern, latent + (e % width), latent + Math.floor(e / width)),
  );
  const sites = { projection, design, runOf, nodeStarts, pairStarts, nodeSlots: nodes.slots, pairSlots: pairs.slots };

  return {
    kept: pairs.used.length + nodes.used.length + crossEntries.length,
    read(mean, inverse) {
      const reading = {
        nodeMeans: gather(mean, nodes.used),
        covariances: gather(inverse, pairs.used),
        cross: gather(inverse, crossEntries),
        beta: mean.slice(latent),
        betaCovariance: gather(inverse, betaEntries),
      };
      return (start, end) => {
        validateSpan(start, end, count);
        return momentsAt(sites, reading, start, end);
      };
    },
  };
}

type Sites = Record<"runOf" | "nodeStarts" | "pairStarts" | "nodeSlots" | "pairSlots", Int32Array> & {
  projection: Projection;
  design: Float64Array;
};
type Reading = Record<"nodeMeans" | "covariances" | "cross" | "beta" | "betaCovariance", Float64Array>;

// One function with no calls, so that it is compiled once for all readings.
function momentsAt(
  { projection: { rowStarts, weights }, design, runOf, nodeStarts, pairStarts, nodeSlots, pairSlots }: Sites,
  { nodeMeans, covariances, cross, beta, betaCovariance }: Reading,
  start: number,
  end: number,
): ReturnType<Surface["moments"]> {
  const width = beta.length;
  const means = new Float64Array(end - start);
  const variances = new Float64Array(end - start);
  const fieldMeans = new Float64Array(end - start);
  const fieldVariances = new Float64Array(end - start);
  for (let i = start; i < end; i++) {
    const first = rowStarts[i];
    const last = rowStarts[i + 1];
    const row = i * width;
    let node = nodeStarts[runOf[i]];
    let pair = pairStarts[runOf[i]];
    let level = 0;
    let variance = 0;
    let coupling = 0;
    for (let a = first; a < last; a++) {
      const weight = weights[a];
      const slot = nodeSlots[node++];
      let sum = 0;
      for (let b = first; b < a; b++) sum += weights[b] * covariances[pairSlots[pair++]];
      variance += weight * (2 * sum + weight * covariances[pairSlots[pair++]]);
      level += weight * nodeMeans[slot];
      sum = 0;
      for (let k = 0; k < width; k++) sum += cross[slot * width + k] * design[row + k];
      coupling += weight * sum;
    }
    let trend = 0;
    let ofTrend = 0;
    for (let a = 0; a < width; a++) {
      let sum = 0;
      for (let k = 0; k < width; k++) sum += betaCovariance[a * width + k] * design[row + k];
      trend += beta[a] * design[row + a];
      ofTrend += design[row + a] * sum;
    }
    fieldMeans[i - start] = level;
    fieldVariances[i - start] = Math.max(variance, 0);
    means[i - start] = level + trend;
    variances[i - start] = Math.max(variance + 2 * coupling + ofTrend, 0);
  }
  return { total: { means, variances }, field: { means: fieldMeans, variances: fieldVariances } };
}

/** The distinct indices, and each index's place among them. */
function compact(indices: Int32Array, limit: number): { used: Int32Array; slots: Int32Array } {
  const slotOf = new Int32Array(limit).fill(-1);
  const used: number[] = [];
  const slots = indices.map((index) => (slotOf[index] < 0 ? (slotOf[index] = used.push(index) - 1) : slotOf[index]));
  return { used: Int32Array.from(used), slots };
}

function gather(source: Float64Array, indices: Int32Array): Float64Array {
  const out = new Float64Array(indices.length);
  for (let e = 0; e < indices.length; e++) out[e] = source[indices[e]];
  return out;
}
