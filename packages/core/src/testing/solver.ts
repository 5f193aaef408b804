import type { Cholesky, SolverPlugin, SparsePattern } from "../contracts/solver";
import { createRandom, type Random } from "../random";
import { type Facts, factsAbout } from "./facts";
import {
  denseInverse,
  forEachEntry,
  identity,
  multiply,
  patternCases,
  randomValues,
  sumOfOuterProducts,
} from "./matrices";

const TOLERANCE = 1e-10;

/** Throws unless a solver agrees with dense algebra, reports indefinite matrices and recovers from them. */
export function checkSolver(plugin: SolverPlugin): void {
  for (const { title, pattern, options } of patternCases()) {
    const facts = factsAbout(plugin, "solver", title);
    const random = createRandom(title);
    try {
      const factor = plugin.analyze(pattern, options);
      const other = plugin.analyze(pattern, options);
      facts.holds(
        "it reports the size and the cost of its factor",
        factor.entries >= pattern.rows.length &&
          factor.operations >= 0 &&
          factor.entries + factor.operations < Infinity,
      );
      checkUnusable(facts, factor, pattern, "before the first factorization");
      checkAlgebra(facts, { factor, other, pattern, random });
      checkRefusals(facts, factor, pattern, random);
      const recovered = factsAbout(plugin, "solver", `${title}, refactored after a failure`);
      checkAlgebra(recovered, { factor, other, pattern, random, out: new Float64Array(pattern.rows.length).fill(7) });
    } catch (error) {
      facts.rethrow(error);
    }
  }
}

interface Trial {
  readonly factor: Cholesky;
  /** A second analysis, which must not disturb the first. */
  readonly other: Cholesky;
  readonly pattern: SparsePattern;
  readonly random: Random;
  readonly out?: Float64Array;
}

function checkAlgebra(facts: Facts, { factor, other, pattern, random, out }: Trial): void {
  const { size } = pattern;
  const values = randomValues(pattern, random);
  const given = values.slice();
  facts.holds("it factorizes a positive definite matrix", factor.factorize(given).ok);
  facts.close("it leaves the values unchanged", given, values, 0);
  other.factorize(randomValues(pattern, random));

  const { inverse, logDeterminant } = denseInverse(pattern, values);
  facts.close(
    "its log-determinant equals the dense one",
    [factor.logDeterminant()],
    [logDeterminant],
    TOLERANCE * size,
  );
  for (const count of [1, 2, 5, 37]) {
    const sides = Float64Array.from({ length: count * size }, () => random.normal());
    const solutions = sides.slice();
    factor.solve(solutions);
    const fact = `its residuals are small with ${count} right-hand side${count > 1 ? "s" : ""}`;
    facts.close(fact, multiply(pattern, values, solutions), sides, TOLERANCE);
  }

  const draws = identity(size);
  factor.solveTransposedFactor(draws);
  facts.close("R⁻ᵀz has the covariance A⁻¹", sumOfOuterProducts(draws, size), inverse, TOLERANCE);
  const single = identity(size).subarray(-size);
  factor.solveTransposedFactor(single);
  facts.close("R⁻ᵀz is the same for one vector as for many", single, draws.subarray(-size), TOLERANCE);

  const expected = new Float64Array(values.length);
  forEachEntry(pattern, (entry, row, column) => (expected[entry] = inverse[row * size + column]));
  facts.close("its selected inverse equals the dense one", factor.selectedInverse(out), expected, TOLERANCE);
  if (out) facts.close("it writes the selected inverse to the array that it is given", out, expected, TOLERANCE);
}

function checkRefusals(facts: Facts, factor: Cholesky, pattern: SparsePattern, random: Random): void {
  const last = pattern.rows.length - 1;
  const spoilers: [string, number, number][] = [
    ["a negative first diagonal entry", 0, -1],
    ["a zero last diagonal entry", last, 0],
    ["NaN", last >> 1, NaN],
    ["an infinite entry", last >> 1, Infinity],
    ["an infinite diagonal entry", last, Infinity],
  ];
  if (pattern.columnStarts[1] > 1) spoilers.push(["a positive diagonal and a negative eigenvalue", 1, 1e6]);
  for (const [title, entry, value] of spoilers) {
    const values = randomValues(pattern, random);
    facts.holds("it recovers from a matrix that is not positive definite", factor.factorize(values).ok);
    values[entry] = value;
    const fact = `a matrix with ${title} gives the result "not-positive-definite"`;
    let result;
    try {
      result = factor.factorize(values);
    } catch (error) {
      facts.holds(fact, false, `It threw ${String(error)}.`);
    }
    facts.holds(fact, result?.ok === false && result.reason === "not-positive-definite");
    checkUnusable(facts, factor, pattern, "after a failed factorization");
  }
}

function checkUnusable(facts: Facts, factor: Cholesky, { size }: SparsePattern, when: string): void {
  const calls = {
    logDeterminant: () => factor.logDeterminant(),
    solve: () => factor.solve(new Float64Array(size)),
    solveTransposedFactor: () => factor.solveTransposedFactor(new Float64Array(size)),
    selectedInverse: () => factor.selectedInverse(),
  };
  for (const [name, call] of Object.entries(calls)) {
    try {
      call();
    } catch {
      continue;
    }
    facts.holds(`${name} throws ${when}`, false);
  }
}
