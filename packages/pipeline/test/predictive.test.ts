import { createRegistry } from "@anisofield/core";
import { normalCdf } from "@anisofield/scoring";
import { defaultPlugins } from "anisofield";
import { describe, expect, test } from "vitest";
import { createPredictive } from "../src/predictive/create";
import { createLikelihood } from "../src/spec/model";

const registry = createRegistry(defaultPlugins);
const NOISE = { quantity: { name: "noise", unit: "value", parameter: "logNoise", scale: "exp" }, place: 0 } as const;
const range = (count: number) => Array.from({ length: count }, (_, k) => k);
const total = (values: number[]) => values.reduce((a, b) => a + b, 0);
const near = (actual: number, expected: number, tolerance: number) =>
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);

/** The midpoint rule over N(mean, sd²). */
function average(of: (eta: number) => number, mean: number, sd: number, steps = 400, reach = 10) {
  let sum = 0;
  for (let k = 0; k < steps; k++) {
    const z = reach * ((2 * k + 1) / steps - 1);
    sum += Math.exp((-z * z) / 2) * of(mean + sd * z);
  }
  return (sum * 2 * reach) / steps / Math.sqrt(2 * Math.PI);
}

function setUp(name: string, thetas: number[][], row: Record<string, number> = {}, rowTerms = []) {
  const likelihood = createLikelihood(registry, { name });
  const weights = thetas.map(() => 1 / thetas.length);
  const columns = Object.fromEntries(Object.entries(row).map(([key, cell]) => [key, Float64Array.of(cell)]));
  const predictive = createPredictive({ likelihood, transform: "none", rowTerms, offset: 0, columns }, thetas, weights);
  const measurements = thetas.map((theta) => likelihood.at(theta)).map((each) => each.given?.(row) ?? each);
  return { predictive, weights, measurements };
}

describe("against brute-force quadrature", () => {
  // The likelihood, its parameters and columns, η's mean and SD, and the observation.
  test.each([
    ["binomial", [], {}, -1, 3, 1],
    ["binomial", [], { trials: 80 }, -2.5, 0.9, 0],
    ["binomial", [], { trials: 200 }, 4, 0.6, 190],
    ["poisson", [], {}, -4, 0.5, 2],
    ["poisson", [], {}, 0.5, 1.2, 0],
    ["poisson", [], {}, 3, 0.002, 31],
    ["poisson", [], {}, 4.5, 0.4, 40],
    ["negative-binomial", [-0.5], {}, 1, 0.7, 25],
    ["gamma", [-1], {}, -3, 0.5, 0.002],
    ["gamma", [5], {}, 8, 0.8, 9000],
    ["tweedie", [2.5, 0.3], {}, 2, 1, 0],
    ["tweedie", [2.5, 0.3], {}, -2, 0.6, 40],
    ["tweedie", [0, 0], {}, 4, 0.3, 70],
  ])("%s %j %j at N(%d, %d²) and %d", (name, theta, row, mean, sd, observed) => {
    const { predictive, measurements } = setUp(name, [theta], row);
    const [own] = measurements;
    const forecast = predictive.forecast(0, { weights: [1], means: [mean], sds: [sd] });
    const whole = !["gamma", "tweedie"].includes(name);
    const cdf = (value: number) => average((eta) => own.cdf(value, eta), mean, sd, name === "tweedie" ? 40 : 200, 7);
    const { from, to, crps, log } = forecast.judge(observed);
    const density = own.logDensity(observed);
    near(log, -Math.log(average((eta) => Math.exp(density(eta)), mean, sd, 4000)), 1e-5);
    near(to, cdf(observed), 1e-4);
    near(from, whole ? cdf(observed - 1) : observed === 0 ? 0 : cdf(observed), 1e-4);

    const first = average(own.mean, mean, sd);
    const variance = average((eta) => own.variance(eta) + (own.mean(eta) - first) ** 2, mean, sd);
    near(forecast.moments().mean, first, 1e-5 * first);
    near(forecast.moments().variance, variance, 1e-4 * variance);
    for (const probability of [0.025, 0.975]) {
      const quantile = forecast.quantile(probability);
      if (whole || quantile === 0) {
        expect(cdf(quantile)).toBeGreaterThanOrEqual(probability);
        expect(cdf(quantile - 1)).toBeLessThan(probability);
      } else near(cdf(quantile), probability, 1e-4);
    }

    const top = Math.max(forecast.quantile(1 - 1e-4), observed);
    // Steps that are even in the fourth root reach both a peak near zero and a long tail.
    const part = (low: number, high: number, target: number) => {
      const at = (k: number) => (low ** 0.25 + ((high ** 0.25 - low ** 0.25) * k) / 150) ** 4;
      return total(range(150).map((k) => (cdf(at(k + 0.5)) - target) ** 2 * (at(k + 1) - at(k))));
    };
    const exact = whole
      ? total(range(top + 1).map((k) => (cdf(k) - Number(k >= observed)) ** 2))
      : part(0, observed, 0) + part(observed, top, 1);
    near(crps, exact, 3e-3 * exact);
  });

  test("a count in the millions, whose likelihood is a spike, is nearly lognormal", () => {
    const [mean, sd, observed] = [15, 0.5, 5e6];
    const forecast = setUp("poisson", [[]]).predictive.forecast(0, { weights: [1], means: [mean], sds: [sd] });
    const z = (Math.log(observed) - mean) / sd;
    const { to, log, crps } = forecast.judge(observed);
    near(to, normalCdf(z), 1e-5);
    near(log, (z * z) / 2 + Math.log(observed * sd * Math.sqrt(2 * Math.PI)), 1e-5);
    near(Math.log(forecast.quantile(0.975)), mean + 1.959964 * sd, 1e-4);
    // Baran and Lerch (2015).
    const spread = 2 * Math.exp(mean + (sd * sd) / 2) * (normalCdf(z - sd) + normalCdf(sd / Math.SQRT2) - 1);
    near(crps / (observed * (2 * normalCdf(z) - 1) - spread), 1, 2e-3);
  });

  test("pooling many unlike draws moves a probability little", () => {
    const wave = (s: number, rate: number) => Math.sin(rate * s);
    const thetas = range(60).map((s) => [1 + wave(s, 1)]);
    const { predictive, weights, measurements } = setUp("negative-binomial", thetas);
    const means = range(60).map((s) => 3 + 0.3 * wave(s, 2.3));
    const sds = range(60).map((s) => 0.6 * Math.exp(0.3 * wave(s, 1) + 0.2 * wave(s, 3.7)));
    const forecast = predictive.forecast(0, { weights, means, sds });
    const mixed = (of) => total(measurements.map((own, s) => weights[s] * average(of(own), means[s], sds[s], 60, 7)));
    for (const value of [0, 3, 20, 60, 150]) {
      const { to, log } = forecast.judge(value);
      near(
        to,
        mixed((own) => (eta) => own.cdf(value, eta)),
        1e-3,
      );
      near(log, -Math.log(mixed((own) => (eta) => Math.exp(own.logDensity(value)(eta)))), 1e-3);
    }
    const second = mixed((own) => (eta) => own.variance(eta) + own.mean(eta) ** 2);
    near(forecast.moments().variance / (second - mixed((own) => own.mean) ** 2), 1, 0.02);
  });

  test.each(["poisson", "binomial"])("the expected value of %s averages over a row's own term", (name) => {
    const noises = [0.7, 1.4];
    const { predictive, weights, measurements } = setUp(
      name,
      noises.map((noise) => [Math.log(noise)]),
      {},
      [NOISE],
    );
    const surface = { weights, means: [-1, -1.4], sds: [0.8, 0.9] };
    const at = (s: number) => (eta: number) => average(measurements[s].mean, eta, noises[s], 80);
    const mixed = (of) =>
      total([0, 1].map((s) => average((eta) => of(at(s)(eta)), surface.means[s], surface.sds[s], 60) / 2));
    const { expected } = predictive;
    near(predictive.noise(1, 0, NaN), 1.4 ** 2, 1e-12);
    for (const eta of [-9, -0.3, 2]) near(expected.at(1, eta) / at(1)(eta), 1, 1e-4);
    const first = mixed((value) => value);
    near(expected.moments(surface).mean, first, 1e-5);
    near(
      expected.moments(surface).variance,
      mixed((value) => (value - first) ** 2),
      1e-5,
    );
    near(expected.exceedance(surface, expected.quantile(surface, 0.975)), 0.025, 1e-4);
    const alone = { ...surface, weights: [1, 0] };
    near(expected.exceedance(alone, at(0)(-0.2)), normalCdf(-1), 1e-4);
  });
});

test("a forecast does not depend on those before it", () => {
  const ask = ({ predictive }, mean: number, sd: number) => {
    const forecast = predictive.forecast(0, { weights: [1], means: [mean], sds: [sd] });
    return [forecast.judge(0), forecast.judge(7), forecast.quantile(0.975)];
  };
  const used = setUp("tweedie", [[1, 0]]);
  for (const sd of [4, 0.01, 0.3]) for (const mean of [-6, 5]) ask(used, mean, sd);
  for (const sd of [1, 0.3, 0.05]) expect(ask(used, 1, sd)).toEqual(ask(setUp("tweedie", [[1, 0]]), 1, sd));
});

test("a limit is scored by the probability beyond it", () => {
  const { predictive } = setUp("gaussian", [[Math.log(0.3)]], { censored: -1, error: 0.4 });
  near(predictive.omitted(0, 0), 0.25, 1e-12);
  const { from, to, log } = predictive.forecast(0, { weights: [1], means: [2], sds: [0.5] }).judge(1.5);
  expect(from).toBe(0);
  near(to, normalCdf(-1), 1e-12);
  near(log, -Math.log(normalCdf(-1)), 1e-12);
});
