/** Σ a[i + k] b[j + k] over `length` terms. */
export function dot(a: ArrayLike<number>, i: number, b: ArrayLike<number>, j: number, length: number): number {
  let sum = 0;
  for (let k = 0; k < length; k++) sum += a[i + k] * b[j + k];
  return sum;
}

/** xᵀMx for the x that starts at `offset`. */
export function quadratic(matrix: readonly (readonly number[])[], x: ArrayLike<number>, offset: number): number {
  let sum = 0;
  for (let a = 0; a < matrix.length; a++) sum += x[offset + a] * dot(matrix[a], 0, x, offset, matrix.length);
  return sum;
}

/** The trailing `count` × `count` block of the inverse of a matrix of that `size`, given its solve. */
export function trailingInverse(solve: (vectors: Float64Array) => void, size: number, count: number): number[][] {
  return Array.from({ length: count }, (_, a) => {
    const unit = new Float64Array(size);
    unit[size - count + a] = 1;
    solve(unit);
    return Array.from(unit.subarray(size - count));
  });
}
