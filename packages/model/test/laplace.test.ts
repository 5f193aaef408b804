import { createRandom } from "@anisofield/core";
import { likelihoods } from "@anisofield/likelihoods";
import { exactField } from "@anisofield/matern";
import { buildMesh } from "@anisofield/mesh";
import { jsSolver as solver } from "@anisofield/sparse";
import { spdeField } from "@anisofield/spde";
import { describe, expect, test } from "vitest";
import { expectClose } from "#testing";
import { createModel, gaussianLikelihood, groupsField, overdispersionField } from "../src";

const COUNT = 60;
const FIELD = [1.8, 0.3, -0.2, -0.3];
const random = createRandom("laplace");
const points = new Float64Array(2 * COUNT).map(() => random.uniform());
// One place is visited twice.
points.copyWithin(2, 0, 2);
const design = new Float64Array(2 * COUNT).map((_, k) => (k % 2 ? random.normal() : 1));
const group = new Float64Array(COUNT).map((_, i) => 10 + (i % 5));
const eta = group.map((code, i) => 0.5 + Math.sin(5 * points[2 * i]) + 0.3 * design[2 * i + 1] + (code - 12) / 5);
const mesh = buildMesh({ points, maxEdge: 0.15, outerEdge: 0.3, extension: 0.4 });
const FIELDS = { spde: () => spdeField.create({ mesh, solver }), exact: () => exactField.create({ solver }) };
const shared = { points, design, solver, coefficientPrecision: 0.1, columns: { group } };
const termOf = (plugin, sites = shared) => plugin.create({ solver, sites });

function drawn(name: string) {
  const likelihood = likelihoods.find((plugin) => plugin.name === name)!.create({});
  const own = likelihood.parameters.map((_, k) => 0.7 - 0.5 * k);
  const stream = createRandom(name);
  return { likelihood, own, values: eta.map((each) => likelihood.at(own).quantile(stream.uniform(), each)) };
}

describe.each(Object.keys(FIELDS))("on the %s field", (field) => {
  test.each(likelihoods.map(({ name }) => name))(
    "the gradient under %s, with both terms, is that of differences",
    (name) => {
      const { likelihood, own, values } = drawn(name);
      const model = createModel({
        ...shared,
        values,
        likelihood,
        fields: [FIELDS[field]()],
        terms: [groupsField, overdispersionField].map((plugin) => termOf(plugin)),
      });
      const theta = [...FIELD, -0.8, -1.1, ...own];
      const differences = theta.map(
        (x, k) => (model.logLikelihood(theta.with(k, x + 1e-3)) - model.logLikelihood(theta.with(k, x - 1e-3))) / 2e-3,
      );
      expectClose(model.gradient!(theta)!.gradient, differences, 1e-3, 1);
    },
  );

  test("a Gaussian taken through Laplace's approximation is exact, with groups, in a fit and at new sites", () => {
    const values = eta.map((each) => each + 0.3 * random.normal());
    const { gaussian, ...disguised } = gaussianLikelihood.create({});
    const [approximate, exact] = [disguised, { ...disguised, gaussian }].map((likelihood) =>
      createModel({
        ...shared,
        values,
        likelihood,
        fields: [FIELDS[field]()],
        terms: [termOf(groupsField)],
        form: "covariance",
      }),
    );
    const theta = [...FIELD, -0.8, -1.2];
    expectClose(approximate.logLikelihood(theta), exact.logLikelihood(theta), 1e-7);
    const [cavity, left] = [approximate, exact].map((model) => model.leaveOneOut(theta)!);
    expectClose(cavity.means, left.means, 1e-6, 1);
    expectClose(
      cavity.variances.map((variance) => variance + Math.exp(-2.4)),
      left.variances,
      1e-6,
    );

    // The last row, which is alone in its group for the second code, predicted by a model without it.
    for (const code of [group[COUNT - 1], 99]) {
      const columns = { group: group.with(COUNT - 1, code) };
      const whole = { ...shared, columns, values };
      const expected = createModel({
        ...whole,
        fields: [FIELDS[field]()],
        terms: [termOf(groupsField, whole)],
        form: "covariance",
      }).leaveOneOut(theta)!;
      const rest = {
        ...shared,
        points: points.slice(0, -2),
        design: design.slice(0, -2),
        values: values.slice(0, -1),
        columns: { group: group.slice(0, -1) },
      };
      const site = { points: points.slice(-2), design: design.slice(-2), columns: { group: Float64Array.of(code) } };
      for (const likelihood of [disguised, undefined]) {
        const surface = createModel({
          ...rest,
          likelihood,
          fields: [FIELDS[field]()],
          terms: [termOf(groupsField, rest)],
        })
          .predictor(site)
          .at(theta)!;
        const { means, variances } = surface.moments(0, 1).total;
        expectClose(
          [means[0], variances[0] + Math.exp(-2.4)],
          [expected.means[COUNT - 1], expected.variances[COUNT - 1]],
          1e-6,
          1,
        );
        const stream = createRandom(code);
        const scores = Array.from(
          { length: 800 },
          () => (surface.sample(stream)[0] - means[0]) / Math.sqrt(variances[0]),
        );
        // Four standard errors of the second moment.
        expectClose(scores.reduce((sum, score) => sum + score * score, 0) / 800, 1, 0.2);
      }
    }
  });

  test.each(["poisson", "binomial", "tweedie"])("leave-one-out under %s is near a refit without the row", (name) => {
    const { likelihood, own, values } = drawn(name);
    const theta = [...FIELD, ...own];
    const { means, variances } = createModel({ ...shared, values, likelihood, fields: [FIELDS[field]()] }).leaveOneOut(
      theta,
    )!;
    for (let i = 0; i < COUNT; i += 6) {
      const without = (array: Float64Array, width: number) => array.filter((_, k) => Math.floor(k / width) !== i);
      const rest = {
        ...shared,
        columns: undefined,
        points: without(points, 2),
        design: without(design, 2),
        values: without(values, 1),
      };
      const site = { points: points.slice(2 * i, 2 * i + 2), design: design.slice(2 * i, 2 * i + 2) };
      const refit = createModel({ ...rest, likelihood, fields: [FIELDS[field]()] })
        .predictor(site)
        .at(theta)!
        .moments(0, 1).total;
      expect(Math.abs(means[i] - refit.means[0]) / Math.sqrt(variances[i])).toBeLessThan(0.1);
      expectClose(Math.sqrt(variances[i]), Math.sqrt(refit.variances[0]), 0.07);
    }
  });
});

test("a value depends on the named start alone, and hardly on that", () => {
  const { likelihood, values } = drawn("poisson");
  const [fresh, used] = [0, 1].map(() => createModel({ ...shared, values, likelihood, fields: [FIELDS.spde()] }));
  const cold = used.logLikelihood(FIELD);
  for (const model of [fresh, used]) model.startFrom!([1.5, 0, 0, 0]);
  used.gradient!([2.5, 1, 0, 1]);
  expect(used.logLikelihood(FIELD)).toBe(fresh.logLikelihood(FIELD));
  expectClose(used.logLikelihood(FIELD) - cold, 0, 1e-5, 1);
});
