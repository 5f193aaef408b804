import { createRandom } from "@anisofield/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose } from "#testing";
import { resample, weightedMoments, weightedQuantiles } from "../src";

test("a grid weighted by the normal density has the normal's quantiles", () => {
  const grid = Array.from({ length: 1601 }, (_, i) => 8 - i / 100);
  const weights = grid.map((x) => Math.exp((-x * x) / 2));
  expectClose(weightedQuantiles(grid, weights, [0.025, 0.5, 0.975]), [-1.959964, 0, 1.959964], 1e-4, 1);
});

test("values of no weight are never a quantile", () => {
  expect(weightedQuantiles([NaN, 3, -9, 1], [0, 1, 0, 1], [0, 0.5, 1])).toEqual([1, 2, 3]);
});

test("weights count like repeats, also far from the origin", () => {
  const { mean, covariance } = weightedMoments(
    [
      [1e9, 4],
      [1e9 + 4, 0],
    ],
    [3, 1],
  );
  expectClose(mean, [1e9 + 1, 3], 1e-15);
  expectClose(covariance.flat(), [3, -3, -3, 3], 1e-12);
});

test("resampling takes each index its expected number of times, to within one", () => {
  const weighted = fc.array(fc.nat(9), { minLength: 1 }).filter((weights) => weights.some(Boolean));
  fc.assert(
    fc.property(weighted, fc.nat(200), fc.integer(), (weights, count, seed) => {
      const indices = resample(weights, count, createRandom(seed));
      const total = weights.reduce((a, b) => a + b);
      expect(indices).toHaveLength(count);
      weights.forEach((weight, i) =>
        expect(Math.abs(indices.filter((index) => index === i).length - (count * weight) / total)).toBeLessThan(1),
      );
    }),
  );
});

test("weights that are missing, negative or all zero are an error", () => {
  for (const weights of [[1], [2, -1], [0, 0], [1, NaN]])
    expect(() => weightedQuantiles([1, 2], weights, [0.5])).toThrow(RangeError);
});

test("a value or a count that is NaN is an error", () => {
  expect(() => weightedQuantiles([5, NaN, 1], [1, 1, 1], [0.1])).toThrow("NaN");
  expect(() => resample([1, 1], NaN, createRandom(1))).toThrow("NaN");
});
