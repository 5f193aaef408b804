import type { SparsePattern } from "@anisofield/core";
import { buildPattern, entryIndex } from "@anisofield/sparse";

/** The product s K C⁻¹ K for a symmetric K on a fixed pattern and a diagonal C. */
export interface Sandwich {
  readonly pattern: SparsePattern;
  multiply(operator: Float64Array, mass: Float64Array, scale: number, out: Float64Array): void;
  /** The derivatives of tr(M K C⁻¹ K) by each stored entry of K, and by each of C where K is held. M is on `pattern`. */
  traceSlopes(
    operator: Float64Array,
    mass: Float64Array,
    moments: Float64Array,
  ): { byOperator: Float64Array; byMass: Float64Array };
}

/** K C⁻¹ K = Σ_k K_k K_kᵀ / C_k over the columns of K. Where each product lands is looked up once. */
export function createSandwich(inner: SparsePattern): Sandwich {
  const { size } = inner;
  const { starts, neighbours, entries, pairs } = wholeColumns(inner);
  const eachPair = (visit: (i: number, j: number) => void): void => {
    for (let k = 0; k < size; k++) {
      for (let a = starts[k]; a < starts[k + 1]; a++) {
        for (let b = starts[k]; b <= a; b++) visit(neighbours[a], neighbours[b]);
      }
    }
  };
  const pattern = buildPattern(size, eachPair);
  const targets = new Int32Array(pairs);
  let filled = 0;
  eachPair((i, j) => (targets[filled++] = entryIndex(pattern, i, j)));

  return {
    pattern,
    multiply(operator, mass, scale, out) {
      out.fill(0);
      for (let k = 0, pair = 0; k < size; k++) {
        for (let a = starts[k]; a < starts[k + 1]; a++) {
          const scaled = (scale * operator[entries[a]]) / mass[k];
          for (let b = starts[k]; b <= a; b++) out[targets[pair++]] += scaled * operator[entries[b]];
        }
      }
    },
    traceSlopes(operator, mass, moments) {
      const [byOperator, byMass] = [new Float64Array(operator.length), new Float64Array(size)];
      for (let k = 0, pair = 0; k < size; k++) {
        for (let a = starts[k]; a < starts[k + 1]; a++) {
          for (let b = starts[k]; b <= a; b++) {
            const moment = ((a === b ? 1 : 2) * moments[targets[pair++]]) / mass[k];
            byOperator[entries[a]] += moment * operator[entries[b]];
            byOperator[entries[b]] += moment * operator[entries[a]];
            byMass[k] -= (moment * operator[entries[a]] * operator[entries[b]]) / mass[k];
          }
        }
      }
      return { byOperator, byMass };
    },
  };
}

/** Both triangles of each column: its rows, and where the lower triangle stores each value. */
function wholeColumns({ size, columnStarts, rows }: SparsePattern) {
  const starts = new Int32Array(size + 1);
  for (let j = 0; j < size; j++) {
    starts[j + 1] += columnStarts[j + 1] - columnStarts[j];
    for (let e = columnStarts[j] + 1; e < columnStarts[j + 1]; e++) starts[rows[e] + 1]++;
  }
  let pairs = 0;
  for (let j = 0; j < size; j++) {
    const count = starts[j + 1];
    pairs += (count * (count + 1)) / 2;
    starts[j + 1] += starts[j];
  }
  const next = starts.slice();
  const neighbours = new Int32Array(starts[size]);
  const entries = new Int32Array(starts[size]);
  const place = (column: number, row: number, entry: number): void => {
    neighbours[next[column]] = row;
    entries[next[column]++] = entry;
  };
  for (let j = 0; j < size; j++) {
    for (let e = columnStarts[j]; e < columnStarts[j + 1]; e++) {
      place(j, rows[e], e);
      if (rows[e] !== j) place(rows[e], j, e);
    }
  }
  return { starts, neighbours, entries, pairs };
}
