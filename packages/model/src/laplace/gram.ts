import type { Projection, SparsePattern } from "@anisofield/core";
import { entryIndex } from "@anisofield/sparse";
import { eachRowPair } from "../latent";

/** Products with the rows of B = [A X], on a pattern whose every column ends with the coefficients' rows. */
export interface Gram {
  /** out ← out − Bᵀ diag(d2) B. */
  subtract(d2: Float64Array, out: Float64Array): void;
  /** B_i Σ B_iᵀ for each row. */
  variances(covariance: Float64Array): Float64Array;
}

export function createGram(pattern: SparsePattern, observed: Projection, design: Float64Array): Gram {
  const { rowStarts, columns, weights } = observed;
  const { size, columnStarts } = pattern;
  const count = rowStarts.length - 1;
  const width = design.length / count;
  const latent = size - width;
  const listed: number[] = [];
  eachRowPair(observed, (a, b) => listed.push(entryIndex(pattern, columns[a], columns[b])));
  const pairs = Int32Array.from(listed);
  // Factors make a design mostly zeros.
  const filledStarts = new Int32Array(count + 1);
  const found: number[] = [];
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < width; k++) if (design[i * width + k] !== 0) found.push(k);
    filledStarts[i + 1] = found.length;
  }
  const filled = Int32Array.from(found);
  /** Where coefficient k stands in a column is this plus k. */
  const bases = Int32Array.from({ length: size }, (_, j) => columnStarts[j + 1] - width);

  return {
    subtract(d2, out) {
      for (let i = 0, pair = 0, row = 0; i < count; i++, row += width) {
        const first = filledStarts[i];
        const end = filledStarts[i + 1];
        for (let a = rowStarts[i]; a < rowStarts[i + 1]; a++) {
          const scaled = d2[i] * weights[a];
          const base = bases[columns[a]];
          for (let b = rowStarts[i]; b <= a; b++) out[pairs[pair++]] -= scaled * weights[b];
          for (let k = first; k < end; k++) out[base + filled[k]] -= scaled * design[row + filled[k]];
        }
        for (let j = first; j < end; j++) {
          const scaled = d2[i] * design[row + filled[j]];
          const base = bases[latent + filled[j]];
          for (let k = j; k < end; k++) out[base + filled[k]] -= scaled * design[row + filled[k]];
        }
      }
    },
    variances(covariance) {
      const variances = new Float64Array(count);
      for (let i = 0, pair = 0, row = 0; i < count; i++, row += width) {
        const first = filledStarts[i];
        const end = filledStarts[i + 1];
        let half = 0;
        for (let a = rowStarts[i]; a < rowStarts[i + 1]; a++) {
          const base = bases[columns[a]];
          let sum = 0;
          for (let b = rowStarts[i]; b < a; b++) sum += covariance[pairs[pair++]] * weights[b];
          sum += (covariance[pairs[pair++]] * weights[a]) / 2;
          for (let k = first; k < end; k++) sum += covariance[base + filled[k]] * design[row + filled[k]];
          half += weights[a] * sum;
        }
        for (let j = first; j < end; j++) {
          const base = bases[latent + filled[j]];
          let sum = (covariance[base + filled[j]] * design[row + filled[j]]) / 2;
          for (let k = j + 1; k < end; k++) sum += covariance[base + filled[k]] * design[row + filled[k]];
          half += design[row + filled[j]] * sum;
        }
        variances[i] = Math.max(2 * half, 0);
      }
      return variances;
    },
  };
}
