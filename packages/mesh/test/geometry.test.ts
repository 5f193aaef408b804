import fc from "fast-check";
import { expect, test } from "vitest";
import { convexHull, createInsideTest, createNearest, diameter, extent } from "../src";
import { anyPairs, cross, flat, gap, type Pair, pairsOf, scatter, square } from "./helpers";

test("the hull turns left at each of its corners and has every point on its left", () => {
  fc.assert(
    fc.property(anyPairs(3, 40), (pairs) => {
      const hull = pairsOf(convexHull(flat(pairs)));
      hull.forEach((a, i) => {
        const b = hull[(i + 1) % hull.length];
        expect(pairs).toContainEqual(a);
        if (hull.length > 2) expect(cross(a, b, hull[(i + 2) % hull.length])).toBeGreaterThan(0);
        expect(Math.min(...pairs.map((point) => cross(a, b, point)))).toBeGreaterThan(-1e-15);
      });
    }),
  );
});

test("the hull of a line is its ends, and of one place that place", () => {
  expect(convexHull(Float64Array.of(1, 1, 0, 0, 3, 3, 2, 2))).toEqual(Float64Array.of(0, 0, 3, 3));
  expect(convexHull(Float64Array.of(1, 2, 1, 2, NaN, 0))).toEqual(Float64Array.of(1, 2));
});

test("the diameter is the largest distance among all pairs, also for points almost on a line", () => {
  fc.assert(
    fc.property(anyPairs(0, 40), fc.constantFrom(1, 1e-9, 0), (given, height) => {
      const pairs = given.map(([x, y]): Pair => [x, 0.3 * x + height * y]);
      const largest = Math.max(0, ...pairs.flatMap((a) => pairs.map((b) => gap(a, b))));
      expect(diameter(flat(pairs))).toBeCloseTo(largest, 14);
    }),
    { numRuns: 300 },
  );
});

test("the extent passes over NaN", () => {
  expect(extent(Float64Array.of(1, 5, NaN, NaN, -2, 7))).toEqual({ minX: -2, minY: 5, maxX: 1, maxY: 7 });
});

test("the nearest distance is the least of all distances, near and far, for scattered and collinear points", () => {
  fc.assert(
    fc.property(anyPairs(1, 200), fc.constantFrom(1, 0), fc.constantFrom(1, 1000), (given, height, reach) => {
      const pairs = given.map(([x, y]): Pair => [x, x + height * y]);
      const nearest = createNearest(flat(pairs));
      for (const query of scatter(10).map(([x, y]): Pair => [reach * x, reach * y]))
        expect(nearest(...query)).toBeCloseTo(Math.min(...pairs.map((pair) => gap(pair, query))), 10);
    }),
  );
});

test("a hole is outside, and an island in it or an overlap of two polygons inside", () => {
  const inside = createInsideTest([[square(0, 10), square(2, 8)], [square(4, 6)], [square(9, 12).reverse()]]);
  expect([1, 3, 5, 9.5, 11, 13, NaN].map((x) => inside(x, x))).toEqual([true, false, true, true, true, false, false]);
  expect(createInsideTest([])(0, 0)).toBe(false);
});

test("a point is inside a self-crossing ring when its winding number is odd", () => {
  fc.assert(
    fc.property(anyPairs(3, 30), (ring) => {
      const inside = createInsideTest([[ring]]);
      for (const point of scatter(20)) {
        const bearings = ring.map(([x, y]) => Math.atan2(y - point[1], x - point[0]) / (2 * Math.PI));
        const winding = bearings.reduce((sum, from, i) => sum + Math.round(from - bearings[(i + 1) % ring.length]), 0);
        expect(inside(...point)).toBe(winding % 2 !== 0);
      }
    }),
  );
});
