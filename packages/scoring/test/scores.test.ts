import { expectClose } from "#testing";
import { createRandom, createRegistry, type GaussianMixture } from "@anisofield/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  absoluteError,
  crps,
  dss,
  intervalScore,
  intervalScore95,
  logScore,
  mixtureCdf,
  mixtureMoments,
  mixtureQuantile,
  normalQuantile,
  scores,
  squaredError,
} from "../src";
import reference from "./fixtures/scores.json";

function randomMixture(seed: number, count: number, spread: number, logSdSpread: number): GaussianMixture {
  const random = createRandom(seed);
  const raw = Array.from({ length: count }, () => random.uniform() ** 3);
  const total = raw.reduce((sum, weight) => sum + weight);
  return {
    weights: raw.map((weight) => weight / total),
    means: raw.map(() => spread * random.normal()),
    sds: raw.map(() => Math.exp(logSdSpread * random.normal())),
  };
}
const gaussian = (mean: number, sd: number): GaussianMixture => ({ weights: [1], means: [mean], sds: [sd] });
const mirror = (mixture: GaussianMixture): GaussianMixture => ({
  ...mixture,
  means: Array.from(mixture.means, (mean) => -mean),
});

test.each(reference.cases)("the scores match quadrature for the observation $observed", (given) => {
  const got = [squaredError, absoluteError, crps, dss, logScore].map((plugin) => plugin.score(given, given.observed));
  expectClose(got, [given.squaredError, Math.sqrt(given.squaredError), given.crps, given.dss, given.logScore], 1e-9);
  expectClose(mixtureCdf(given, given.observed), given.pit, 1e-14);
});

test("the scores register under their names", () => {
  expect(
    createRegistry(scores)
      .list("score")
      .map(({ name }) => name),
  ).toEqual(["se", "ae", "crps", "dss", "log", "interval"]);
});

test("the CRPS of many components is the integral of the squared error of the CDF", () => {
  const mixture = randomMixture(1, 30, 2, 0.4);
  let integral = 0;
  // Simpson's rule on each side of the observation.
  for (let k = 0; k <= 6000; k++) {
    const weight = k === 0 ? 1 : k % 2 === 1 ? 4 : 2;
    integral +=
      (weight * (mixtureCdf(mixture, 0.7 - k / 200) ** 2 + (1 - mixtureCdf(mixture, 0.7 + k / 200)) ** 2)) / 600;
  }
  expectClose(crps.score(mixture, 0.7), integral, 1e-11);
});

test("the log score stays finite 1,000 SDs out", () => {
  const mixture = { weights: [0.5, 0, 0.5], means: [-5, 1000, 0], sds: [1, 1, 1] };
  expectClose(logScore.score(mixture, 1000), 500_000 + Math.log(2 * Math.sqrt(2 * Math.PI)), 1e-15);
});

test("the interval score is the width plus the scaled miss", () => {
  expectClose(
    [2, 0.5, 5].map((y) => intervalScore({ lower: 1, upper: 3, level: 0.9 }, y)),
    [2, 12, 42],
    1e-14,
  );
  const z = 1.959963984540054;
  expectClose(intervalScore95.score(gaussian(0, 1), 3), 2 * z + 40 * (3 - z), 1e-13);
  expect(() => intervalScore({ lower: 1, upper: 3, level: 95 }, 2)).toThrow("0.95");
});

test("the variance keeps its digits under a large offset", () => {
  expect(mixtureMoments({ weights: [0.5, 0.5], means: [1e9 - 1, 1e9 + 1], sds: [1, 3] })).toEqual({
    mean: 1e9,
    variance: 6,
  });
});

test("a quantile is within 1e-9 SDs of the root of the exact CDF, for tame and wild mixtures", () => {
  const shapes = fc.tuple(
    fc.nat(),
    fc.constantFrom(1, 2, 5, 100),
    fc.constantFrom(0, 0.1, 1, 100),
    fc.constantFrom(0, 0.05, 0.5, 4),
  );
  fc.assert(
    fc.property(shapes, fc.constantFrom(1e-200, 1e-9, 1e-6, 1e-4, 0.025, 0.3, 0.5, 0.975, 1 - 1e-12), (shape, p) => {
      const mixture = randomMixture(...shape);
      const x = mixtureQuantile(mixture, p);
      const [lower, at, tail] = p > 0.5 ? [mirror(mixture), -x, 1 - p] : [mixture, x, p];
      const slack = 1e-9 * Math.sqrt(mixtureMoments(mixture).variance);
      expect(mixtureCdf(lower, at - slack)).toBeLessThanOrEqual(tail);
      expect(mixtureCdf(lower, at + slack)).toBeGreaterThanOrEqual(tail);
    }),
    { numRuns: 3000 },
  );
});

test.each([1e-100, 1e-9, 1e9, 1e100])("quantiles and the CRPS follow a change of units by %d", (scale) => {
  const mixture = randomMixture(2, 20, 0.5, 0.2);
  const scaled = {
    ...mixture,
    means: Array.from(mixture.means, (x) => scale * x),
    sds: Array.from(mixture.sds, (x) => scale * x),
  };
  expectClose(mixtureQuantile(scaled, 0.975), scale * mixtureQuantile(mixture, 0.975), 1e-9);
  expectClose(crps.score(scaled, scale), scale * crps.score(mixture, 1), 1e-13);
});

test("a component without spread is a point mass", () => {
  const mixture = { weights: [0.5, 0.5], means: [1, 0], sds: [0, 1] };
  expectClose(
    [0.25, 0.6, 0.95].map((p) => mixtureQuantile(mixture, p)),
    [0, 1, normalQuantile(0.9)],
    1e-12,
    1,
  );
  const point = gaussian(2, 0);
  expect([mixtureQuantile(point, 0.1), mixtureCdf(point, 2), crps.score(point, 5), crps.score(point, 2)]).toEqual([
    2, 1, 3, 0,
  ]);
  expect([dss.score(point, 5), logScore.score(point, 5)]).toEqual([Infinity, Infinity]);
});

test("the ends are infinite, and NaN is never turned into a number", () => {
  expect([0, 1, 1.5, NaN].map((p) => mixtureQuantile(gaussian(0, 1), p))).toEqual([-Infinity, Infinity, NaN, NaN]);
  for (const plugin of scores) {
    expect([plugin.score(gaussian(NaN, 1), 0), plugin.score(gaussian(0, 1), NaN)]).toEqual([NaN, NaN]);
  }
});

test.each([
  ["sum to 0", { weights: [], means: [], sds: [] }],
  ["sum to 4", { weights: [2, 2], means: [0, 1], sds: [1, 1] }],
  ["2 means", { weights: [1], means: [0, 1], sds: [1] }],
  ["negative", gaussian(0, -1)],
])("what is no distribution gets no score, probability or quantile (%s)", (message, mixture) => {
  for (const use of [...scores.map(({ score }) => score), mixtureCdf, mixtureQuantile]) {
    expect(() => use(mixture, 0.5)).toThrow(message);
  }
});
