import { createRandom } from "@anisofield/core";
import { expect, test } from "vitest";
import { expectClose } from "#testing";
import { tweedieLikelihood } from "../src";
import { logGamma } from "../src/special";

const likelihood = tweedieLikelihood.create({});
const CASES = [
  [1, 1.5, 2],
  [15, 1.6, 40],
  [0.5, 1.05, 3],
  [2, 1.95, 0.1],
  [0.01, 1.3, 5000],
];
const at = (dispersion: number, power: number) =>
  likelihood.at([Math.log(dispersion), Math.log((power - 1) / (2 - power))]);

test.each(CASES)(
  "at dispersion %d, power %d and mean %d the density is a Poisson mixture of gammas",
  (phi, power, mean) => {
    const [rate, shape, scale] = [
      mean ** (2 - power) / (phi * (2 - power)),
      (2 - power) / (power - 1),
      phi * (power - 1) * mean ** (power - 1),
    ];
    const [measurement, eta] = [at(phi, power), Math.log(mean)];
    expectClose(measurement.logDensity(0)(eta), -rate, 1e-12);
    for (const share of [1e-4, 0.5, 0.999]) {
      const y = measurement.quantile(1 + Math.expm1(-rate) * (1 - share), eta);
      let sum = 0;
      for (let j = 1; j < 2 * rate + 200; j++) {
        const amount = j * shape * Math.log(y / scale) - y / scale - logGamma(j * shape);
        sum += Math.exp(j * Math.log(rate) - rate - logGamma(j + 1) + amount) / y;
      }
      expectClose(measurement.logDensity(y)(eta) - Math.log(sum), 0, 1e-8, 1);
    }
  },
);

test.each(CASES)(
  "at dispersion %d, power %d and mean %d the density has mass 1 and its moments",
  (phi, power, mean) => {
    const [measurement, eta] = [at(phi, power), Math.log(mean)];
    const variance = phi * mean ** power;
    const zero = Math.exp(measurement.logDensity(0)(eta));
    const [moments, step] = [[zero, 0, zero * mean ** 2], Math.min(Math.sqrt(variance) / mean / 4, 0.02)];
    const [low, high] = [zero + 1e-11, 1 - 1e-12].map((p) => Math.log(measurement.quantile(p, eta)));
    for (let t = low; t < high; t += step) {
      const y = Math.exp(t);
      const mass = Math.exp(measurement.logDensity(y)(eta)) * y * step;
      [1, y, (y - mean) ** 2].forEach((factor, k) => (moments[k] += mass * factor));
    }
    [1, mean, variance].forEach((wanted, k) => expectClose(moments[k] / wanted, 1, 1e-7));
  },
);

test("the prior integrates to one, and it and its sampler hold the stated tail", () => {
  const [block] = likelihood.describe().priors!;
  if (block.kind !== "own") return expect.fail("The prior is the likelihood's own.");
  const prior = block.create({ diameter: 1, residualSd: 1, mean: 40 });
  const edge = (logit: number) => Math.log(25) + Math.log(40) / (1 + Math.exp(logit));
  let [total, tail] = [0, 0];
  for (let logit = -12; logit < 12; logit += 0.25) {
    for (let beyond = -39.975; beyond < 8; beyond += 0.05) {
      const mass = Math.exp(prior.logDensity([edge(logit) + beyond, logit])) * 0.25 * 0.05;
      total += mass;
      if (beyond > 0) tail += mass;
    }
  }
  expectClose(total, 1, 1e-7);
  expectClose(tail, 0.05, 1e-4, 1);
  const random = createRandom(1);
  const draws = Array.from({ length: 10_000 }, () => prior.sample!(random));
  expectClose(draws.filter((draw) => draw[0] > edge(draw[1])).length / 1e4, 0.05, 0.01, 1);
  // Beta(2, 2) has 5/32 of its mass below a quarter.
  expectClose(draws.filter((draw) => draw[1] < -Math.log(3)).length / 1e4, 5 / 32, 0.015, 1);
});
