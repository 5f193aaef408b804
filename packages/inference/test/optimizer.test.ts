import { createRandom, InputError } from "@anisofield/core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expectClose } from "#testing";
import { curvature, findMode, laplaceEngine } from "../src";
import { boxStep } from "../src/box-step";
import { logGammas, logGammaSlopes, targetOf, type Point } from "./targets";

describe.each([
  { kind: "with a gradient", exact: true },
  { kind: "from values alone", exact: false },
])("$kind", ({ exact }) => {
  const make: typeof targetOf = (start, logDensity, options) =>
    targetOf(start, logDensity, { ...options, slope: exact ? options?.slope : undefined });
  const shapes = [1, 5, 400, 40_000, 40_000];
  const sharp = (start: Point, noise: (point: Point) => number = () => 0) =>
    make(start, (point) => logGammas(shapes)(point) - 1e5 + noise(point), { slope: logGammaSlopes(shapes) });

  test("it follows Rosenbrock's valley to its end", async () => {
    const target = make([-1.2, 1], ([x, y]) => -100 * (y - x * x) ** 2 - (1 - x) ** 2, {
      slope: ([x, y]) => [400 * x * (y - x * x) + 2 * (1 - x), -200 * (y - x * x)],
    });
    const { point, converged } = await findMode(target);
    expect(converged).toBe(true);
    expectClose(point, [1, 1], 0.01);
    expect((await findMode(target, { maxIterations: 2 })).converged).toBe(false);
  });

  test("it finds the mode when SDs run from 0.005 to 1, from any start", async () => {
    const start = fc.array(fc.double({ min: -3, max: 3, noNaN: true }), { minLength: 5, maxLength: 5 });
    await fc.assert(
      fc.asyncProperty(start, async (from) => {
        const target = sharp(from);
        const { value, converged } = await findMode(target);
        expect(converged).toBe(true);
        expect(-1e5 - value).toBeLessThan(1e-4);
        expect(target.calls.values + target.calls.gradients).toBeLessThan(exact ? 50 : 600);
      }),
      { numRuns: 30 },
    );
  });

  test("rounding noise of 1e-5 spoils neither the mode nor the curvature", async () => {
    const target = sharp([1, -1, 1, -1, 1], (point) => 2e-5 * (createRandom(point.join()).uniform() - 0.5));
    const { point, converged } = await findMode(target);
    expect(converged).toBe(true);
    expect(logGammas(shapes)(point)).toBeGreaterThan(-1e-4);
    const { covariance, flat } = await curvature(target, point);
    expect(flat).toEqual([]);
    const standardized = covariance.flatMap((row, i) => row.map((x, j) => x * Math.sqrt(shapes[i] * shapes[j])));
    expectClose(
      standardized,
      shapes.flatMap((_, i) => shapes.map((_, j) => Number(i === j))),
      0.03,
      1,
    );
  });

  test("an engine that starts at the mode pays for one Hessian", async () => {
    const target = sharp([0, 0, 0, 0, 0]);
    await laplaceEngine.run(target, { random: createRandom(1), draws: 1 });
    expect(target.calls.values + target.calls.gradients).toBeLessThanOrEqual(exact ? 6 : 50);
  });

  test.each([0, 1])("a mode on edge %i of the box is found, with the curvature there", async (side) => {
    // The free mode is at (±2, ±2); with x held at ±1, y is best at ±2.5.
    const sign = 2 * side - 1;
    const slope = ([x, y]: Point) => [6 * sign - 2 * x - y, 6 * sign - x - 2 * y];
    const support = { lower: [-1, -Infinity], upper: [1, Infinity] };
    const target = make([0, 0], ([x, y]) => 6 * sign * (x + y) - x * x - x * y - y * y, { slope, support });
    const { point, converged } = await findMode(target);
    expect(converged).toBe(true);
    expectClose(point, [sign, 2.5 * sign], 1e-3);
    expectClose((await curvature(target, point)).covariance.flat(), [2 / 3, -1 / 3, -1 / 3, 2 / 3], 1e-4);
  });

  test.each([1, 30, 1000])("a density that falls to zero like x^0.1 peaks at 0.1/%d", async (rate) => {
    for (const start of [0, 1e-5, 3]) {
      const target = make([start, 1], ([x, y]) => 0.1 * Math.log(x) - rate * x - y * y, {
        slope: ([x, y]) => [0.1 / x - rate, -2 * y],
        support: { lower: [0, -5], upper: [5, 5] },
      });
      const { point, converged } = await findMode(target);
      expect(converged).toBe(true);
      expectClose(point[0], 0.1 / rate, 0.03);
      expectClose((await curvature(target, point)).covariance[0][0], 0.1 / rate ** 2, 0.1);
    }
  });

  test("it steps away from places that cannot be evaluated", async () => {
    const logDensity = (point: Point) =>
      point[0] > 0.05 ? -Infinity : point[1] > 0.05 ? NaN : logGammas([3, 3])(point);
    for (const start of [
      [-4, -6],
      [0.5, 0.5],
    ]) {
      const { point, converged } = await findMode(make(start, logDensity, { slope: logGammaSlopes([3, 3]) }));
      expect(converged).toBe(true);
      expectClose(point, [0, 0], 0.01, 1);
    }
  });

  test("against a wall it climbs in the other coordinates, and does not claim a mode", async () => {
    const target = make([-2, 9], ([x, y]) => (x > 0 ? -Infinity : 3 * x - y * y), { slope: ([, y]) => [3, -2 * y] });
    const { point, converged } = await findMode(target);
    expectClose(point, [0, 0], 0.01, 1);
    expect(converged).toBe(false);
  });

  test("flat and convex directions are named, and get a finite variance", async () => {
    const target = make([0, 0, 0], ([x, , z]) => z * z - 2 * x * x, {
      slope: ([x, , z]) => [-4 * x, 0, 2 * z],
      support: { lower: [-9, -3, -Infinity], upper: [9, 3, Infinity] },
    });
    const { covariance, flat } = await curvature(target, [0, 0, 0]);
    expect(flat).toEqual(["x1", "x2"]);
    expectClose(
      covariance.map((row, i) => row[i]),
      [1 / 4, 6 ** 2 / 12, 9],
      1e-6,
    );
  });

  test("a density that rises for ever is not converged", async () => {
    const { value, converged } = await findMode(make([0], ([x]) => x, { slope: () => [1] }));
    expect(converged).toBe(false);
    expect(Number.isFinite(value)).toBe(true);
  });

  test("a target that can be evaluated nowhere is refused", async () => {
    await expect(findMode(make([0], () => -Infinity, { slope: () => [0] }))).rejects.toThrow(InputError);
  });
});

test("a step in a box meets the Karush–Kuhn–Tucker conditions", () => {
  fc.assert(
    fc.property(fc.integer(), fc.integer({ min: 1, max: 8 }), (seed, size) => {
      const random = createRandom(seed);
      const vector = () => Array.from({ length: size }, () => random.normal());
      const root = vector().map(vector);
      const precision = root.map((a, i) =>
        root.map((b, j) => a.reduce((sum, x, k) => sum + x * b[k], i === j ? 0.01 : 0)),
      );
      const [gradient, lower, upper] = [vector(), vector().map((x) => Math.min(0, x)), vector().map(Math.abs)];
      const { step } = boxStep(gradient, precision, lower, upper);
      const slopes = precision.map((row, i) => row.reduce((sum, x, j) => sum - x * step[j], gradient[i]));
      expectClose(
        step.map((x, i) => Math.min(upper[i], Math.max(lower[i], x + slopes[i]))),
        step,
        1e-9,
        1,
      );
    }),
  );
});
