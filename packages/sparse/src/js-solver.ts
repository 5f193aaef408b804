import { API_VERSION, type SolverPlugin, type SparsePattern } from "@anisofield/core";
import { planElimination } from "./analysis";
import { identityPermutation, invertPermutation } from "./arrays";
import { checkedCholesky, type NumericFactor, requireMemory } from "./checks";
import type { Elimination } from "./elimination";
import { entryIndex } from "./pattern";
import { blockRows } from "./structure";

export const jsSolver: SolverPlugin = {
  kind: "solver",
  name: "js",
  apiVersion: API_VERSION,
  description: "Sparse Cholesky in plain TypeScript, a column at a time",
  maxBytes: 2 ** 32,
  analyze(pattern, options) {
    const elimination = planElimination(pattern, options);
    requireMemory(elimination, 12 * elimination.entries + 4 * pattern.rows.length + 40 * pattern.size);
    return checkedCholesky(pattern, elimination, new ColumnFactor(pattern, elimination));
  },
};

/** L by columns, with P A Pᵀ = L Lᵀ. */
class ColumnFactor implements NumericFactor {
  private readonly order: Int32Array;
  private readonly starts: Int32Array;
  private readonly rows: Int32Array;
  /** The entries below the diagonal, aligned with `rows`, and then the diagonal. */
  private readonly values: Float64Array;
  private readonly diagonal: Float64Array;
  /** Where each entry of the pattern lies in `values`. */
  private readonly places: Int32Array;
  private readonly work: Float64Array;
  /** Finished columns wait in a list at the next row that they update, which `cursor` points to. */
  private readonly waiting: Int32Array;
  private readonly nextWaiting: Int32Array;
  private readonly cursor: Int32Array;

  constructor(pattern: SparsePattern, { graph, order }: Elimination) {
    const { size } = pattern;
    const { starts, rows } = blockRows(graph, order, identityPermutation(size + 1));
    this.order = order;
    this.starts = starts;
    this.rows = rows;
    this.values = new Float64Array(rows.length + size);
    this.diagonal = this.values.subarray(rows.length);
    this.work = new Float64Array(size);
    this.waiting = new Int32Array(size);
    this.nextWaiting = new Int32Array(size);
    this.cursor = new Int32Array(size);

    const columnOf = invertPermutation(order);
    const below = { size, columnStarts: starts, rows };
    this.places = new Int32Array(pattern.rows.length);
    for (let j = 0; j < size; j++) {
      this.places[pattern.columnStarts[j]] = rows.length + columnOf[j];
      for (let p = pattern.columnStarts[j] + 1; p < pattern.columnStarts[j + 1]; p++)
        this.places[p] = entryIndex(below, columnOf[pattern.rows[p]], columnOf[j]);
    }
  }

  /** Left-looking: L[j:, j] L[j, j] = A[j:, j] − Σ L[j:, k] L[j, k] over the columns k with an entry in row j. */
  factorize(matrix: Float64Array): boolean {
    const { starts, rows, values, diagonal, places, work, waiting, nextWaiting, cursor } = this;
    values.fill(0);
    waiting.fill(-1);
    for (let p = 0; p < places.length; p++) values[places[p]] = matrix[p];
    for (let j = 0; j < diagonal.length; j++) {
      work[j] = diagonal[j];
      for (let p = starts[j]; p < starts[j + 1]; p++) work[rows[p]] = values[p];
      for (let k = waiting[j]; k >= 0;) {
        const following = nextWaiting[k];
        const multiplier = values[cursor[k]];
        for (let p = cursor[k], end = starts[k + 1]; p < end; p++) work[rows[p]] -= values[p] * multiplier;
        this.wait(k, cursor[k] + 1);
        k = following;
      }
      if (!(work[j] > 0 && work[j] < Infinity)) return false;
      diagonal[j] = Math.sqrt(work[j]);
      for (let p = starts[j]; p < starts[j + 1]; p++) values[p] = work[rows[p]] / diagonal[j];
      this.wait(j, starts[j]);
    }
    return true;
  }

  private wait(column: number, entry: number): void {
    if (entry === this.starts[column + 1]) return;
    this.cursor[column] = entry;
    this.nextWaiting[column] = this.waiting[this.rows[entry]];
    this.waiting[this.rows[entry]] = column;
  }

  logDeterminant(): number {
    let sum = 0;
    for (let j = 0; j < this.diagonal.length; j++) sum += Math.log(this.diagonal[j]);
    return 2 * sum;
  }

  substitute(vectors: Float64Array, forward: boolean): void {
    const { order, starts, rows, values, diagonal, work } = this;
    const size = order.length;
    for (let offset = 0; offset < vectors.length; offset += size) {
      for (let j = 0; j < size; j++) work[j] = vectors[offset + order[j]];
      for (let j = 0; forward && j < size; j++) {
        const x = (work[j] /= diagonal[j]);
        if (x !== 0) for (let p = starts[j], end = starts[j + 1]; p < end; p++) work[rows[p]] -= values[p] * x;
      }
      for (let j = size - 1; j >= 0; j--) {
        let sum = work[j];
        for (let p = starts[j], end = starts[j + 1]; p < end; p++) sum -= values[p] * work[rows[p]];
        vectors[offset + order[j]] = work[j] = sum / diagonal[j];
      }
    }
  }

  /** Takahashi's recursion, last column first: with l = L[R, j] on the rows R below j, Z[R, j] = −Z[R, R] l / L[j, j]. */
  invert(out: Float64Array): void {
    const { starts, rows, values, diagonal, places, work } = this;
    for (let j = diagonal.length - 1; j >= 0; j--) {
      const end = starts[j + 1];
      for (let p = starts[j]; p < end; p++) work[rows[p]] = diagonal[rows[p]] * values[p];
      for (let p = starts[j]; p < end; p++) {
        const k = rows[p];
        let sum = 0;
        // The rows of column j below k are among those of column k.
        for (let q = p + 1, r = starts[k]; q < end; q++, r++) {
          while (rows[r] !== rows[q]) r++;
          work[rows[q]] += values[r] * values[p];
          sum += values[r] * values[q];
        }
        work[k] += sum;
      }
      let quadratic = 1;
      for (let p = starts[j]; p < end; p++) {
        quadratic += values[p] * work[rows[p]];
        values[p] = -work[rows[p]] / diagonal[j];
      }
      diagonal[j] = quadratic / diagonal[j] / diagonal[j];
    }
    for (let p = 0; p < places.length; p++) out[p] = values[places[p]];
  }
}
