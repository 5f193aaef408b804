// The simplest plugins that meet each contract, with a hook to break them.
import { CholeskyDecomposition, inverse, Matrix } from "ml-matrix";
import type { Cholesky, EnginePlugin, Posterior, Prior, PriorPlugin, SolverPlugin } from "../src";

export function gaussianPrior(
  change: (prior: Required<Pick<Prior, "logDensity" | "sample">>, length: number) => Partial<Prior>,
): PriorPlugin {
  return {
    kind: "prior",
    name: "toy",
    apiVersion: 1,
    create({ isotropic }) {
      const means = isotropic ? [-8] : [-8, 0, 1];
      const prior: Required<Pick<Prior, "logDensity" | "sample">> = {
        logDensity: (point) =>
          means.reduce((sum, mean, i) => sum - ((point[i] - mean) ** 2 + Math.log(2 * Math.PI)) / 2, 0),
        sample: (random) => means.map((mean) => mean + random.normal()),
      };
      return { ...prior, ...change(prior, means.length) };
    },
  };
}

export function denseSolver(change: (factor: Cholesky, size: number) => Partial<Cholesky>): SolverPlugin {
  return {
    kind: "solver",
    name: "toy",
    apiVersion: 1,
    analyze({ size, columnStarts, rows }) {
      const columns = Array.from(rows, (_, entry) => columnStarts.findIndex((start) => start > entry) - 1);
      let latest: Matrix | undefined;
      const inverseFactor = (): Matrix => {
        if (!latest) throw new Error("There is no factor.");
        return latest;
      };
      const multiplyEach = (vectors: Float64Array, by: Matrix): void =>
        vectors.set(
          Matrix.from1DArray(vectors.length / size, size, vectors)
            .mmul(by)
            .to1DArray(),
        );
      const factor: Cholesky = {
        entries: size * size,
        operations: size ** 3,
        factorize(values) {
          const dense = new Matrix(size, size);
          values.forEach((value, entry) =>
            dense.set(rows[entry], columns[entry], value).set(columns[entry], rows[entry], value),
          );
          const cholesky = values.every(Number.isFinite) ? new CholeskyDecomposition(dense) : undefined;
          latest = cholesky?.isPositiveDefinite() ? inverse(cholesky.lowerTriangularMatrix) : undefined;
          return latest ? { ok: true } : { ok: false, reason: "not-positive-definite" };
        },
        logDeterminant: () =>
          inverseFactor()
            .diag()
            .reduce((sum, value) => sum - 2 * Math.log(value), 0),
        solve(vectors) {
          multiplyEach(vectors, inverseFactor().transpose());
          multiplyEach(vectors, inverseFactor());
        },
        solveTransposedFactor: (vectors) => multiplyEach(vectors, inverseFactor()),
        selectedInverse(out = new Float64Array(rows.length)) {
          const full = inverseFactor().transpose().mmul(inverseFactor());
          rows.forEach((row, entry) => (out[entry] = full.get(row, columns[entry])));
          return out;
        },
      };
      return { ...factor, ...change(factor, size) };
    },
  };
}

/** One Newton step by differences, which is exact for a Gaussian target. */
export function newtonEngine(change: (posterior: Posterior) => Partial<Posterior>): EnginePlugin {
  return {
    kind: "engine",
    name: "toy",
    apiVersion: 1,
    async run({ start, logDensity }, { random }) {
      const at = async (...axes: number[]): Promise<number> =>
        (await logDensity([start.map((x, i) => x + axes.filter((axis) => axis === i).length)]))[0];
      const second = async (i: number, j: number): Promise<number> =>
        (await at(i)) + (await at(j)) - (await at(i, j)) - (await at());
      const precision = new Matrix(
        await Promise.all(
          start.map((_, i) => Promise.all(start.map((_, j) => second(Math.min(i, j), Math.max(i, j))))),
        ),
      );
      const gradient = await Promise.all(
        start.map(async (_, i) => (await at(i)) - (await at()) + precision.get(i, i) / 2),
      );
      const covariance = inverse(precision);
      const mode = Matrix.rowVector(gradient)
        .mmul(covariance)
        .addRowVector([...start])
        .to1DArray();
      const root = inverse(new CholeskyDecomposition(precision).lowerTriangularMatrix);
      const draws = Matrix.rand(2000, start.length, { random: random.normal })
        .mmul(root)
        .addRowVector(mode)
        .to2DArray();
      const [peak] = await logDensity([mode]);
      const posterior: Posterior = {
        mode,
        modeCovariance: covariance.to2DArray(),
        draws,
        weights: draws.map(() => 1 / draws.length),
        logEvidence: root.diag().reduce((sum, sd) => sum + Math.log(sd * Math.sqrt(2 * Math.PI)), peak),
        diagnostics: { converged: true, flat: [] },
      };
      return { ...posterior, ...change(posterior) };
    },
  };
}
