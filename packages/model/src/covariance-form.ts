import type { Cholesky } from "@anisofield/core";
import { densePattern } from "@anisofield/sparse";
import { rowNoise, type Parameters } from "./parameters";
import type { Coefficients, ModelSettings, Moments } from "./types";
import { dot, quadratic, trailingInverse } from "./vectors";

/** The likelihood through V = Cov(fields) + σ_ε²I. All but `evaluate` speak of the latest evaluation. */
export interface CovarianceForm {
  /** The factor of V. */
  readonly factor: Cholesky;
  readonly operations: number;
  /** The columns of V⁻¹X, and then V⁻¹(y − Xβ̂). */
  readonly solved: Float64Array;
  evaluate(parameters: Parameters): number;
  coefficients(): Coefficients;
  /** It ends the use of the factor. */
  leaveOneOut(): Moments;
}

/**
 * β is integrated out by Woodbury's identity: adding XXᵀ/τ to V would cost digits that a tiny noise needs.
 * So would a field's level. With `splitLevel` it joins the intercept, which gets a column of ones if X has none.
 */
export function createCovarianceForm(
  settings: ModelSettings,
  { splitLevel = true }: { splitLevel?: boolean } = {},
): CovarianceForm {
  const { values, design, solver, coefficientPrecision } = settings;
  const count = values.length;
  const given = design.length / count;
  const operators = settings.fields.map((field) => field.covariance(settings.points, settings.columns));
  const split = splitLevel && operators.some((operator) => operator.addWithoutLevel);
  let ones = split ? 0 : -1;
  while (split && ones < given && values.some((_, i) => design[i * given + ones] !== 1)) ones++;
  const width = Math.max(given, ones + 1);
  const interceptVariance = ones < given ? 1 / coefficientPrecision : 0;
  const pattern = densePattern(count);
  const factor = solver.analyze(pattern, { denseColumns: count });
  const normalFactor = width > 0 ? solver.analyze(densePattern(width), { denseColumns: width }) : undefined;

  const last = width * count;
  const columns = new Float64Array(last + count).fill(1);
  design.forEach((value, e) => (columns[(e % given) * count + Math.floor(e / given)] = value));
  columns.set(values, last);
  const matrix = new Float64Array(pattern.rows.length);
  const normal = new Float64Array((width * (width + 1)) / 2);
  const solved = new Float64Array(columns.length);
  const beta = new Float64Array(width);
  const precisions = new Float64Array(width).fill(coefficientPrecision);

  function evaluate({ fields, noiseVariance }: Parameters): number {
    matrix.fill(0);
    let level = 0;
    for (const [f, operator] of operators.entries()) {
      if (split && operator.addWithoutLevel) level += operator.addWithoutLevel(matrix, fields[f]);
      else if (!operator.addTo(matrix, fields[f])) return -Infinity;
    }
    if (split) precisions[ones] = 1 / (interceptVariance + level);
    for (let i = 0; i < count; i++) matrix[pattern.columnStarts[i]] += rowNoise(settings, noiseVariance, i);
    if (!factor.factorize(matrix).ok) return -Infinity;
    solved.set(columns);
    factor.solve(solved);
    let deviance = count * Math.log(2 * Math.PI) + factor.logDeterminant();

    if (normalFactor) {
      for (let b = 0, e = 0; b < width; b++) {
        beta[b] = dot(columns, b * count, solved, last, count);
        for (let a = b; a < width; a++) {
          normal[e++] = dot(columns, a * count, solved, b * count, count) + (a === b ? precisions[a] : 0);
        }
      }
      if (!normalFactor.factorize(normal).ok) return -Infinity;
      normalFactor.solve(beta);
      deviance += normalFactor.logDeterminant();
      for (let k = 0; k < width; k++) deviance += precisions[k] * beta[k] * beta[k] - Math.log(precisions[k]);
    }
    for (let i = 0; i < count; i++) {
      let residual = values[i];
      for (let k = 0; k < width; k++) {
        residual -= columns[k * count + i] * beta[k];
        solved[last + i] -= solved[k * count + i] * beta[k];
      }
      deviance += residual * solved[last + i];
    }
    return Number.isFinite(deviance) ? -deviance / 2 : -Infinity;
  }

  const betaCovariance = (): number[][] => trailingInverse((vector) => normalFactor?.solve(vector), width, width);

  // Given their sum, the intercept and the level share it in the ratio of their prior variances.
  function coefficients(): Coefficients {
    const share = (k: number): number => (k === ones ? interceptVariance * precisions[k] : 1);
    const unshared = (a: number, b: number): number =>
      a === ones && b === ones ? interceptVariance * (1 - share(a)) : 0;
    return {
      mean: Array.from(beta.subarray(0, given), (value, k) => share(k) * value),
      covariance: betaCovariance()
        .slice(0, given)
        .map((row, a) => row.slice(0, given).map((value, b) => share(a) * share(b) * value + unshared(a, b))),
    };
  }

  // With P the precision of y, the variance is 1/P_ii and the residual (Py)_i/P_ii.
  function leaveOneOut(): Moments {
    const covariance = betaCovariance();
    const inverse = factor.selectedInverse(matrix);
    const variances = values.map((_, i) => {
      const row = beta.map((_, k) => solved[k * count + i]);
      return 1 / (inverse[pattern.columnStarts[i]] - quadratic(covariance, row, 0));
    });
    return { means: values.map((value, i) => value - solved[last + i] * variances[i]), variances };
  }

  const operations = operators.reduce((sum, operator) => sum + operator.operations, factor.operations);
  return { factor, operations, solved, evaluate, coefficients, leaveOneOut };
}
