import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { dot, type Rows, type Vector } from "./algebra";

export interface PolynomialFit {
  at(point: Vector): number;
  /** Each value minus its prediction by a fit to the others. */
  readonly errors: number[];
}

/** The number of monomials up to a degree. */
export const termCount = (size: number, degree: number): number =>
  degree === 0 ? 1 : (termCount(size, degree - 1) * (size + degree)) / degree;

/** Each monomial is an earlier one times one coordinate. */
function monomials(size: number, degree: number): (point: Vector) => number[] {
  const terms = [{ parent: 0, axis: 0, degree: 0 }];
  for (let t = 0; terms[t].degree < degree; t++) {
    for (let axis = terms[t].axis; axis < size; axis++) terms.push({ parent: t, axis, degree: terms[t].degree + 1 });
  }
  return (point) => {
    const values = [1];
    for (let t = 1; t < terms.length; t++) values.push(values[terms[t].parent] * point[terms[t].axis]);
    return values;
  };
}

/** By weighted least squares, for points of about unit size. Undefined where they do not determine it. */
export function fitPolynomial(
  points: Rows,
  values: Vector,
  weights: Vector,
  degree: number,
): PolynomialFit | undefined {
  const basis = monomials(points[0].length, degree);
  const rows = points.map((point, i) => basis(point).map((term) => term * Math.sqrt(weights[i])));
  const design = new Matrix(rows).transpose();
  const normal = new CholeskyDecomposition(design.mmul(design.transpose()));
  if (!normal.isPositiveDefinite()) return undefined;
  const solved = normal.solve(design);
  const coefficients = solved
    .mmul(Matrix.columnVector(values.map((value, i) => value * Math.sqrt(weights[i]))))
    .to1DArray();
  const at = (point: Vector): number => dot(coefficients, basis(point));
  return { at, errors: points.map((point, i) => (values[i] - at(point)) / (1 - dot(rows[i], solved.getColumn(i)))) };
}
