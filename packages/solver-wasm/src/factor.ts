import type { SparsePattern } from "@anisofield/core";
import type { NumericFactor } from "@anisofield/sparse";
import type { Layout } from "./layout";
import type { Kernels, Region } from "./memory";

/** Moves numbers in and out of WebAssembly memory, and calls the kernels. */
export class SupernodalFactor implements NumericFactor {
  private readonly kernels: Kernels;
  private readonly address: number;
  /** The column of each unknown. */
  private readonly columnOf: Int32Array;
  private readonly values: Float64Array;
  private readonly reciprocals: Float64Array;
  private readonly work: Float64Array;

  constructor(
    { size, rows }: SparsePattern,
    columnOf: Int32Array,
    { offsets }: Layout,
    { kernels, buffer, base }: Region,
  ) {
    this.kernels = kernels;
    this.address = base + offsets.factor;
    this.columnOf = columnOf;
    this.values = new Float64Array(buffer, base + offsets.values, rows.length);
    this.reciprocals = new Float64Array(buffer, base + offsets.reciprocals, size);
    this.work = new Float64Array(buffer, base + offsets.vectors, 4 * size);
  }

  factorize(values: Float64Array): boolean {
    this.values.set(values);
    return this.kernels.factorize(this.address) !== 0;
  }

  /** Takes a logarithm only when the running product nears the ends of the number range. */
  logDeterminant(): number {
    const { reciprocals } = this;
    let sum = 0;
    let product = 1;
    for (let j = 0; j < reciprocals.length; j++) {
      product *= reciprocals[j];
      if (product > 1e-100 && product < 1e100) continue;
      sum -= Math.log(product);
      product = 1;
    }
    return 2 * (sum - Math.log(product));
  }

  substitute(vectors: Float64Array, forward: boolean): void {
    const size = this.columnOf.length;
    let offset = 0;
    for (; offset + size < vectors.length; offset += 4 * size) this.substituteBlock(vectors, offset, forward);
    if (offset < vectors.length) this.substituteSingle(vectors, offset, forward);
  }

  private substituteSingle(vectors: Float64Array, offset: number, forward: boolean): void {
    const { columnOf, work } = this;
    for (let i = 0; i < columnOf.length; i++) work[columnOf[i]] = vectors[offset + i];
    this.kernels.solveSingle(this.address, +forward);
    for (let i = 0; i < columnOf.length; i++) vectors[offset + i] = work[columnOf[i]];
  }

  /** Two to four vectors. Spare lanes repeat the last. */
  private substituteBlock(vectors: Float64Array, first: number, forward: boolean): void {
    const { columnOf, work } = this;
    const size = columnOf.length;
    const second = first + size;
    const third = Math.min(second + size, vectors.length - size);
    const fourth = Math.min(third + size, vectors.length - size);
    for (let i = 0; i < size; i++) {
      const quad = columnOf[i] << 2;
      work[quad] = vectors[first + i];
      work[quad + 1] = vectors[second + i];
      work[quad + 2] = vectors[third + i];
      work[quad + 3] = vectors[fourth + i];
    }
    this.kernels.solveBlock(this.address, +forward);
    for (let i = 0; i < size; i++) {
      const quad = columnOf[i] << 2;
      vectors[first + i] = work[quad];
      vectors[second + i] = work[quad + 1];
      vectors[third + i] = work[quad + 2];
      vectors[fourth + i] = work[quad + 3];
    }
  }

  invert(out: Float64Array): void {
    this.kernels.invert(this.address);
    out.set(this.values);
  }
}
