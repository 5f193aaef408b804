import type { Projection, SparsePattern } from "@anisofield/core";
import { entryIndex } from "@anisofield/sparse";
import { eachRowPair } from "./latent";
import type { Surface } from "./types";
import { validateSpan } from "./validate";
import { dot, quadratic } from "./vectors";

export interface SiteMoments {
  /** Numbers that one reading keeps. */
  readonly kept: number;
  /** Copies what the sites need of a posterior mean and selected inverse, which the caller may then overwrite. */
  read(mean: Float64Array, inverse: Float64Array): Surface["moments"];
}

/** B_i μ and B_i Σ B_iᵀ for the rows of B = [A X]. Throws if the pattern lacks an entry that a site needs. */
export function createSiteMoments(pattern: SparsePattern, projection: Projection, design: Float64Array): SiteMoments {
  const { rowStarts, columns, weights } = projection;
  const count = rowStarts.length - 1;
  const width = design.length / count;
  const latent = pattern.size - width;

  const pairStarts = new Int32Array(count + 1);
  for (let i = 0; i < count; i++) {
    const length = rowStarts[i + 1] - rowStarts[i];
    pairStarts[i + 1] = pairStarts[i] + (length * (length + 1)) / 2;
  }
  const pairEntries = new Int32Array(pairStarts[count]);
  let next = 0;
  eachRowPair(projection, (a, b) => (pairEntries[next++] = entryIndex(pattern, columns[a], columns[b])));
  const pairs = compact(pairEntries, pattern.rows.length);
  const nodes = compact(columns, latent);
  const crossEntries = new Int32Array(nodes.used.length * width).map((_, e) =>
    entryIndex(pattern, latent + (e % width), nodes.used[Math.floor(e / width)]),
  );

  return {
    kept: pairs.used.length + nodes.used.length + crossEntries.length,
    read(mean, inverse) {
      const nodeMeans = gather(mean, nodes.used);
      const covariances = gather(inverse, pairs.used);
      const cross = gather(inverse, crossEntries);
      const beta = Array.from(mean.subarray(latent));
      const betaCovariance = beta.map((_, a) =>
        beta.map((_, b) => inverse[entryIndex(pattern, latent + a, latent + b)]),
      );
      const nodeSlots = nodes.slots;
      const pairSlots = pairs.slots;

      return (start, end) => {
        validateSpan(start, end, count);
        const [means, variances, fieldMeans, fieldVariances] = [0, 1, 2, 3].map(() => new Float64Array(end - start));
        for (let i = start; i < end; i++) {
          let level = 0;
          let variance = 0;
          let coupling = 0;
          for (let a = rowStarts[i], pair = pairStarts[i]; a < rowStarts[i + 1]; a++) {
            let sum = 0;
            for (let b = rowStarts[i]; b < a; b++) sum += weights[b] * covariances[pairSlots[pair++]];
            variance += weights[a] * (2 * sum + weights[a] * covariances[pairSlots[pair++]]);
            level += weights[a] * nodeMeans[nodeSlots[a]];
            coupling += weights[a] * dot(cross, nodeSlots[a] * width, design, i * width, width);
          }
          fieldMeans[i - start] = level;
          fieldVariances[i - start] = Math.max(variance, 0);
          means[i - start] = level + dot(beta, 0, design, i * width, width);
          variances[i - start] = Math.max(variance + 2 * coupling + quadratic(betaCovariance, design, i * width), 0);
        }
        return { total: { means, variances }, field: { means: fieldMeans, variances: fieldVariances } };
      };
    },
  };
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
