import { createRandom } from "@anisofield/core";
import { buildMesh } from "@anisofield/mesh";
import { jsSolver } from "@anisofield/sparse";
import { spdeField } from "@anisofield/spde";
import { inverse, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { expectClose } from "#testing";
import { createModel } from "../src";

const THETA = [2, 0.4, -0.3, 0.2, -1];

function settingsOf(count: number, maxEdge: number) {
  const random = createRandom("information");
  const points = new Float64Array(2 * count).map(() => random.uniform());
  const mesh = buildMesh({ points, maxEdge, outerEdge: 0.3, extension: 0.3 });
  const values = new Float64Array(count).map((_, i) => Math.sin(7 * points[2 * i]) + 0.4 * random.normal());
  const design = new Float64Array(2 * count).map((_, k) => (k % 2 ? random.normal() : 1));
  const weights = values.map(() => 0.5 + random.uniform());
  return {
    points,
    values,
    design,
    weights,
    solver: jsSolver,
    coefficientPrecision: 0.1,
    fields: [spdeField.create({ mesh, solver: jsSolver })],
  };
}

test("the average information is ½ (∂Σ α)ᵀ Σ⁻¹ (∂Σ α) of dense algebra", () => {
  const count = 150;
  const settings = settingsOf(count, 0.1);
  const operator = settings.fields[0].covariance(settings.points);
  const design = Matrix.from1DArray(count, 2, [...settings.design]);
  function covariance(theta: number[]): Matrix {
    const packed = new Float64Array((count * (count + 1)) / 2);
    operator.addTo(packed, theta);
    const matrix = Matrix.diag(Array.from(settings.weights, (weight) => Math.exp(2 * theta[4]) / weight));
    for (let j = 0, e = 0; j < count; j++) {
      for (let i = j; i < count; i++) matrix.set(i, j, matrix.get(i, j) + packed[e++]).set(j, i, matrix.get(i, j));
    }
    return matrix.add(design.mmul(design.transpose()).div(0.1));
  }
  const precision = inverse(covariance(THETA));
  const alpha = precision.mmul(Matrix.columnVector([...settings.values]));
  const changes = new Matrix(
    THETA.map((x, k) =>
      covariance(THETA.with(k, x + 1e-4))
        .sub(covariance(THETA.with(k, x - 1e-4)))
        .div(2e-4)
        .mmul(alpha)
        .to1DArray(),
    ),
  );
  const expected = changes.mmul(precision).mmul(changes.transpose()).div(2);
  expectClose(createModel(settings).gradient!(THETA)!.information!.flat(), expected.to1DArray(), 1e-5, 1);
});

test("a gradient's shares add up to it, whichever model computes which", () => {
  const [one, other] = [0, 1].map(() => createModel(settingsOf(1100, 0.012)));
  const together = [0, 1].map((share) => one.gradientShares!.compute(THETA, share)!);
  expect(other.gradientShares!.compute(THETA, 1)).toEqual(together[1]);
  const [split, whole] = [one.gradientShares!.combine(THETA, together)!, one.gradient!(THETA)!];
  expect([split.value, split.information]).toEqual([whole.value, whole.information]);
  expectClose(split.gradient, whole.gradient, 1e-8, 1);
});

test("a copy of a field that replaces its precision does not inherit its shortcuts", () => {
  const settings = settingsOf(150, 0.1);
  const [{ markov, ...field }] = settings.fields;
  const precision = (parameters, out) => markov!.precision(parameters, out);
  const model = createModel({ ...settings, fields: [{ ...field, markov: { ...markov!, precision } }] });
  expect(model.gradient!(THETA)!.information).toBeUndefined();
});
