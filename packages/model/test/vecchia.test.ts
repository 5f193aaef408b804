import { createRandom } from "@anisofield/core";
import { wasmSolver } from "@anisofield/solver-wasm";
import { jsSolver } from "@anisofield/sparse";
import { inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { expectClose } from "#testing";
import { createModel, type ModelSettings } from "../src";
import { CASES, problem, THETA } from "./vecchia-problem";

describe.each(CASES)("$name", ({ fields, theta }) => {
  test.each([wasmSolver, jsSolver])("with all earlier points as neighbours is exact ($name)", (solver) => {
    const settings = { ...problem(60), fields, solver, noiseFloor: 0.05 };
    for (const design of [settings.design, new Float64Array(0)]) {
      const exact = createModel({ ...settings, design });
      const model = createModel({ ...settings, design, neighbours: { count: 59 } });
      expectClose(model.logLikelihood(theta), exact.logLikelihood(theta), 1e-11);
      const [ours, theirs] = [model, exact].map((each) => {
        const [{ mean, covariance }, { means, variances }] = [each.coefficients(theta)!, each.leaveOneOut(theta)!];
        return [...mean, ...covariance.flat(), ...means, ...variances];
      });
      expectClose(ours, theirs, 1e-9, 1e-2);
    }
  });

  test("has the gradient of its likelihood", () => {
    const model = createModel({ ...problem(400), fields, noiseFloor: 0.1, neighbours: { count: 9, v: [0.3, 0.1] } });
    const at = (k: number, step: number): number => model.logLikelihood(theta.with(k, theta[k] + step));
    const { value, gradient } = model.gradient!(theta)!;
    expect(value).toBe(model.logLikelihood(theta));
    expectClose(
      gradient,
      theta.map((_, k) => (at(k, 1e-4) - at(k, -1e-4)) / 2e-4),
      1e-4,
      1,
    );
  });

  test.each([1, 2, 7, 12, 30])("is the same in WebAssembly and JavaScript with %i neighbours", (count) => {
    const [fast, plain] = [wasmSolver, jsSolver].map((solver) => {
      const model = createModel({ ...problem(351), fields, solver, neighbours: { count } });
      const { value, gradient, information } = model.gradient!(theta)!;
      return [value, ...gradient, ...information!.flat()];
    });
    // The two round a kernel's last digit differently, and differences magnify that.
    expectClose(fast[0], plain[0], 1e-13);
    expectClose(fast, plain, 1e-8, 1);
  });
});

test("a solver tabulates the Matérn covariance at every distance, or leaves it to the kernel", () => {
  const lags = [0, NaN, 1e200, ...Array.from({ length: 998 }, (_, k) => 1.02 ** (k - 700))];
  const points = Float64Array.from(lags.flatMap((lag) => [0.6 * lag, -0.8 * lag]));
  const pairs = Uint16Array.from(lags.flatMap((_, k) => [k, 0]));
  const kernel = CASES[0].fields[0].kernel!.at(THETA);
  const out = new Float64Array(lags.length);
  const missed = [...wasmSolver.tabulate!(kernel.radial!, points, pairs, out)];
  expect(missed.filter((k) => !(lags[k] < 1e-4))).toEqual([1]);
  const found = lags.map((_, k) => k).filter((k) => !missed.includes(k));
  expectClose(
    found.map((k) => out[k]),
    found.map((k) => kernel(points[2 * k], points[2 * k + 1], 0, 0)),
    1e-15,
    1e-10,
  );
});

test("the information is Fisher's, ½ tr(Σ⁻¹ ∂Σ Σ⁻¹ ∂Σ)", () => {
  const settings = problem(40);
  const { points, weights, fields } = settings;
  function covariance(theta: number[]): Matrix {
    const kernel = fields[0].kernel!.at(theta);
    const entry = (i: number, j: number): number =>
      kernel(points[2 * i], points[2 * i + 1], points[2 * j], points[2 * j + 1]) +
      (i === j ? Math.exp(2 * theta[4]) / weights![i] : 0);
    return new Matrix(Array.from(weights!, (_, i) => Array.from(weights!, (_, j) => entry(i, j))));
  }
  const precision = inverse(covariance(THETA));
  const changes = THETA.map((x, k) =>
    precision.mmul(covariance(THETA.with(k, x + 1e-4)).sub(covariance(THETA.with(k, x - 1e-4)))).div(2e-4),
  );
  const { information } = createModel({ ...settings, neighbours: { count: 39 } }).gradient!(THETA)!;
  expectClose(
    information!.flat(),
    changes.flatMap((a) => changes.map((b) => a.mmul(b).trace() / 2)),
    1e-4,
    1,
  );
});

test("a gradient's shares add up to it, whichever model computes which", () => {
  const [one, other] = [0, 1].map(() => createModel({ ...problem(3000), neighbours: { count: 30 } }));
  const { count, combine } = one.gradientShares!;
  const shares = Array.from({ length: count }, (_, k) => (k % 2 ? one : other).gradientShares!.compute(THETA, k)!);
  expect(combine(THETA, shares)).toEqual(one.gradient!(THETA));
});

test("thirty neighbours are close to the exact model", () => {
  const settings = problem(900);
  const [exact, model] = [undefined, { count: 30 }].map((neighbours) => createModel({ ...settings, neighbours }));
  const theta = [3, 0.4, -0.3, 0, -1];
  expect(Math.abs(model.logLikelihood(theta) - exact.logLikelihood(theta))).toBeLessThan(1);
  const [ours, theirs] = [model, exact].map((each) => each.leaveOneOut(theta)!);
  expectClose(ours.variances, theirs.variances, 0.05);
  expectClose(ours.means, theirs.means, 0.1, 1);
});

test("replicates are exact in any number, and with a noise that would round away", () => {
  const random = createRandom("replicates");
  const [places, times, noise] = [12, 50, 1e-9];
  const alone = { ...problem(places), design: new Float64Array(0), weights: undefined };
  alone.points[12] += 0.3;
  const points = Float64Array.from({ length: 2 * places * times }, (_, e) => alone.points[e % (2 * places)]);
  const values = Float64Array.from(
    { length: places * times },
    (_, i) => alone.values[i % places] + noise * random.normal(),
  );
  const means = alone.values.map((_, p) => values.reduce((sum, y, i) => sum + (i % places === p ? y / times : 0), 0));
  const squares = values.reduce((sum, y, i) => sum + ((y - means[i % places]) / noise) ** 2, 0);
  const contrasts = places * ((times - 1) * Math.log(2 * Math.PI * noise ** 2) + Math.log(times)) + squares;
  const theta = THETA.with(4, Math.log(noise));
  expectClose(
    createModel({ ...alone, points, values, neighbours: { count: places - 1 } }).logLikelihood(theta),
    createModel({ ...alone, values: means }).logLikelihood(theta) - contrasts / 2,
    1e-8,
  );
});

test("a large mean costs no digits", () => {
  const settings = { ...problem(200), coefficientPrecision: 1e-30, neighbours: { count: 10 } };
  const raised = { ...settings, values: settings.values.map((value) => value + 1e7) };
  expectClose(createModel(raised).logLikelihood(THETA), createModel(settings).logLikelihood(THETA), 1e-8);
});

test("one point, and parameters that are too extreme, throw nothing", () => {
  const one = problem(1);
  expectClose(
    createModel({ ...one, neighbours: { count: 5 } }).logLikelihood(THETA),
    createModel(one).logLikelihood(THETA),
    1e-12,
  );
  for (const solver of [wasmSolver, jsSolver]) {
    const model = createModel({ ...problem(80), solver, neighbours: { count: 10 } });
    for (const theta of [THETA.with(0, 800), THETA.with(3, 800), THETA.with(4, NaN), [-40, 0, 0, 0, -40]]) {
      expect(model.logLikelihood(theta)).toBe(-Infinity);
      expect([model.gradient!(theta), model.coefficients(theta), model.leaveOneOut(theta)]).toEqual(
        Array(3).fill(undefined),
      );
    }
    expect(model.logLikelihood(THETA)).toBeGreaterThan(-Infinity);
  }
});

test.each<[Partial<ModelSettings>, RegExp]>([
  [{ neighbours: { count: 0 } }, /0 neighbours/],
  [{ neighbours: { count: 301 } }, /301 neighbours/],
  [{ neighbours: { count: 5, v: [NaN, 0] } }, /v is/],
  [{ form: "covariance" }, /both/],
  [{ fields: [{ ...CASES[0].fields[0], kernel: undefined }] }, /kernel/],
])("bad settings are refused (%#)", (change, message) => {
  expect(() => createModel({ ...problem(400), neighbours: { count: 5 }, ...change })).toThrow(message);
});
