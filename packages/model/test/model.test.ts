import { createRandom, type Field, type Likelihood } from "@anisofield/core";
import { exactField, maternCovariance } from "@anisofield/matern";
import { buildMesh } from "@anisofield/mesh";
import { wasmSolver } from "@anisofield/solver-wasm";
import { jsSolver } from "@anisofield/sparse";
import { spdeField } from "@anisofield/spde";
import { CholeskyDecomposition, inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { expectClose, rowsToDense, toDense } from "#testing";
import { createModel, gaussianLikelihood } from "../src";

const COUNT = 14;
const PRECISION = 0.05;
const random = createRandom(1);
const points = new Float64Array(2 * COUNT).map(() => random.uniform());
const values = new Float64Array(COUNT).map(() => 2 + random.normal());
const design = new Float64Array(2 * COUNT).map((_, e) => (e % 2 ? random.normal() : 1));
// The last two lie far from the data, where no observation couples their vertices to the coefficients.
const sites = { points: Float64Array.of(0.4, 0.6, 1.9, 1.8, -0.9, 0.2), design: Float64Array.of(1, 0.3, 1, -2, 1, 4) };
const everywhere = Float64Array.from([...points, ...sites.points]);
const meshes = [0.4, 0.9].map((maxEdge) => buildMesh({ points: everywhere, maxEdge, extension: 0.5 }));
const THETAS = [
  [1.5, 0.4, -0.7, 0.2],
  [0.2, -0.3, 0.1, -0.4],
];
const NOISE = 0.3;
const WEIGHTS = new Float64Array(COUNT).map((_, i) => 2 ** ((i % 5) - 2));
const EXPOSURE = new Float64Array(COUNT + 3).map((_, i) => 1.2 + Math.sin(i));

const gaussian = gaussianLikelihood.create({});
/** Gaussian noise whose variance is eᵃ + b², so that neither its parameters nor their number are the default's. */
const twoSources: Likelihood = {
  ...gaussian,
  parameters: ["a", "b"],
  describe: () => ({ quantities: [] }),
  at: (p) => gaussian.at([Math.log(Math.exp(p[0]) + p[1] ** 2) / 2]),
  gaussian: { variance: (p) => Math.exp(p[0]) + p[1] ** 2, gradient: (p) => [Math.exp(p[0]), 2 * p[1]] },
};

/** The field times the column "exposure". */
const exposed = (field: Field): Field => ({
  parameters: field.parameters,
  covariance(at, columns) {
    const { exposure } = columns!;
    const factors = [...exposure].flatMap((a, j) => [...exposure.subarray(j)].map((b) => a * b));
    const operator = field.covariance(at);
    return {
      operations: operator.operations,
      addTo(out, parameters) {
        const plain = new Float64Array(factors.length);
        const evaluated = operator.addTo(plain, parameters);
        plain.forEach((entry, e) => (out[e] += factors[e] * entry));
        return evaluated;
      },
    };
  },
  markov: {
    ...field.markov!,
    project(at, columns) {
      const plain = field.markov!.project(at);
      const rowOf = (entry: number): number => plain.rowStarts.findLastIndex((start) => start <= entry);
      return { ...plain, weights: plain.weights.map((weight, e) => weight * columns!.exposure[rowOf(e)]) };
    },
  },
});

/** The covariance of one field among the data and the sites, by dense algebra. */
function fieldCovariance(kind, f) {
  const [logKappa, v1, v2, logSigma] = THETAS[f];
  if (kind === "exact") {
    const at = maternCovariance({ range: Math.sqrt(8) / Math.exp(logKappa), v: [v1, v2], sigma: Math.exp(logSigma) });
    const all = Array.from({ length: COUNT + 3 }, (_, i) => everywhere.subarray(2 * i, 2 * i + 2));
    return new Matrix(all.map((a) => all.map((b) => at(a[0] - b[0], a[1] - b[1]))));
  }
  const markov = spdeField.create({ mesh: meshes[f], solver: jsSolver }).markov!;
  const entries = new Float64Array(markov.pattern.rows.length);
  markov.precision(THETAS[f], entries);
  const A = rowsToDense(markov.project(everywhere), markov.pattern.size);
  return A.mmul(inverse(toDense(markov.pattern, entries))).mmul(A.transpose());
}

/** Conditions a Gaussian vector on the observations `given`. */
function condition(V, cross, prior, given) {
  const gain = cross.subMatrixColumn(given).mmul(inverse(V.selection(given, given)));
  return {
    means: gain.mmul(Matrix.columnVector(given.map((i) => values[i]))).to1DArray(),
    covariance: Matrix.sub(prior, gain.mmul(cross.subMatrixColumn(given).transpose())),
  };
}

describe.each([
  { kind: "spde", form: "precision", scales: 1, solver: wasmSolver },
  { kind: "spde", form: "precision", scales: 2, solver: jsSolver },
  { kind: "spde", form: "precision", scales: 2, solver: wasmSolver },
  { kind: "spde", form: "covariance", scales: 2, solver: wasmSolver },
  { kind: "exact", form: undefined, scales: 1, solver: jsSolver },
  { kind: "exact", form: undefined, scales: 2, solver: wasmSolver },
  { kind: "spde", form: "precision", scales: 2, solver: wasmSolver, extra: "weights" },
  { kind: "spde", form: "covariance", scales: 1, solver: jsSolver, extra: "weights" },
  { kind: "exact", form: undefined, scales: 1, solver: jsSolver, extra: "weights" },
  { kind: "spde", form: "precision", scales: 1, solver: jsSolver, extra: "likelihood" },
  { kind: "exact", form: undefined, scales: 1, solver: jsSolver, extra: "likelihood" },
  { kind: "spde", form: "precision", scales: 1, solver: jsSolver, extra: "columns" },
  { kind: "spde", form: "covariance", scales: 1, solver: jsSolver, extra: "columns" },
] as const)("$scales $kind field(s), form $form, solver $solver.name, with $extra", (row) => {
  const { kind, form, scales, solver, extra } = { extra: undefined, ...row };
  const used = [0, 1].slice(0, scales);
  const plain = used.map((f) => (kind === "exact" ? exactField : spdeField).create({ solver, mesh: meshes[f] }));
  const fields = extra === "columns" ? plain.map(exposed) : plain;
  const weights = extra === "weights" ? WEIGHTS : undefined;
  const likelihood = extra === "likelihood" ? twoSources : undefined;
  const model = createModel({
    ...{ fields, solver, points, values, design, coefficientPrecision: PRECISION, form, weights, likelihood },
    columns: { exposure: EXPOSURE.subarray(0, COUNT) },
  });
  const targets = { ...sites, columns: { exposure: EXPOSURE.subarray(COUNT) } };
  const noise = likelihood ? [Math.log(NOISE ** 2 - 0.04), 0.2] : [Math.log(NOISE)];
  const theta = [...used.flatMap((f) => THETAS[f]), ...noise];

  const data = [...values.keys()];
  const away = [COUNT, COUNT + 1, COUNT + 2];
  const X = Matrix.from1DArray(COUNT + 3, 2, [...design, ...sites.design]);
  const field = used.map((f) => fieldCovariance(kind, f)).reduce((a, b) => a.add(b));
  if (extra === "columns") field.mulRowVector([...EXPOSURE]).mulColumnVector([...EXPOSURE]);
  const surface = X.mmul(X.transpose()).div(PRECISION).add(field);
  const V = surface.selection(data, data).add(Matrix.diag(data.map((i) => NOISE ** 2 / (weights?.[i] ?? 1))));
  const atSites = (covariance) =>
    condition(V, covariance.selection(away, data), covariance.selection(away, away), data);

  test("the likelihood is the dense Gaussian density", () => {
    const root = new CholeskyDecomposition(Matrix.add(V, V.transpose()).div(2)).lowerTriangularMatrix;
    const white = inverse(root).mmul(Matrix.columnVector([...values]));
    const logRoot = root.diag().reduce((sum, entry) => sum + Math.log(entry), 0);
    expectClose(
      model.logLikelihood(theta),
      -logRoot - white.norm() ** 2 / 2 - (COUNT / 2) * Math.log(2 * Math.PI),
      1e-9,
    );
  });

  test("the coefficients are the dense conditional ones", () => {
    const expected = condition(V, X.subMatrixRow(data).transpose().div(PRECISION), Matrix.eye(2).div(PRECISION), data);
    const { mean, covariance } = model.coefficients(theta)!;
    expectClose(mean, expected.means, 1e-8);
    expectClose(covariance.flat(), expected.covariance.to1DArray(), 1e-8, expected.covariance.get(1, 1));
  });

  test("leave-one-out equals conditioning without the point", () => {
    const { means, variances } = model.leaveOneOut(theta)!;
    for (const i of data) {
      const expected = condition(V, V.subMatrixRow([i]), V.selection([i], [i]), data.toSpliced(i, 1));
      expectClose([means[i], variances[i]], [expected.means[0], expected.covariance.get(0, 0)], 1e-8);
    }
  });

  test("predictions near and far from the data are the dense ones, whatever is evaluated in between", () => {
    const predictor = model.predictor(targets);
    const first = predictor.at(theta)!;
    predictor.at(theta.map((value) => value + 0.3));
    const moments = first.moments(0, 3);
    for (const [actual, expected] of [
      [moments.total, atSites(surface)],
      [moments.field, atSites(field)],
    ]) {
      expectClose(actual.means, expected.means, 1e-8, 0.01);
      expectClose(actual.variances, expected.covariance.diag(), 1e-8);
    }
    expect([...first.moments(1, 3).total.means]).toEqual([...moments.total.means.subarray(1)]);
  });

  test("conditional draws have the predicted mean and covariance", () => {
    const count = 4000;
    const conditioned = model.predictor(targets).at(theta)!;
    const { means, covariance } = atSites(surface);
    const sds = covariance.diag().map(Math.sqrt);
    const stream = createRandom(2);
    const draws = new Matrix(Array.from({ length: count }, () => [...conditioned.sample(stream)]));
    const scaled = draws.subRowVector(means).divRowVector(sds);
    expectClose(scaled.mean("column"), [0, 0, 0], 4 / Math.sqrt(count), 1);
    const correlation = covariance.divRowVector(sds).divColumnVector(sds);
    expectClose(
      scaled.transpose().mmul(scaled).div(count).to1DArray(),
      correlation.to1DArray(),
      4 * Math.sqrt(2 / count),
      1,
    );
  });

  if (form === "precision") {
    test("the gradient equals differences of the likelihood", () => {
      const at = (k, step) => model.logLikelihood(theta.with(k, theta[k] + step));
      const differences = theta.map((_, k) => (at(k, 1e-4) - at(k, -1e-4)) / 2e-4);
      expectClose(model.gradient!(theta)!.gradient, differences, 1e-6, 1);
    });
  }
});

describe("where the posterior precision is ill conditioned", () => {
  const fine = buildMesh({ points, maxEdge: 0.12, extension: 0.2 });
  const modelWith = (form?) => {
    const fields = [spdeField.create({ solver: wasmSolver, mesh: fine })];
    return createModel({ fields, solver: wasmSolver, points, values, design, coefficientPrecision: 1e-4, form });
  };

  test("a range of thousands of domains follows the limit, in which only the level's variance grows", () => {
    // κσ is held. The level's variance goes as κ⁻⁴, so each step in log κ moves the likelihood by twice as much.
    const [near, far] = [-7, -8].map((logKappa) => modelWith().logLikelihood([logKappa, 0, 0, -logKappa, -1]));
    expectClose(near - far, 2, 1e-3);
  });

  test("vanishing noise follows its limit, in the likelihood and in leave-one-out", () => {
    const model = modelWith();
    const [small, tiny] = [-9, -20].map((logNoise) => [2, 0, 0, 1, logNoise]);
    expectClose(model.logLikelihood(tiny), model.logLikelihood(small), 1e-5);
    expectClose(model.leaveOneOut(tiny)!.variances, model.leaveOneOut(small)!.variances, 1e-5);
    expectClose(modelWith("precision").leaveOneOut([2, 0, 0, 1, -11])!.means, model.leaveOneOut(tiny)!.means, 1e-3, 1);
  });
});

test("without an intercept the two forms agree", () => {
  const [sparse, dense] = (["precision", "covariance"] as const).map((form) => {
    const fields = [spdeField.create({ solver: jsSolver, mesh: meshes[0] })];
    const slopes = design.filter((_, e) => e % 2);
    const model = createModel({
      fields,
      solver: jsSolver,
      points,
      values,
      design: slopes,
      coefficientPrecision: 1,
      form,
    });
    const theta = [...THETAS[1], -1];
    return [model.logLikelihood(theta), ...model.coefficients(theta)!.mean, ...model.leaveOneOut(theta)!.means];
  });
  expectClose(dense, sparse, 1e-8);
});

test("a likelihood's parameters follow the fields'", () => {
  const fields = [0, 1].map(() => exactField.create({ solver: jsSolver }));
  const settings = { fields, solver: jsSolver, points, values, design, coefficientPrecision: 1 };
  expect(createModel({ ...settings, likelihood: twoSources }).parameters.slice(7)).toEqual(["logSigma_2", "a", "b"]);
});

test("a site off the mesh is an error and never a zero field", () => {
  const fields = [spdeField.create({ solver: jsSolver, mesh: meshes[1] })];
  const model = createModel({ fields, solver: jsSolver, points, values, design, coefficientPrecision: 1 });
  expect(() => model.predictor({ points: Float64Array.of(50, 50), design: Float64Array.of(1, 0) })).toThrow(/outside/);
});

describe("input that would be misread is refused", () => {
  const spde = () => spdeField.create({ solver: jsSolver, mesh: meshes[1] });
  const modelWith = (changes) =>
    createModel({ fields: [spde()], solver: jsSolver, points, values, design, coefficientPrecision: 1, ...changes });
  const theta = [...THETAS[0], -1];

  test.each(["precision", "covariance"])("an observation off the mesh, in the %s form", (form) => {
    expect(() => modelWith({ form, points: points.with(4, 50) }).logLikelihood(theta)).toThrow("Point 3 lies outside");
  });

  test("arrays of the wrong length, numbers that are not finite, and fields that cannot serve", () => {
    const shared = spde();
    for (const [changes, message] of [
      [{ points: points.subarray(2) }, "26 coordinates"],
      [{ design: design.subarray(1) }, "27 entries"],
      [{ values: values.with(3, NaN) }, "values[3] is NaN"],
      [{ weights: WEIGHTS.subarray(1) }, "weights are not"],
      [{ weights: WEIGHTS.with(2, 0) }, "weights are not"],
      [{ coefficientPrecision: 0 }, "coefficientPrecision is 0"],
      [{ fields: [shared, shared] }, "twice"],
      [{ fields: [exactField.create({ solver: jsSolver })], form: "precision" }, "Markov"],
    ] as const) {
      expect(() => modelWith(changes)).toThrow(message);
    }
  });

  test.each([spdeField, exactField])("sites without covariates, or past the last, with the $name field", (plugin) => {
    const model = modelWith({ fields: [plugin.create({ solver: jsSolver, mesh: meshes[1] })] });
    expect(() => model.predictor({ ...sites, design: new Float64Array(0) })).toThrow("a row of 2 entries");
    expect(() => model.predictor(sites).at(theta)!.moments(0, 4)).toThrow("from 0 to 3");
  });
});
