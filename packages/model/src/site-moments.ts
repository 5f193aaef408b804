import type { Projection, SparsePattern } from "@anisofield/core";
import { entryIndex } from "@anisofield/sparse";
import { eachRowPair, runsOf } from "./latent";
import type { Moments, Surface } from "./types";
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
  const triangular = nodeStarts.every((first, run) => first === 3 * run);
  const [nodeSlots, pairSlots] = [nodes.slots, pairs.slots];
  const sites = { projection, design, triangular, runOf, nodeStarts, pairStarts, nodeSlots, pairSlots };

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
  triangular: boolean;
};
type Reading = Record<"nodeMeans" | "covariances" | "cross" | "beta" | "betaCovariance", Float64Array>;

function momentsAt(sites: Sites, reading: Reading, start: number, end: number): ReturnType<Surface["moments"]> {
  const empty = (): Moments => ({ means: new Float64Array(end - start), variances: new Float64Array(end - start) });
  const [total, field] = [empty(), empty()];
  (sites.triangular ? readTriangles : readRows)(sites, reading, start, field, total.variances);
  addTrend(sites.design, reading, start, field, total);
  return { total, field };
}

/** Writes the moments of the fields, and their covariance with the trend. A variance may round to below zero. */
function readRows(
  { projection: { rowStarts, weights }, design, runOf, nodeStarts, pairStarts, nodeSlots, pairSlots }: Sites,
  { nodeMeans, covariances, cross, beta }: Reading,
  start: number,
  { means, variances }: Moments,
  couplings: Float64Array,
): void {
  const width = beta.length;
  for (let i = start; i < start + means.length; i++) {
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
    means[i - start] = level;
    variances[i - start] = variance;
    couplings[i - start] = coupling;
  }
}

/** The same where every row has three entries, as on one mesh. It looks up what a run of sites shares once. */
function readTriangles(
  { projection: { weights }, design, runOf, nodeSlots, pairSlots }: Sites,
  { nodeMeans, covariances, cross, beta }: Reading,
  start: number,
  { means, variances }: Moments,
  couplings: Float64Array,
): void {
  const width = beta.length;
  const end = start + means.length;
  for (let i = start; i < end;) {
    const run = runOf[i];
    const a = nodeSlots[3 * run];
    const b = nodeSlots[3 * run + 1];
    const c = nodeSlots[3 * run + 2];
    const aa = covariances[pairSlots[6 * run]];
    const ba = covariances[pairSlots[6 * run + 1]];
    const bb = covariances[pairSlots[6 * run + 2]];
    const ca = covariances[pairSlots[6 * run + 3]];
    const cb = covariances[pairSlots[6 * run + 4]];
    const cc = covariances[pairSlots[6 * run + 5]];
    const meanA = nodeMeans[a];
    const meanB = nodeMeans[b];
    const meanC = nodeMeans[c];
    do {
      const u = weights[3 * i];
      const v = weights[3 * i + 1];
      const w = weights[3 * i + 2];
      let coupling = 0;
      for (let k = 0; k < width; k++)
        coupling +=
          design[i * width + k] * (u * cross[a * width + k] + v * cross[b * width + k] + w * cross[c * width + k]);
      means[i - start] = u * meanA + v * meanB + w * meanC;
      variances[i - start] = u * (u * aa) + v * (2 * (u * ba) + v * bb) + w * (2 * (u * ca + v * cb) + w * cc);
      couplings[i - start] = coupling;
    } while (++i < end && runOf[i] === run);
  }
}

/** `total.variances` comes with the couplings. */
function addTrend(
  design: Float64Array,
  { beta, betaCovariance }: Reading,
  start: number,
  { means: fieldMeans, variances: fieldVariances }: Moments,
  { means, variances }: Moments,
): void {
  const width = beta.length;
  for (let i = 0, row = start * width; i < means.length; i++, row += width) {
    let trend = 0;
    let ofTrend = 0;
    for (let a = 0; a < width; a++) {
      const entry = design[row + a];
      let sum = 0;
      for (let k = 0; k < a; k++) sum += betaCovariance[a * width + k] * design[row + k];
      trend += beta[a] * entry;
      ofTrend += entry * (2 * sum + entry * betaCovariance[a * width + a]);
    }
    const ofField = fieldVariances[i];
    const ofTotal = ofField + 2 * variances[i] + ofTrend;
    means[i] = fieldMeans[i] + trend;
    variances[i] = ofTotal < 0 ? 0 : ofTotal;
    if (ofField < 0) fieldVariances[i] = 0;
  }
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
