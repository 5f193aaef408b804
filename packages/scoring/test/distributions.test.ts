import { expectClose } from "#testing";
import { InputError } from "@anisofield/core";
import { expect, test } from "vitest";
import { ksBand, ksUniform, normalCdf, normalQuantile } from "../src";
import reference from "./fixtures/distributions.json";

test.each(reference.normal)("the normal CDF and quantile match mpmath at z = $z", ({ z, p }) => {
  // Rounding z/√2 alone moves the far tail by z² units in the last place.
  expectClose(normalCdf(z), p, 1e-15 * (1 + z * z));
  expectClose(normalQuantile(p), z, 1e-14);
});

// Above n = 140 SciPy's values are themselves approximations.
const tolerance = (n: number): number => (n <= 140 ? 1e-9 : 2e-4);

test.each(reference.kolmogorov)("the KS test matches SciPy at n = $n, D = $d", ({ n, d, p }) => {
  const values = Array.from({ length: n }, (_, i) => Math.max(0, (n - i) / n - d));
  for (const sample of [values, values.map((value) => 1 - value)]) {
    const result = ksUniform(sample);
    expectClose(result.statistic, d, 1e-13);
    expectClose(result.p, p, tolerance(n));
  }
});

test.each(reference.bands)("the KS band matches SciPy at n = $n", ({ n, level, d }) => {
  expectClose(ksBand(n, level), d, tolerance(n));
});

test("evenly spread values have p = 1", () => {
  expect(ksUniform([0.125, 0.375, 0.625, 0.875])).toEqual({ statistic: 0.125, p: 1 });
});

test("values that are no probabilities are refused", () => {
  for (const values of [[], [0.5, NaN, 0.1], [1.2], [-0.1]]) expect(() => ksUniform(values)).toThrow(InputError);
  expect(() => ksBand(10, 95)).toThrow(InputError);
});
