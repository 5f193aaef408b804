import type { SmallMatrices } from "@anisofield/core";
import { dot } from "../vectors";

/** The solver contract's `regress`, for solvers that have none. */
export function regress({ size, entries, tables, derivatives }: SmallMatrices): Float64Array {
  const last = size - 1;
  const triangle = (size * (size + 1)) / 2;
  const length = tables.length / (derivatives + 1);
  const stride = (derivatives + 1) * size + derivatives * derivatives;
  const out = new Float64Array((entries.length / triangle) * stride);
  const factor = new Float64Array(triangle);
  const changes = new Float64Array(derivatives * size);

  for (let first = 0, at = 0; first < entries.length; first += triangle, at += stride) {
    for (let e = 0; e < triangle; e++) factor[e] = tables[entries[first + e]];
    for (let i = 0, row = 0; i < size; row += ++i) {
      forward(factor, i, factor, row);
      const pivot = factor[row + i] - dot(factor, row, factor, row, i);
      factor[row + i] = i < last ? Math.sqrt(pivot) : pivot;
    }
    out.set(factor.subarray(triangle - size), at);
    backward(factor, last, out, at);

    for (let k = 0; k < derivatives; k++) {
      // With w = (−b, 1), the variance changes by wᵀ(∂M)w, and Kb by the leading part of (∂M)w.
      const own = k * size;
      changes.fill(0, own, own + size);
      for (let i = 0, e = first; i < size; i++) {
        const weight = i < last ? -out[at + i] : 1;
        for (let j = 0; j < i; j++) {
          const value = tables[(k + 1) * length + entries[e++]];
          changes[own + i] -= value * out[at + j];
          changes[own + j] += value * weight;
        }
        changes[own + i] += tables[(k + 1) * length + entries[e++]] * weight;
      }
      changes[own + last] -= dot(changes, own, out, at, last);
      forward(factor, last, changes, own);
      out.set(changes.subarray(own, own + size), at + size + own);
      backward(factor, last, out, at + size + own);
      const products = at + (derivatives + 1) * size;
      for (let j = 0; j <= k; j++) {
        const product = dot(changes, own, changes, j * size, last);
        out[products + k * derivatives + j] = out[products + j * derivatives + k] = product;
      }
    }
  }
  return out;
}

/** x ← L⁻¹x, for the leading rows of a factor that is packed by rows. */
function forward(factor: Float64Array, rows: number, x: Float64Array, at: number): void {
  for (let i = 0, row = 0; i < rows; row += ++i) {
    let rest = x[at + i];
    for (let k = 0; k < i; k++) rest -= factor[row + k] * x[at + k];
    x[at + i] = rest / factor[row + i];
  }
}

/** x ← L⁻ᵀx. */
function backward(factor: Float64Array, rows: number, x: Float64Array, at: number): void {
  for (let i = rows - 1; i >= 0; i--) {
    const row = (i * (i + 1)) / 2;
    const solved = (x[at + i] /= factor[row + i]);
    for (let k = 0; k < i; k++) x[at + k] -= factor[row + k] * solved;
  }
}
