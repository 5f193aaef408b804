import { createRandom } from "@anisofield/core";
import jStat from "jstat";
import { expect, test } from "vitest";
import { expectClose } from "#testing";
import { adaptiveEngine, findMode, weightedQuantiles } from "../src";

/** The logs of independent gamma variables, which are skewed, sheared into one another. */
function logGammas(shapes: number[]) {
  let evaluations = 0;
  const unshear = (point: readonly number[]) => point.map((x, k) => x - (k > 0 ? 0.5 * point[0] : 0));
  const density = (point) => unshear(point).reduce((sum, x, k) => sum + shapes[k] * (x - Math.exp(x)), 0);
  const logDensity = async (points) => ((evaluations += points.length), points.map(density));
  return {
    target: { names: shapes.map(String), start: shapes.map(() => 0.1), logDensity },
    unshear,
    spent: () => evaluations,
  };
}

test("a nearly Gaussian posterior gets its quantiles and its evidence from a few hundred evaluations", async () => {
  const shapes = [15, 60, 100, 200, 400];
  const { target, unshear, spent } = logGammas(shapes);
  const { draws, weights, logEvidence } = await adaptiveEngine.run(target, { random: createRandom(1) });
  expect(spent()).toBeLessThan(600);
  shapes.forEach((shape, k) => {
    const found = weightedQuantiles(
      draws.map((draw) => unshear(draw)[k]),
      weights,
      [0.025, 0.5, 0.975],
    );
    const errors = [0.025, 0.5, 0.975].map(
      (p, q) => (found[q] - Math.log(jStat.gamma.inv(p, shape, 1 / shape))) * Math.sqrt(shape),
    );
    // In SDs: one and a half standard errors of an interval's end from 1,000 exact draws.
    expectClose(errors, [0, 0, 0], 0.125, 1);
  });
  expectClose(
    logEvidence! - shapes.reduce((sum, shape) => sum + jStat.gammaln(shape) - shape * Math.log(shape), 0),
    0,
    0.04,
    1,
  );
});

test.each([
  ["a wide posterior", logGammas([2, 3, 4]).target.logDensity],
  [
    "a narrow one that no polynomial fits",
    async (points) =>
      points.map(
        (point) =>
          point.reduce((sum, x) => sum - 50 * x * x, 0) -
          0.8 * Math.sin(40 * point[0]) ** 2 * Math.sin(40 * point[1]) ** 2,
      ),
  ],
])("%s is sampled in full", async (_, density) => {
  let evaluations = 0;
  const logDensity = (points) => ((evaluations += points.length), density(points));
  const { draws } = await adaptiveEngine.run(
    { names: ["a", "b", "c"], start: [0, 0, 0], logDensity },
    { random: createRandom(1) },
  );
  expect(draws.length).toBeGreaterThan(1000);
  expect(evaluations).toBeGreaterThan(draws.length);
});

test("with a rough information, a climb takes a few gradients and no differences", async () => {
  const shapes = [50, 200, 800, 3000];
  const asked: number[] = [];
  const gradient = async (points) => {
    asked.push(points.length);
    return points.map((point) => ({
      value: point.reduce((sum, x, k) => sum + shapes[k] * (x - Math.exp(x)), 0),
      gradient: point.map((x, k) => shapes[k] * (1 - Math.exp(x))),
      information: point.map((x, k) =>
        point.map((_, j) => (j === k ? (k % 2 ? 1.2 : 0.85) * shapes[k] * Math.exp(x) : 0)),
      ),
    }));
  };
  const { point, converged } = await findMode({
    names: shapes.map(String),
    start: [1, -1, 0.5, -0.5],
    logDensity: () => expect.fail(),
    gradient,
  });
  expect(converged).toBe(true);
  expectClose(point, [0, 0, 0, 0], 1e-3, 1);
  expect(Math.max(...asked)).toBe(1);
  expect(asked.length).toBeLessThan(12);
});
