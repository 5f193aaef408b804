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
  const corner = columnStarts[size - width];
  const listed: number[] = [];
  eachRowPair(observed, (a, b) => listed.push(entryIndex(pattern, columns[a], columns[b])));
  const pairs = Int32Array.from(listed);

  return {
    subtract(d2, out) {
      for (let i = 0, pair = 0, row = 0; i < count; i++, row += width) {
        for (let a = rowStarts[i]; a < rowStarts[i + 1]; a++) {
          const scaled = d2[i] * weights[a];
          for (let b = rowStarts[i]; b <= a; b++) out[pairs[pair++]] -= scaled * weights[b];
          for (let k = 0, e = columnStarts[columns[a] + 1] - width; k < width; k++)
            out[e++] -= scaled * design[row + k];
        }
        for (let j = 0, e = corner; j < width; j++) {
          const scaled = d2[i] * design[row + j];
          for (let k = j; k < width; k++) out[e++] -= scaled * design[row + k];
        }
      }
    },
    variances(covariance) {
      const variances = new Float64Array(count);
      for (let i = 0, pair = 0, row = 0; i < count; i++, row += width) {
        let half = 0;
        for (let a = rowStarts[i]; a < rowStarts[i + 1]; a++) {
          let sum = 0;
          for (let b = rowStarts[i]; b < a; b++) sum += covariance[pairs[pair++]] * weights[b];
          sum += (covariance[pairs[pair++]] * weights[a]) / 2;
          for (let k = 0, e = columnStarts[columns[a] + 1] - width; k < width; k++)
            sum += covariance[e++] * design[row + k];
          half += weights[a] * sum;
        }
        for (let j = 0, e = corner; j < width; j++) {
          let sum = (covariance[e++] * design[row + j]) / 2;
          for (let k = j + 1; k < width; k++) sum += covariance[e++] * design[row + k];
          half += design[row + j] * sum;
        }
        variances[i] = Math.max(2 * half, 0);
      }
      return variances;
    },
  };
}
