import type { Field, Points, Random } from "@anisofield/core";
import { CholeskyDecomposition, Matrix } from "ml-matrix";

/** The lower Cholesky factor of a matrix whose lower triangle is packed by columns, if it is positive definite. */
export function choleskyOf(packed: Float64Array, size: number): Matrix | undefined {
  if (!packed.every(Number.isFinite)) return undefined;
  const matrix = new Matrix(size, size);
  for (let j = 0, e = 0; j < size; j++)
    for (let i = j; i < size; i++, e++) matrix.set(i, j, packed[e]).set(j, i, packed[e]);
  const decomposition = new CholeskyDecomposition(matrix);
  return decomposition.isPositiveDefinite() ? decomposition.lowerTriangularMatrix : undefined;
}

/** A draw of the field plus noise at the points. `theta` holds the field's parameters and then the log of the noise. */
export function observe(field: Field, points: Points, theta: readonly number[], random: Random): Float64Array {
  const parameters = theta.slice(0, -1);
  const noise = Math.exp(theta[theta.length - 1]);
  const values = new Float64Array(points.length / 2);
  const tooExtreme = (): never => {
    throw new Error("The true parameters are too extreme to simulate from.");
  };

  if (field.markov) {
    const { rowStarts, columns, weights } = field.markov.project(points);
    const nodes = field.markov.sample(parameters, random);
    for (let i = 0; i < values.length; i++) {
      values[i] = noise * random.normal();
      for (let e = rowStarts[i]; e < rowStarts[i + 1]; e++) values[i] += weights[e] * nodes[columns[e]];
    }
  } else {
    const size = values.length;
    const packed = new Float64Array((size * (size + 1)) / 2);
    if (!field.covariance(points).addTo(packed, parameters)) tooExtreme();
    for (let j = 0, e = 0; j < size; e += size - j++) packed[e] += noise * noise;
    const factor = choleskyOf(packed, size) ?? tooExtreme();
    values.set(factor.mmul(Matrix.columnVector(Array.from(values, () => random.normal()))).to1DArray());
  }
  return values.every(Number.isFinite) ? values : tooExtreme();
}
