import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from "ml-matrix";

export type Vector = readonly number[];
export type Rows = readonly Vector[];

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const multiply = (matrix: Rows, vector: Vector): number[] => matrix.map((row) => dot(row, vector));

export const scaled = (matrix: Rows, factor: number): number[][] => matrix.map((row) => row.map((x) => x * factor));

export const largestMagnitude = (vector: Vector): number => Math.max(0, ...vector.map(Math.abs));

export const clamp = (x: number, lower: number, upper: number): number => Math.min(upper, Math.max(lower, x));

export function squareMatrix(size: number, entry: (i: number, j: number) => number): number[][] {
  return Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
}

/** The lower factor. A matrix that rounding has left singular gets the smallest ridge that fixes it. */
export function cholesky(matrix: Rows): number[][] {
  for (let ridge = 0; ridge < 1; ridge = Math.max(1e-14, 100 * ridge)) {
    const ridged = symmetric(matrix);
    matrix.forEach((row, i) => ridged.set(i, i, row[i] * (1 + ridge)));
    const factor = new CholeskyDecomposition(ridged);
    if (factor.isPositiveDefinite()) return factor.lowerTriangularMatrix.to2DArray();
  }
  throw new Error("A matrix that was built to be positive definite is not.");
}

export function solvePositive(matrix: Rows, right: Vector): number[] {
  const lower = cholesky(matrix);
  const x = [...right];
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j < i; j++) x[i] -= lower[i][j] * x[j];
    x[i] /= lower[i][i];
  }
  for (let i = x.length - 1; i >= 0; i--) {
    for (let j = i + 1; j < x.length; j++) x[i] -= lower[j][i] * x[j];
    x[i] /= lower[i][i];
  }
  return x;
}

export interface Eigenpair {
  readonly value: number;
  readonly vector: Vector;
}

/** Of a symmetric matrix, from the smallest value to the largest. */
export function eigenpairs(matrix: Rows): Eigenpair[] {
  const decomposition = new EigenvalueDecomposition(symmetric(matrix), { assumeSymmetric: true });
  const vectors = decomposition.eigenvectorMatrix;
  return decomposition.realEigenvalues.map((value, k) => ({ value, vector: vectors.getColumn(k) }));
}

export function fromEigenpairs(pairs: readonly Eigenpair[]): number[][] {
  return squareMatrix(pairs.length, (i, j) =>
    pairs.reduce((sum, { value, vector }) => sum + value * (vector[i] * vector[j]), 0),
  );
}

function symmetric(matrix: Rows): Matrix {
  return new Matrix(squareMatrix(matrix.length, (i, j) => (matrix[i][j] + matrix[j][i]) / 2));
}
