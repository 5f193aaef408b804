import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import {
  binomialLikelihood,
  gammaLikelihood,
  negativeBinomialLikelihood,
  poissonLikelihood,
  tweedieLikelihood,
} from "../src";
import { betaTail, gammaTail } from "../src/incomplete";
import { invert } from "../src/invert";
import { logGamma } from "../src/special";

vi.mock("../src/invert", { spy: true });

const poisson = poissonLikelihood.create({}).at([]);
const binomial = (trials: number) => binomialLikelihood.create({}).at([]).given!({ trials });
const negative = (size: number) => negativeBinomialLikelihood.create({}).at([Math.log(size)]);
const gamma = (shape: number) => gammaLikelihood.create({}).at([Math.log(shape)]);
const tweedie = (dispersion: number, power: number) =>
  tweedieLikelihood.create({}).at([Math.log(dispersion), Math.log((power - 1) / (2 - power))]);
const near = (found: number, wanted: number, tolerance: number) =>
  expect(Math.abs(found - wanted), `${found} for ${wanted}`).toBeLessThanOrEqual(tolerance * Math.abs(wanted));

test("log Γ equals the log of factorials", () => {
  for (let n = 3, sum = Math.LN2; n < 60; sum += Math.log(n++)) near(logGamma(n), sum, 1e-12);
  near(logGamma(1e-12), -Math.log(1e-12), 1e-12);
});

test.each([1e-6, 0.5, 7, 299, 301, 1e6, 1e12])("the incomplete functions have their closed forms at %d", (a) => {
  for (const depth of [1e-3, 0.7, 2, 30, 300].filter((each) => each / a < 700)) {
    const logit = -depth / a - Math.log(-Math.expm1(-depth / a));
    near(betaTail(a, 1, logit), Math.exp(-depth), 1e-10);
    near(gammaTail(1, Math.log(depth), true), Math.exp(-depth), 1e-12);
  }
  near(betaTail(a, a, 0), 0.5, 1e-10);
  // Ramanujan's series at the mean, and the exponential integral E₁(1).
  if (a >= 1e6) near(gammaTail(a, 0), 0.5 + (1 / 3 + 1 / (540 * a)) / Math.sqrt(2 * Math.PI * a), 1e-10);
  if (a < 1e-3) near(gammaTail(a, -Math.log(a), true), a * 0.2193839344, 1e-5);
});

describe("a count's distribution function and density equal sums of the ratios of neighbouring masses", () => {
  const ofNegative = (size: number, mean: number) =>
    [
      `negative binomial ${size}, ${mean}`,
      negative(size),
      Math.log(mean),
      (k: number) => ((k + size) * mean) / ((k + 1) * (size + mean)),
    ] as const;
  test.each([
    ...[0.01, 3, 290, 320, 4e6].map(
      (mean) => [`Poisson ${mean}`, poisson, Math.log(mean), (k: number) => mean / (k + 1)] as const,
    ),
    ...[
      [12, 0.4],
      [700, 0],
      [3e6, -1],
      [5e9, -20],
    ].map(
      ([n, eta]) => [`binomial ${n}`, binomial(n), eta, (k: number) => ((n - k) * Math.exp(eta)) / (k + 1)] as const,
    ),
    ...[
      [1e-4, 0.05],
      [0.3, 40],
      [250, 3e4],
      [3e9, 6],
      [3e9, 2e6],
      [2e6, 1e6],
    ].map(([size, mean]) => ofNegative(size, mean)),
  ])("%s", (_, measurement, eta, ratio) => {
    const centre = Math.floor(measurement.mean(eta));
    const [lower, upper] = [[1], [1]];
    while (lower.length <= centre && lower.at(-1)! > 1e-200) lower.push(lower.at(-1)! / ratio(centre - lower.length));
    while (upper.at(-1)! > 1e-22) upper.push(upper.at(-1)! * ratio(centre + upper.length - 1));
    const [masses, first] = [[...lower.toReversed(), ...upper.slice(1)], centre - lower.length + 1];
    const total = masses.reduce((sum, mass) => sum + mass);
    let sum = 0;
    masses.forEach((mass, k) => {
      sum += mass;
      if (mass < 1e-150 || (k > 5 && k % Math.ceil(masses.length / 100) !== 0)) return;
      near(measurement.cdf(first + k, eta), sum / total, 1e-9);
      near(Math.exp(measurement.logDensity(first + k)(eta)), mass / total, 2e-8);
    });
  });
});

const logUniform = (low: number, high: number) =>
  fc.integer({ min: 0, max: 1e6 }).map((k) => low * (high / low) ** (k / 1e6));
const probabilities = logUniform(1e-12, 1e12).map((odds) => odds / (1 + odds));
const RUNS = { seed: 1, numRuns: 1500 };

test("a count's quantile is the least that reaches its probability", () => {
  const counts = fc.oneof(
    fc.constant(poisson),
    logUniform(1, 1e10).map(Math.round).map(binomial),
    logUniform(1e-4, 1e12).map(negative),
  );
  fc.assert(
    fc.property(counts, logUniform(1e-9, 1e9), probabilities, (measurement, mean, p) => {
      const cdf = (count: number) => measurement.cdf(count, Math.log(mean));
      const count = measurement.quantile(p, Math.log(mean));
      return Number.isInteger(count) && cdf(count) >= p && cdf(count - 1) < p + 1e-14;
    }),
    RUNS,
  );
});

test("an amount's quantile inverts its distribution function", () => {
  const amounts = fc.oneof(
    logUniform(1e-4, 1e10).map(gamma),
    fc.tuple(logUniform(1e-4, 1e3), logUniform(0.01, 100)).map(([phi, odds]) => tweedie(phi, 1 + odds / (1 + odds))),
  );
  fc.assert(
    fc.property(amounts, logUniform(1e-9, 1e9), probabilities, (measurement, mean, p) => {
      const cdf = (value: number) => measurement.cdf(value, Math.log(mean));
      const [value, slack] = [measurement.quantile(p, Math.log(mean)), 1e-7 * Math.min(p, 1 - p) + 1e-10 * p];
      return value < 1e-300 ? cdf(1e-300) >= p - slack : Math.abs(cdf(value) - p) <= slack;
    }),
    RUNS,
  );
});

test.each([
  ["Poisson", poisson, 3],
  ["binomial", binomial(1e6), 3],
  ["negative binomial", negative(0.7), 6],
  ["gamma", gamma(0.7), 6],
  ["Tweedie", tweedie(3, 1.5), 7],
])("a %s quantile takes few evaluations on average", (_, measurement, most) => {
  vi.mocked(invert).mockClear();
  for (let eta = -2; eta < 15; eta++) for (const p of [0.025, 0.3, 0.5, 0.8, 0.975]) measurement.quantile(p, eta);
  const searches = [...vi.mocked(invert).mock.calls];
  let evaluations = 0;
  for (const [cdf, p, outline] of searches) invert((value) => (evaluations++, cdf(value)), p, outline);
  expect(evaluations / searches.length).toBeLessThanOrEqual(most);
});

test("absurd means give ordered quantiles and probabilities, and no NaN", () => {
  for (const measurement of [poisson, binomial(9), negative(0.01), negative(1e15), gamma(2), tweedie(2, 1.4)]) {
    for (const eta of [-800, -300, -40, 40, 300, 800]) {
      const values = [0, 0.01, 0.5, 0.99, 1].map((p) => measurement.quantile(p, eta));
      const reached = [-1, 0, 1, 1e9, 1e200, Infinity].map((value) => measurement.cdf(value, eta));
      for (const list of [values, reached])
        expect(
          list.every((each, k) => each >= (list[k - 1] ?? 0) * (1 - 1e-9)),
          `${eta}: ${list}`,
        ).toBe(true);
    }
  }
});
