import { describe, expect, test } from "vitest";
import { gaussianLikelihood } from "../src";
import { logNormalCdf } from "../src/log-normal-cdf";

const near = (found: number, wanted: number, tolerance: number) =>
  expect(Math.abs(found - wanted)).toBeLessThanOrEqual(tolerance * Math.abs(wanted));

function terms(of: (x: number, derivatives: Float64Array) => number, x: number): number[] {
  const derivatives = new Float64Array(3);
  return [of(x, derivatives), ...derivatives];
}

describe("log Φ", () => {
  test.each([-1e3, -40, -8, -4, -3.9, -1, 0, 2, 9, 30])("has derivatives that equal differences at %d", (z) => {
    const step = z < -1 ? -1e-4 * z : 1e-5;
    const [below, at, above] = [-step, 0, step].map((move) => terms(logNormalCdf, z + move));
    for (const k of [0, 1, 2]) near(at[k + 1], (above[k] - below[k]) / (2 * step), 1e-5);
  });

  test.each([1e4, 1e9])("follows its asymptotic series at −%d", (x) => {
    const wanted = [
      -(x * x) / 2 - Math.log(x * Math.sqrt(2 * Math.PI)),
      x + 1 / x,
      -1 + x ** -2,
      2 / x ** 3 - 24 / x ** 5,
    ];
    terms(logNormalCdf, -x).forEach((found, k) => near(found, wanted[k], 1e-12));
  });
});

test.each([-1, 1])("a limit on side %d has the mass beyond it, with noise and error", (censored) => {
  const row = gaussianLikelihood.create({}).at([Math.log(0.3)]).given!({ error: 0.4, censored });
  const below = row.cdf(1.2, 0.5);
  const [before, at, after] = [-1e-5, 0, 1e-5].map((move) => terms(row.logDensity(1.2), 0.5 + move));
  near(row.variance(0), 0.25, 1e-14);
  near(Math.exp(at[0]), censored < 0 ? below : 1 - below, 1e-13);
  for (const k of [0, 1, 2]) near(at[k + 1], (after[k] - before[k]) / 2e-5, 1e-7);
});
