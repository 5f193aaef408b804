import { createRandom, type Variation } from "@anisofield/core";
import { likelihoods } from "@anisofield/likelihoods";
import { buildMesh, createLocator } from "@anisofield/mesh";
import { jsSolver } from "@anisofield/sparse";
import { spdeField, varyingPrecision } from "@anisofield/spde";
import { CholeskyDecomposition, inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { expectClose, rowsToDense, toDense } from "#testing";
import { createModel, gaussianLikelihood } from "../src";

const COUNT = 25;
const PRECISION = 0.1;
const random = createRandom("varying");
const points = new Float64Array(2 * COUNT).map((_, k) => (k % 2 ? 1 : 2) * random.uniform());
const mesh = buildMesh({ points, maxEdge: 0.6, outerEdge: 0.9, extension: 0.4 });
const values = new Float64Array(COUNT).map((_, i) => Math.sin(3 * points[2 * i]) + 0.4 * random.normal());
const design = new Float64Array(2 * COUNT).map((_, k) => (k % 2 ? random.normal() : 1));
const variation: Variation = {
  of: ["range", "anisotropy", "sigma", "noise"],
  series: { centre: [1, 0.5], angle: 0, sides: [2, 1], order: 2 },
  rate: 6,
};
const settingsOf = (given?: Variation) => ({
  ...{ points, values, design, solver: jsSolver, coefficientPrecision: PRECISION },
  fields: [spdeField.create({ mesh, solver: jsSolver, variation: given })],
  likelihood: gaussianLikelihood.create({ variation: given }),
});
const model = createModel(settingsOf(variation));
const names = model.parameters;
const CONSTANTS = { logKappa: 1, v1: 0.4, v2: -0.3, logSigma: 0.2, logNoise: -1 };
const THETA = names.map((name) => CONSTANTS[name] ?? (name.startsWith("variation") ? 0.4 : random.normal()));

/** Half waves along the sides of 2 and 1. Counted per longer side, the second number doubles. */
const WAVES = [[0, 1], [1, 0], [1, 1], [2, 0], [2, 1]]; // prettier-ignore
const AMPLITUDES = { logKappa: "range", v1: "anisotropy", v2: "anisotropy", logSigma: "sigma", logNoise: "noise" };

function surface(theta: number[], name: string, at: Float64Array): number[] {
  const read = (parameter: string) => theta[names.indexOf(parameter)];
  const sds = WAVES.map(([i, j]) => 1 / (1 + (i * i + 4 * j * j) / 4));
  const norm = Math.sqrt(WAVES.reduce((sum, [i, j], k) => sum + sds[k] ** 2 * (i ? 0.5 : 1) * (j ? 0.5 : 1), 0));
  const cosine = (order: number, share: number) => Math.cos(Math.PI * order * Math.min(Math.max(share, 0), 1));
  return Array.from({ length: at.length / 2 }, (_, p) => {
    const terms = WAVES.map(
      ([i, j], k) => read(`${name}[${k + 1}]`) * sds[k] * cosine(i, at[2 * p] / 2) * cosine(j, at[2 * p + 1]),
    );
    return read(name) + (read(`variation_${AMPLITUDES[name]}`) * terms.reduce((a, b) => a + b)) / norm;
  });
}

/** Of the measurements, through the precision that the reference values of the paper's authors test. */
function covariance(theta: number[]): Matrix {
  const [logKappa, v1, v2, logSigma] = ["logKappa", "v1", "v2", "logSigma"].map((n) =>
    surface(theta, n, mesh.vertices),
  );
  const unit = varyingPrecision(mesh, { kappa: logKappa.map(Math.exp), v1, v2, sigma: 1 });
  const projection = rowsToDense(createLocator(mesh).project(points), v1.length).mulRowVector(logSigma.map(Math.exp));
  const columns = Matrix.from1DArray(COUNT, 2, [...design]);
  return projection
    .mmul(new CholeskyDecomposition(toDense(unit.pattern, unit.values)).solve(projection.transpose()))
    .add(columns.mmul(columns.transpose()).div(PRECISION))
    .add(Matrix.diag(surface(theta, "logNoise", points).map((log) => Math.exp(2 * log))));
}

describe("against dense algebra", () => {
  const whole = covariance(THETA);
  const precision = inverse(whole);
  const alpha = precision.mmul(Matrix.columnVector([...values]));
  const changes = THETA.map((x, k) =>
    covariance(THETA.with(k, x + 1e-4))
      .sub(covariance(THETA.with(k, x - 1e-4)))
      .div(2e-4),
  );
  const found = model.gradient!(THETA)!;

  test("the likelihood is that of the covariance", () => {
    const root = new CholeskyDecomposition((whole.clone().add(whole.transpose()) as Matrix).div(2));
    const halfLogDeterminant = root.lowerTriangularMatrix.diagonal().reduce((sum, entry) => sum + Math.log(entry), 0);
    const expected =
      -halfLogDeterminant - (alpha.dot(Matrix.columnVector([...values])) + COUNT * Math.log(2 * Math.PI)) / 2;
    expect(names).toHaveLength(5 + 4 + 5 * WAVES.length);
    expectClose([found.value, model.logLikelihood(THETA)], [expected, expected], 1e-10);
  });

  test("the gradient in every constant, amplitude and weight is ½ (αᵀ ∂Σ α − tr Σ⁻¹ ∂Σ)", () => {
    const expected = changes.map((change) => (alpha.dot(change.mmul(alpha)) - precision.mmul(change).trace()) / 2);
    expectClose(found.gradient, expected, 1e-6, 0.1);
  });

  test("the average information is ½ (∂Σ α)ᵀ Σ⁻¹ (∂Σ α)", () => {
    const rows = new Matrix(changes.map((change) => change.mmul(alpha).to1DArray()));
    expectClose(found.information!.flat(), rows.mmul(precision).mmul(rows.transpose()).div(2).to1DArray(), 1e-6, 0.1);
  });

  test("leave-one-out has each row's own noise", () => {
    const { means, variances } = model.leaveOneOut(THETA)!;
    const expected = precision.diagonal().map((entry) => 1 / entry);
    expectClose(variances, expected, 1e-8);
    expectClose(
      means,
      values.map((value, i) => value - alpha.get(i, 0) * expected[i]),
      1e-8,
      1,
    );
  });

  test("a prediction at the data leaves the noise that the surface has there", () => {
    const at = model.predictor({ points, design }).at(THETA)!;
    const { total, noiseFactors } = at.moments(5, COUNT);
    const noise = surface(THETA, "logNoise", points).map((log) => Math.exp(2 * log));
    expectClose(
      noiseFactors!.map((factor) => factor * at.noiseVariance),
      noise.slice(5),
      1e-12,
    );
    expectClose(total.means, values.map((value, i) => value - noise[i] * alpha.get(i, 0)).slice(5), 1e-8, 1);
  });
});

test("with amplitudes at 0 it is the stationary model, whatever the weights", () => {
  const flat = model.gradient!(THETA.map((x, k) => (names[k].startsWith("variation") ? 0 : x)))!;
  const steady = createModel({ ...settingsOf(), form: "precision" }).gradient!(Object.values(CONSTANTS))!;
  expectClose(flat.value, steady.value, 1e-11);
  expectClose(
    flat.gradient.filter((_, k) => names[k] in CONSTANTS),
    steady.gradient,
    1e-9,
    1,
  );
});

test("under Laplace's approximation the gradient is the slope of the likelihood", () => {
  const likelihood = likelihoods.find(({ name }) => name === "poisson")!.create({});
  const counts = createModel({
    ...settingsOf(variation),
    likelihood,
    values: values.map((y) => Math.round(Math.exp(1 + y))),
  });
  const theta = THETA.slice(0, counts.parameters.length);
  const at = (k: number, step: number) => counts.logLikelihood(theta.with(k, theta[k] + step), { tolerance: 1e-12 });
  const slopes = theta.map((_, k) => (at(k, 1e-4) - at(k, -1e-4)) / 2e-4);
  expectClose(counts.gradient!(theta)!.gradient, slopes, 1e-4, 0.1);
});

test("noise that varies is refused where a form would ignore it", () => {
  expect(() => createModel({ ...settingsOf(variation), form: "covariance" })).toThrow(/needs the precision form/);
});
