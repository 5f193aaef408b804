import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose } from "#testing";
import { curvesOf, splineOf } from "../src/data/curves";

test("the splines through a natural spline's heights give it back, within the knots and beyond", () => {
  const gaps = fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 5, maxLength: 5 });
  fc.assert(
    fc.property(gaps, fc.nat(2), fc.integer({ min: -300, max: 1300 }), (steps, own, x) => {
      const knots = steps.map((_, k) => steps.slice(0, k + 1).reduce((sum, step) => sum + step));
      // The textbook basis: differences of truncated cubes.
      const cubes = (k: number, at: number) =>
        (Math.max(at - knots[k], 0) ** 3 - Math.max(at - knots[4], 0) ** 3) / (knots[4] - knots[k]);
      const natural = (at: number) => 7 - 30 * at + cubes(own, at) - cubes(3, at);
      expectClose(
        knots.reduce((sum, at, knot) => sum + natural(at) * splineOf({ knots, knot })(x), 0),
        natural(x),
        1e-9,
        1e4,
      );
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("knots are the quartiles, keep apart under ties, and get names that differ", () => {
  const of = (values: number[]) => curvesOf("d", Float64Array.from(values));
  expect(of([8, 7, 6, 5, 40, 3, 2, 1, 4]).map(({ name }) => name)).toEqual(["d at 1", "d at 3", "d at 7", "d at 40"]);
  expect(of([...Array(30).fill(0), 1, 2, 3, 4])[0].curve.knots).toEqual([0, 1, 2, 3, 4]);
  expect(of([1, 2, 3, 4, 5].map((k) => 2000 + k / 10))[1].name).toBe("d at 2000.2");
  expect(() => of([1, 2, 3, 4, 4, 4])).toThrow(/needs 5 different values, and "d" has 4/);
  expect(splineOf(of([1, 2, 3, 4, 5])[0].curve)(NaN)).toBeNaN();
});
