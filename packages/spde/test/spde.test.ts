import { readFileSync } from "node:fs";
import { createRandom } from "@anisofield/core";
import { maternCovariance } from "@anisofield/matern";
import { buildMesh, parseMesh } from "@anisofield/mesh";
import { densePattern, jsSolver as solver } from "@anisofield/sparse";
import fc from "fast-check";
import { determinant, inverse, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { expectClose, rowsToDense, toDense } from "#testing";
import { createVaryingField, lumpedMass, meshPattern, spdeField, stiffness, varyingPrecision } from "../src";

const reference = JSON.parse(readFileSync(new URL("fixtures/fem.json", import.meta.url), "utf8"));
const mesh = parseMesh(reference);
const atVertices = ({ kappaAtVertices, vAtVertices, sigma }) => ({
  kappa: kappaAtVertices,
  v1: vAtVertices.map((v) => v[0]),
  v2: vAtVertices.map((v) => v[1]),
  sigma,
});
const thetas = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: 4, maxLength: 4 });

function precisionAt(theta) {
  const markov = spdeField.create({ mesh, solver }).markov!;
  const values = new Float64Array(markov.pattern.rows.length);
  const logDeterminant = markov.precision(theta, values);
  return { markov, logDeterminant, dense: toDense(markov.pattern, values) };
}

test.each(["isotropic", "anisotropic", "nonStationary"])("the %s precision is the paper authors'", (name) => {
  const { pattern, values } = varyingPrecision(mesh, atVertices(reference[name]));
  expectClose(toDense(pattern, values).to1DArray(), reference[name].precision.flat(), 1e-12, 1);
});

test.each(["isotropic", "anisotropic"])("the stationary field has the authors' %s precision", (name) => {
  const { kappa, v1, v2, sigma } = atVertices(reference[name]);
  const { dense } = precisionAt([Math.log(kappa[0]), v1[0], v2[0], Math.log(sigma)]);
  expectClose(dense.to1DArray(), reference[name].precision.flat(), 1e-12, 1);
});

test("the stiffness gives a plane its energy, the gradient's H-norm times the area", () => {
  const pattern = meshPattern(mesh);
  const G = toDense(
    pattern,
    stiffness(mesh, pattern, () => ({ xx: 2, xy: -0.5, yy: 3 })),
  );
  const plane = Matrix.columnVector(reference.vertices.map(([x, y]) => 7 + 2 * x - y));
  const area = lumpedMass(mesh).reduce((a, b) => a + b);
  expectClose(plane.transpose().mmul(G).mmul(plane).get(0, 0), area * (2 * 4 + 2 * -0.5 * -2 + 3), 1e-12);
});

test("the log determinant, the quadratic form and the covariance agree with dense algebra", () => {
  const points = Float64Array.of(0.2, 0.3, 1.5, 1, 1, 0.5);
  fc.assert(
    fc.property(thetas, (theta) => {
      const { markov, logDeterminant, dense } = precisionAt(theta);
      expectClose(logDeterminant, Math.log(determinant(dense)), 1e-8, 1);
      const x = Float64Array.from({ length: 9 }, (_, i) => Math.sin(i));
      const column = Matrix.columnVector([...x]);
      expectClose(markov.quadraticForm(x), column.transpose().mmul(dense).mmul(column).get(0, 0), 1e-10);

      const packed = new Float64Array(6);
      spdeField.create({ mesh, solver }).covariance(points).addTo(packed, theta);
      const A = rowsToDense(markov.project(points), 9);
      const expected = A.mmul(inverse(dense)).mmul(A.transpose());
      expectClose(toDense(densePattern(3), packed).to1DArray(), expected.to1DArray(), 1e-8, 1e-3);
    }),
  );
});

test("the mesh's covariance converges to the Matérn formula", () => {
  const [range, v, sigma] = [1, [0.5, -0.4] as const, 1.3];
  const points = Float64Array.of(0, 0, 0.5, -0.2, 0.1, 0.3, -0.6, 0.6);
  const formula = maternCovariance({ range, v, sigma });
  const errors = [0.4, 0.1, 0.025].map((maxEdge) => {
    const fine = buildMesh({ points, maxEdge: 0.4, extension: 3, edgeAt: (x, y) => maxEdge * (1 + x * x + y * y) });
    const packed = new Float64Array(10);
    const theta = [Math.log(Math.sqrt(8) / range), ...v, Math.log(sigma)];
    spdeField.create({ mesh: fine, solver }).covariance(points).addTo(packed, theta);
    return Math.max(...[0, 1, 2, 3].map((i) => Math.abs(packed[i] - formula(points[2 * i], points[2 * i + 1]))));
  });
  expect(errors[1]).toBeLessThan(errors[0] / 3);
  expect(errors[2]).toBeLessThan(errors[1] / 3);
  expect(errors[2]).toBeLessThan(0.005 * sigma ** 2);
});

test("draws have the inverse of the precision as their covariance", () => {
  const theta = [0.2, 0.6, -0.3, 0.4];
  const { markov, dense } = precisionAt(theta);
  const varying = createVaryingField(mesh, { ...atVertices(reference.nonStationary), solver });
  const random = createRandom(1);
  const count = 20_000;
  const cases = [
    { draw: () => markov.sample(theta, random), covariance: inverse(dense) },
    { draw: () => varying.sample(random), covariance: inverse(new Matrix(reference.nonStationary.precision)) },
  ];
  for (const { draw, covariance } of cases) {
    const draws = new Matrix(Array.from({ length: count }, () => [...draw()]));
    const sampled = draws.transpose().mmul(draws).div(count);
    expectClose(sampled.to1DArray(), covariance.to1DArray(), 4 * Math.sqrt(2 / count), covariance.max());
  }
  expectClose(varying.covarianceWith(Float64Array.of(0, 0, 1, 0, 0, 0, 0, 0, 0)), cases[1].covariance.getRow(2), 1e-9);
});

test("extreme parameters are a result and not an exception", () => {
  expect(precisionAt([800, 0, 0, 0]).logDeterminant).toBeNaN();
  expect(precisionAt([0, 900, 0, 0]).logDeterminant).toBeNaN();
});

test("there is no draw without a finite sigma", () => {
  expect(() => precisionAt([0, 0, 0, 0]).markov.sample([0, 0, 0], createRandom(1))).toThrow("cannot be drawn");
  expect(() => varyingPrecision(mesh, { ...atVertices(reference.isotropic), sigma: Infinity })).toThrow("finite");
});

test("varying parameters must be complete", () => {
  expect(() => varyingPrecision(mesh, { ...atVertices(reference.isotropic), kappa: [1] })).toThrow(
    /each of the 9 vertices/,
  );
});
