import { InputError, option, say } from "@anisofield/core";
import { quoteAll } from "../format";
import type { DesignColumn } from "./design";

const DEPENDENT = 1e-7;

/** Least squares by modified Gram–Schmidt, which also shows which columns depend on which. */
export function leastSquares(
  columns: readonly DesignColumn[],
  matrix: Float64Array,
  values: Float64Array,
): { residuals: Float64Array; leverages: Float64Array } {
  const basis: Float64Array[] = [];
  const triangle: number[][] = [];
  const removeBasis = (vector: Float64Array): number[] =>
    basis.map((unit) => {
      const share = inner(unit, vector);
      for (let i = 0; i < vector.length; i++) vector[i] -= share * unit[i];
      return share;
    });

  columns.forEach((column, k) => {
    const vector = values.map((_, i) => matrix[i * columns.length + k]);
    const length = Math.sqrt(inner(vector, vector));
    for (let i = 0; i < vector.length; i++) vector[i] /= length || 1;
    const shares = removeBasis(vector);
    const left = Math.sqrt(inner(vector, vector));
    if (left < DEPENDENT) refuse(column, columns, backSubstitute(triangle, shares));
    basis.push(vector.map((value) => value / left));
    triangle.push([...shares, left]);
  });
  const residuals = values.slice();
  removeBasis(residuals);
  return { residuals, leverages: values.map((_, i) => basis.reduce((total, unit) => total + unit[i] ** 2, 0)) };
}

function inner(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

function backSubstitute(triangle: readonly number[][], shares: number[]): number[] {
  for (let k = shares.length - 1; k >= 0; k--) {
    shares[k] /= triangle[k][k];
    for (let j = 0; j < k; j++) shares[j] -= triangle[k][j] * shares[k];
  }
  return shares;
}

function refuse({ name }: DesignColumn, columns: readonly DesignColumn[], shares: readonly number[]): never {
  const partners = columns.filter((column, k) => column.covariate !== null && Math.abs(shares[k] ?? 0) > 1e-5);
  throw new InputError(
    partners.length === 0
      ? {
          code: "constant-covariate",
          problem: `The covariate "${name}" is constant.`,
          remedy: say`Leave it out of ${option("covariates")}.`,
        }
      : {
          code: "collinear-covariates",
          problem: `The covariate "${name}" is collinear with ${quoteAll(partners.map((column) => column.name))}.`,
          remedy: say`Their effects cannot be told apart: leave one out of ${option("covariates")} or ${option("factors")}.`,
        },
  );
}
