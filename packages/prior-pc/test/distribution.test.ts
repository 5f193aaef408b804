import { expectClose } from "#testing";
import { createRandom } from "@anisofield/core";
import fc from "fast-check";
import { Matrix, determinant } from "ml-matrix";
import { expect, test } from "vitest";
import { pcDistance, pcFromGaussian, pcMarginals, pcPrior, pcRates, pcToGaussian } from "../src";
import reference from "./fixtures/densities.json";

const between = (min: number, max: number): fc.Arbitrary<number> =>
  fc.integer({ min: 0, max: 10_000 }).map((k) => min + ((max - min) * k) / 10_000);
const settings = {
  rangeBelow: { value: 1, probability: 0.05 },
  ratioAbove: { value: 10, probability: 0.05 },
  domainLength: 10,
};
const rates = { lambdaTheta: 0.7, lambdaV: 1.3 };
const prior = pcPrior.create({ ...settings, options: rates });

test.each(reference.cases)("the rates match SciPy at a0 = $a0, rho0 = $rho0", (given) => {
  const { lambdaTheta, lambdaV } = pcRates({
    rangeBelow: { value: given.rho0, probability: given.alpha },
    ratioAbove: { value: given.a0, probability: given.beta },
  });
  expectClose([lambdaTheta, lambdaV], [given.lambdaTheta, given.lambdaV], 1e-11);
});

test("the marginals meet the statements, however extreme", () => {
  const tails = fc.constantFrom(1e-12, 0.01, 0.5, 0.999999);
  fc.assert(
    fc.property(between(-9, 9), between(-12, 100), tails, tails, (logRange, logExcess, alpha, beta) => {
      const rangeBelow = { value: 10 ** logRange, probability: alpha };
      const ratioAbove = { value: 1 + 10 ** logExcess, probability: beta };
      const { range, ratio } = pcMarginals(pcRates({ rangeBelow, ratioAbove }));
      expectClose([range.below(rangeBelow.value), ratio.above(ratioAbove.value)], [alpha, beta], 1e-11);
    }),
    {
      examples: [
        [0, -12, 0.01, 0.01],
        [0, -3, 0.01, 0.01],
      ],
    },
  );
});

test("a rate that is given is kept, and the other still meets its statement", () => {
  expect(pcRates({ ...settings, options: rates })).toEqual(rates);
  const mixed = pcRates({ ...settings, options: { lambdaV: 5 } });
  expectClose([mixed.lambdaV, pcMarginals(mixed).range.below(1)], [5, 0.05], 1e-13);
  for (const lambdaV of [0, -1, NaN, "2"])
    expect(() => pcRates({ ...settings, options: { lambdaV } })).toThrow("lambdaV");
});

test("each marginal's density is the slope of its distribution function, which matches the draws", () => {
  const random = createRandom(1);
  const draws = Array.from({ length: 20_000 }, () => prior.sample!(random)).map(([logKappa, v1, v2]) => ({
    kappa: Math.exp(logKappa),
    range: Math.sqrt(8) / Math.exp(logKappa),
    logRatio: Math.hypot(v1, v2),
    ratio: Math.exp(Math.hypot(v1, v2)),
  }));
  for (const name of ["kappa", "range", "logRatio", "ratio"] as const) {
    const { density, below, above } = pcMarginals(rates)[name];
    for (const x of [0.3, 1.2, 2, 8]) {
      expectClose(density(x), (below(x + 1e-6) - below(x - 1e-6)) / 2e-6, 1e-8, 1);
      expectClose(below(x) + above(x), 1, 1e-15);
      expectClose(draws.filter((draw) => draw[name] <= x).length / draws.length, below(x), 0.014, 1);
    }
    expect([below(-1), below(0), below(Infinity), density(-1), density(Infinity)]).toEqual([0, 0, 1, 0, 0]);
  }
});

test("the distance is the norm of the spectrum weighted by |2πξ|², by quadrature", () => {
  for (const r of [0, 0.4, 1.5]) {
    const kappa = 1.7;
    let integral = 0;
    // With ω = 2πξ in polar coordinates, and the radius on a log scale.
    for (let a = 0; a < 200; a++) {
      const stretch = Math.cosh(r) + Math.sinh(r) * Math.cos((2 * Math.PI * a) / 200);
      for (let t = -10; t < 20; t += 0.1) {
        const spectrum = (4 * Math.PI * kappa ** 2) / (kappa ** 2 + stretch * Math.exp(2 * t)) ** 2;
        integral += (Math.exp(6 * t) * spectrum ** 2 * 0.1) / (200 * 2 * Math.PI);
      }
    }
    expectClose(pcDistance({ kappa, v: [0.6 * r, -0.8 * r] }), Math.sqrt(integral), 1e-10);
  }
});

test("the Gaussian transform carries the normal density to the prior's", () => {
  fc.assert(
    fc.property(fc.tuple(between(-4, 4), between(-4, 4), between(-45, 45)), (normals) => {
      const moved = (axis: number, h: number): number[] =>
        pcFromGaussian(
          normals.map((y, i) => (i === axis ? y + h : y)),
          rates,
        );
      const jacobian = normals.map((_, axis) => moved(axis, 1e-5).map((x, i) => (x - moved(axis, -1e-5)[i]) / 2e-5));
      const logNormal = normals.reduce((sum, y) => sum - (y * y + Math.log(2 * Math.PI)) / 2, 0);
      const logJacobian = Math.log(Math.abs(determinant(new Matrix(jacobian))));
      expectClose(prior.logDensity(pcFromGaussian(normals, rates)) + logJacobian - logNormal, 0, 1e-7, 1);
    }),
  );
});

test("the Gaussian transform is inverted, at isotropy and far into both tails", () => {
  fc.assert(
    fc.property(fc.tuple(between(-40, 40), between(-40, 40), between(-60, 60)), (normals) => {
      expectClose(pcToGaussian(pcFromGaussian(normals, rates), rates), normals, 1e-12, 1);
    }),
    { examples: [[[0, 0, 0]], [[1e-9, 0, 30]], [[0, 1, -30]]] },
  );
});

test("a negative rate has no marginals", () => {
  expect(() => pcMarginals({ ...rates, lambdaV: -1 })).toThrow("lambdaV");
});
