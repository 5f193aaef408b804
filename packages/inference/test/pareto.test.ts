import { createRandom } from "@anisofield/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose } from "#testing";
import { paretoSmooth } from "../src";
import reference from "./fixtures/psis.json";

test.each(reference.cases)("weights, ESS and k-hat $paretoK are those of the R package loo", (expected) => {
  const { weights, paretoK, ess } = paretoSmooth(expected.logRatios);
  expectClose(weights, expected.weights, 1e-7, 1e-6);
  expectClose([paretoK, ess], [expected.paretoK, expected.ess], 1e-7);
});

test("k-hat recovers the shape of Pareto ratios", () => {
  const random = createRandom(1);
  const { paretoK } = paretoSmooth(Array.from({ length: 100_000 }, () => -0.8 * Math.log(random.uniform())));
  expect(Math.abs(paretoK - 0.8)).toBeLessThan((3 * 1.8) / Math.sqrt(949));
});

test("ratios of −Infinity get no weight and change no other", () => {
  const { logRatios } = reference.cases[1];
  const plain = paretoSmooth(logRatios);
  expect(paretoSmooth([-Infinity, ...logRatios])).toEqual({ ...plain, weights: Float64Array.of(0, ...plain.weights) });
});

test("constant ratios are even and reliable; one ratio far above the rest is not", () => {
  const even = paretoSmooth(new Array<number>(128).fill(-1e5));
  expect(even).toEqual({ weights: new Float64Array(128).fill(1 / 128), paretoK: 0, ess: 128 });
  for (const gap of [3, 30, 3000]) {
    const uneven = paretoSmooth(Array.from({ length: 100 }, (_, i) => -gap * i));
    expect(uneven.paretoK).toBeGreaterThan(0.7);
    expect(uneven.ess).toBeLessThan(1.2);
  }
});

test("any ratios give weights that sum to one and a finite k-hat", () => {
  const ratio = fc.oneof(
    fc.double({ min: -2000, max: 2000, noNaN: true }),
    fc.integer({ min: -2, max: 2 }),
    fc.constant(-Infinity),
  );
  fc.assert(
    fc.property(fc.array(ratio, { minLength: 1, maxLength: 200, size: "max" }), (logRatios) => {
      const { weights, paretoK, ess } = paretoSmooth(logRatios);
      expectClose(
        weights.reduce((a, b) => a + b),
        1,
        1e-12,
      );
      expect([paretoK, ess].every(Number.isFinite)).toBe(true);
    }),
    { numRuns: 500 },
  );
});
