import { createRandom } from "@anisofield/core";
import { likelihoods } from "@anisofield/likelihoods";
import { exactField } from "@anisofield/matern";
import { buildMesh } from "@anisofield/mesh";
import { createModel } from "@anisofield/model";
import { wasmSolver as solver } from "@anisofield/solver-wasm";
import { planElimination } from "@anisofield/sparse";
import { spdeField } from "@anisofield/spde";
import fc from "fast-check";
import { CholeskyDecomposition, inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { expectClose, toDense } from "#testing";
import { timeField } from "../src";

const random = createRandom(1);
const stations = Array.from({ length: 7 }, () => [random.uniform(), random.uniform()]);
// Uneven gaps, in no order, with a station missing now and then.
const rows = [2007, 2003, 2004, 2004.5].flatMap((time, t) =>
  stations.filter((_, s) => (s + t) % 5 !== 0).map((place) => [...place, time]),
);
// At a fitted time, twice in one gap, in another gap, before and twice after; at a station and away from all.
const wanted = [2004, 2005, 2006.5, 2003.5, 2001, 2008, 2010].flatMap((time) => [
  [...stations[0], time],
  [0.45, 0.55, time],
]);
const sitesOf = (list) => ({
  points: Float64Array.from(list.flatMap(([x, y]) => [x, y])),
  columns: { time: Float64Array.from(list, (row) => row[2]) },
  design: Float64Array.from(list.flatMap(([x]) => [1, x])),
});
const data = { ...sitesOf(rows), values: Float64Array.from(rows, () => 1 + random.normal()) };
const mesh = buildMesh({ points: sitesOf([...rows, ...wanted]).points, maxEdge: 0.6, extension: 0.4 });
const [SPACE, SIGMA, SIGMA_TIME, PERSISTENCE, NOISE, PRECISION] = [[1.3, 0.4, -0.6], 0.8, 1.3, 0.6, 0.4, 0.05];

const CASES = [spdeField, exactField].flatMap((plugin) =>
  [true, false].flatMap((shared) =>
    [true, false].map((persistent) => ({ name: plugin.name, plugin, shared, persistent })),
  ),
);

function setUp({ plugin, shared, persistent }, more = {}) {
  const inner = plugin.create({ solver, mesh });
  const field = timeField.create({ solver, inner, sites: data, options: { shared, persistent } });
  const own = [...SPACE, ...(shared ? [Math.log(SIGMA)] : []), Math.log(SIGMA_TIME), -Math.log(-Math.log(PERSISTENCE))];
  const settings = { ...data, solver, fields: [field], coefficientPrecision: PRECISION, ...more };
  return { field, own, theta: [...own, Math.log(NOISE)], model: createModel({ form: "precision", ...settings }) };
}

/** Of the linear predictor at the rows and then the sites, straight from the model's definition. */
function jointCovariance({ plugin, shared, persistent }) {
  const all = [...rows, ...wanted];
  const packed = new Float64Array((all.length * (all.length + 1)) / 2);
  plugin
    .create({ solver, mesh })
    .covariance(sitesOf(all).points)
    .addTo(packed, [...SPACE, 0]);
  const joint = Matrix.zeros(all.length, all.length);
  for (let j = 0, e = 0; j < all.length; j++) {
    for (let i = j; i < all.length; i++) {
      const inTime = (persistent ? PERSISTENCE : 0) ** Math.abs(all[i][2] - all[j][2]);
      const trend = (1 + all[i][0] * all[j][0]) / PRECISION;
      const value = packed[e++] * ((shared ? SIGMA ** 2 : 0) + SIGMA_TIME ** 2 * inTime) + trend;
      joint.set(i, j, value).set(j, i, value);
    }
  }
  const [n, last] = [rows.length, all.length - 1];
  const observed = joint.subMatrix(0, n - 1, 0, n - 1).add(Matrix.eye(n).mul(NOISE ** 2));
  const cross = joint.subMatrix(n, last, 0, n - 1);
  const gain = cross.mmul(inverse(observed));
  const y = Matrix.columnVector([...data.values]);
  const logDeterminant = new CholeskyDecomposition(observed).lowerTriangularMatrix
    .diag()
    .reduce((sum, d) => sum + 2 * Math.log(d), 0);
  return {
    logLikelihood: -(n * Math.log(2 * Math.PI) + logDeterminant + y.dot(inverse(observed).mmul(y))) / 2,
    means: gain.mmul(y).to1DArray(),
    covariance: joint.subMatrix(n, last, n, last).sub(gain.mmul(cross.transpose())),
  };
}

/** A draw is linear in its normals, so feeding it unit vectors gives its covariance with no Monte Carlo error. */
function covarianceOf(draw) {
  let used = 0;
  const centre = draw({ normal: () => (used++, 0) }).slice();
  const columns = Array.from({ length: used }, (_, k) => {
    let next = 0;
    return Array.from(draw({ normal: () => Number(next++ === k) }), (value: number, i) => value - centre[i]);
  });
  return { centre, covariance: new Matrix(columns).transpose().mmul(new Matrix(columns)) };
}

const differences = (f, point) => point.map((x, k) => (f(point.with(k, x + 1e-4)) - f(point.with(k, x - 1e-4))) / 2e-4);

describe.each(CASES)("$name, shared $shared, persistent $persistent", (each) => {
  const dense = jointCovariance(each);

  test("both forms of the likelihood are that of dense algebra", () => {
    for (const form of ["precision", "covariance"]) {
      const { model, theta } = setUp(each, { form });
      expectClose(model.logLikelihood(theta), dense.logLikelihood, 1e-7);
    }
  });

  test("the gradient is that of differences, also for counts", () => {
    const { model, theta, own } = setUp(each);
    expectClose(model.gradient(theta).gradient, differences(model.logLikelihood, theta), 1e-5, 1);
    const likelihood = likelihoods.find(({ name }) => name === "poisson").create({});
    const counts = setUp(each, { likelihood, values: data.values.map((value) => Math.round(Math.exp(value))) }).model;
    const exactly = (point) => counts.logLikelihood(point, { tolerance: 0 });
    expectClose(counts.gradient(own).gradient, differences(exactly, own), 1e-4, 1);
  });

  test("the sensitivities are −Q⁻¹ (∂Q) x, and draws of the weights have the precision Q", () => {
    const { field, own } = setUp(each);
    const { pattern, precision, shortcuts, sample } = field.markov;
    const at = (point) => {
      const out = new Float64Array(pattern.rows.length);
      precision(point, out);
      return toDense(pattern, out);
    };
    const x = new Float64Array(pattern.size).map((_, j) => Math.sin(j * j));
    const column = Matrix.columnVector([...x]);
    const changes = own.map((value, k) =>
      at(own.with(k, value - 1e-5))
        .sub(at(own.with(k, value + 1e-5)))
        .div(2e-5)
        .mmul(column),
    );
    const covariance = inverse(at(own));
    shortcuts
      .sensitivities(x)
      .forEach((change, k) => expectClose(change, covariance.mmul(changes[k]).to1DArray(), 1e-4, 1));
    expectClose(covarianceOf((stream) => sample(own, stream)).covariance.to1DArray(), covariance.to1DArray(), 1e-6, 1);
  });

  test("predictions and joint draws at, between, before and after the times are those of dense algebra", () => {
    const { model, theta } = setUp(each);
    const surface = model.predictor(sitesOf(wanted)).at(theta);
    const { means, variances } = surface.moments(0, wanted.length).total;
    expectClose(means, dense.means, 1e-6, 1);
    // At a new time the variance is that of the field that the mesh stands for, and not the mesh's.
    const compared = each.plugin.needsMesh ? 2 : wanted.length;
    expectClose(variances.subarray(0, compared), dense.covariance.diag().slice(0, compared), 1e-6, 1);
    const { centre, covariance } = covarianceOf(surface.sample);
    expectClose(centre, dense.means, 1e-6, 1);
    expectClose(covariance.to1DArray(), dense.covariance.to1DArray(), 1e-6, 1);
  });
});

test("the prior puts the correlation over the usual gap above 0.9 one time in ten, whatever the unit", () => {
  const inner = exactField.create({ solver });
  fc.assert(
    fc.property(fc.double({ min: -6, max: 9, noNaN: true }), (logGap) => {
      const { priors } = timeField.create({ solver, inner, options: { gap: Math.exp(logGap) } }).describe();
      const prior = priors.at(-1).create({});
      const mass = (from) =>
        Array.from({ length: 6000 }, (_, k) => Math.exp(prior.logDensity([from + (k + 0.5) / 100])) / 100).reduce(
          (a, b) => a + b,
        );
      const strong = logGap - Math.log(-Math.log(0.9));
      expectClose([mass(logGap - 8), mass(strong)], [1, 0.1], 1e-4);
      const stream = createRandom(2);
      const above = Array.from({ length: 4000 }, () => prior.sample(stream)[0]).filter((x) => x > strong);
      expectClose(above.length / 4000, 0.1, 0.15);
    }),
    { seed: 1, numRuns: 5 },
  );
});

test("once the times are many, a factorization costs in proportion to them, and about what the field states", () => {
  const finer = buildMesh({ points: data.points, maxEdge: 0.12, extension: 0.2 });
  const costs = [40, 80].map((count) => {
    const sites = sitesOf(Array.from({ length: count }, (_, t) => [...stations[0], t]));
    const { markov } = timeField.create({ solver, sites, inner: spdeField.create({ solver, mesh: finer }) });
    const { operations } = planElimination(markov.pattern, markov);
    expect(Math.abs(Math.log(operations / markov.operations))).toBeLessThan(Math.log(2));
    return operations;
  });
  expect(costs[1] / costs[0]).toBeLessThan(2.3);
});
