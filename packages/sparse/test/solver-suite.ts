import { InputError, type SolverPlugin } from "@anisofield/core";
import { checkSolver } from "@anisofield/core/testing";
import fc from "fast-check";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { expectClose } from "#testing";
import { buildPattern, densePattern, multiplySymmetric } from "../src";
import { anyProblem, dominantValues, fillingProblem, gridProblem, type Problem, scrambled, toDense } from "./fixtures";

const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, i) => sum + value * b[i], 0);

function expectDenseAlgebra(solver: SolverPlugin, { pattern, options }: Problem): void {
  const { size, columnStarts, rows } = pattern;
  const values = dominantValues(pattern);
  const dense = new CholeskyDecomposition(new Matrix(toDense(pattern, values)));
  const inverse = dense.solve(Matrix.eye(size));
  const factor = solver.analyze(pattern, options);
  expect(factor.factorize(values).ok).toBe(true);
  const logDeterminant = dense.lowerTriangularMatrix.diag().reduce((sum, value) => sum + 2 * Math.log(value), 0);
  expectClose(factor.logDeterminant(), logDeterminant, 1e-11, 1);
  const identity = Float64Array.from(Matrix.eye(size).to1DArray());
  factor.solve(identity);
  expectClose(identity, inverse.to1DArray(), 1e-10, 0.01);
  const expected = new Float64Array(rows.length);
  for (let j = 0; j < size; j++)
    for (let p = columnStarts[j]; p < columnStarts[j + 1]; p++) expected[p] = inverse.get(rows[p], j);
  expectClose(factor.selectedInverse(), expected, 1e-10, 0.01);
}

/** What both solvers must do. */
export function testSolver(solver: SolverPlugin): void {
  test("it passes the conformance checks", () => {
    expect(() => checkSolver(solver)).not.toThrow();
  });

  test("on any small pattern it equals dense algebra", () => {
    fc.assert(fc.property(anyProblem(50), (problem) => expectDenseAlgebra(solver, problem)));
  });

  test.each([1, 2, 3, 4, 5, 15, 128, 129, 263])("on a dense matrix of size %i it equals dense algebra", (size) => {
    expectDenseAlgebra(solver, { pattern: densePattern(size), options: { denseColumns: size } });
  });

  test.each<[string, Problem]>([
    ["a mesh", gridProblem(50)],
    ["two rings with covariates", gridProblem(71, { rings: 2, denseColumns: 3 })],
    ["disconnected meshes", gridProblem(25, { rings: 2, copies: 3, denseColumns: 1 })],
    ["a fine and a coarse mesh", gridProblem(50, { rings: 2, coarseStep: 7, denseColumns: 2 })],
    ["a mesh without coordinates", { ...gridProblem(50, { rings: 2 }), options: {} }],
  ])("on %s, residuals vanish, draws have the precision and the selected inverse equals solves", (_, problem) => {
    const { pattern, options } = problem;
    const { size, columnStarts, rows } = pattern;
    const values = dominantValues(pattern);
    const factor = solver.analyze(pattern, options);
    expect(factor.factorize(values).ok).toBe(true);
    const product = new Float64Array(size);
    for (const count of [1, 2, 3, 9]) {
      const right = scrambled(count * size, count);
      const [solutions, draws] = [right.slice(), right.slice()];
      factor.solve(solutions);
      factor.solveTransposedFactor(draws);
      for (let k = 0; k < count; k++) {
        const [b, x, draw] = [right, solutions, draws].map((all) => all.subarray(k * size, (k + 1) * size));
        multiplySymmetric(pattern, values, x, product);
        expectClose(product, b, 1e-10, 1);
        multiplySymmetric(pattern, values, draw, product);
        expectClose(dot(draw, product), dot(b, b), 1e-10);
      }
    }

    const columns = Array.from({ length: 40 }, (_, k) => Math.floor((k * (size - 1)) / 39));
    const units = new Float64Array(columns.length * size);
    columns.forEach((j, k) => (units[k * size + j] = 1));
    factor.solve(units);
    const selected = factor.selectedInverse();
    columns.forEach((j, k) => {
      const expected = Array.from(rows.subarray(columnStarts[j], columnStarts[j + 1]), (i) => units[k * size + i]);
      expectClose(selected.subarray(columnStarts[j], columnStarts[j + 1]), expected, 1e-10, 1e-3);
    });
    // tr(A A⁻¹) = n takes in every entry.
    let trace = 2 * dot(values, selected);
    for (let j = 0; j < size; j++) trace -= values[columnStarts[j]] * selected[columnStarts[j]];
    expectClose(trace, size, 1e-11);
  });

  test("results are the same to the bit after failures, inverses and vectors of NaN", () => {
    const { pattern, options } = gridProblem(23, { rings: 2, denseColumns: 2 });
    const factor = solver.analyze(pattern, options);
    const run = (): unknown[] => {
      const vectors = scrambled(5 * pattern.size);
      factor.factorize(dominantValues(pattern));
      factor.solve(vectors);
      return [vectors, factor.logDeterminant(), factor.selectedInverse()];
    };
    const first = run();
    factor.factorize(dominantValues(pattern, 1));
    factor.solve(new Float64Array(5 * pattern.size).fill(NaN));
    expect(factor.factorize(dominantValues(pattern).fill(NaN, 500, 501)).ok).toBe(false);
    expect(run()).toEqual(first);
  });

  test("a value that is not finite is not positive definite, wherever it lies", () => {
    const { pattern, options } = gridProblem(6, { denseColumns: 1 });
    const factor = solver.analyze(pattern, options);
    for (const bad of [NaN, Infinity, -Infinity])
      for (let p = 0; p < pattern.rows.length; p++)
        expect(factor.factorize(dominantValues(pattern).fill(bad, p, p + 1)).ok).toBe(false);
  });

  test.each([1e-300, 1e300])("the log-determinant of %d times the identity does not overflow", (scale) => {
    const factor = solver.analyze(buildPattern(100, () => {}));
    factor.factorize(new Float64Array(100).fill(scale));
    expectClose(factor.logDeterminant(), 100 * Math.log(scale), 1e-13);
  });

  test("a matrix of size zero has determinant one", () => {
    const factor = solver.analyze(densePattern(0));
    expect(factor.factorize(new Float64Array(0)).ok).toBe(true);
    expect(Math.exp(factor.logDeterminant())).toBe(1);
  });

  test("arrays of the wrong length and malformed patterns are refused", () => {
    const pattern = densePattern(3);
    const factor = solver.analyze(pattern);
    expect(() => factor.factorize(new Float64Array(5))).toThrow(/6 entries/);
    factor.factorize(dominantValues(pattern));
    expect(() => factor.solve(new Float64Array(4))).toThrow(/size 3/);
    expect(() => solver.analyze({ ...pattern, rows: Int32Array.of(0, 2, 1, 1, 2, 2) })).toThrow(/Column 0/);
    expect(() => solver.analyze(pattern, { denseColumns: 4 })).toThrow(/denseColumns/);
  });

  test.each([40_000, 1_000_000])("a full factor of size %i is refused, with a size that would fit", (size) => {
    const { pattern, options } = fillingProblem(size);
    let refusal: unknown;
    try {
      solver.analyze(pattern, options);
    } catch (error) {
      refusal = error;
    }
    expect(refusal).toBeInstanceOf(InputError);
    const { code, remedy } = refusal as InputError;
    const fits = Number(/About ([\d,]+)/.exec(remedy)![1].replaceAll(",", ""));
    expect(code).toBe("too-large");
    expect((8 * fits ** 2) / 2).toBeLessThan(2 ** 32);
    expect(fits).toBeGreaterThan(15_000);
  });
}
