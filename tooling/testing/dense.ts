import { Matrix } from "ml-matrix";

/** The whole symmetric matrix of a lower-triangular pattern and its values. */
export function toDense(
  { size, columnStarts, rows }: { size: number; columnStarts: Int32Array; rows: Int32Array },
  values: ArrayLike<number>,
): Matrix {
  const dense = Matrix.zeros(size, size);
  for (let j = 0; j < size; j++) {
    for (let e = columnStarts[j]; e < columnStarts[j + 1]; e++)
      dense.set(rows[e], j, values[e]).set(j, rows[e], values[e]);
  }
  return dense;
}

/** A matrix that is stored by sparse rows. */
export function rowsToDense(
  { rowStarts, columns, weights }: { rowStarts: Int32Array; columns: Int32Array; weights: Float64Array },
  width: number,
): Matrix {
  const dense = Matrix.zeros(rowStarts.length - 1, width);
  for (let i = 0; i < dense.rows; i++) {
    for (let e = rowStarts[i]; e < rowStarts[i + 1]; e++) dense.set(i, columns[e], weights[e]);
  }
  return dense;
}
