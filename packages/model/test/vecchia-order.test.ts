import { whiten } from "@anisofield/anisotropy";
import { createRandom } from "@anisofield/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createBatcher } from "../src/vecchia/batches";
import { distinctPoints } from "../src/vecchia/places";
import { createSequence } from "../src/vecchia/sequence";
import { planeOf } from "../src/vecchia/tree";

const SETTINGS = { seed: 13, numRuns: 25 };

const layouts = fc
  .tuple(fc.constantFrom("scatter", "lattice", "line", "clusters"), fc.integer({ min: 1, max: 600 }), fc.nat())
  .map(([kind, count, seed]) => {
    const random = createRandom(seed);
    const make = {
      scatter: () => [random.uniform(), random.uniform()],
      lattice: (i: number) => [i % 17, Math.floor(i / 17)],
      line: () => [random.uniform(), 2],
      clusters: (i: number) => [(i % 3) + 1e-4 * random.normal(), (i % 2) + 1e-4 * random.normal()],
    }[kind];
    return Float64Array.from(Array.from({ length: count }, (_, i) => make(i)).flat());
  });

/** Each point's rank and neighbours. */
function graphOf(points: Float64Array, neighbours: number, v?: [number, number]) {
  const { size, chunks, ranks, members } = createSequence(planeOf(points, v)(points), neighbours);
  const lists: number[][] = [];
  for (let chunk = 0; chunk < chunks; chunk++) {
    for (let first = 0, all = members(chunk); first < all.length; first += size) {
      expect(lists[all[first + size - 1]]).toBeUndefined();
      lists[all[first + size - 1]] = [...all.subarray(first, first + size - 1)].filter((id) => id >= 0);
    }
  }
  return { ranks: [...ranks], lists };
}

test("each point is the farthest from those before it, and its neighbours are the nearest of those", () => {
  fc.assert(
    fc.property(layouts, fc.integer({ min: 1, max: 40 }), (points, neighbours) => {
      const { ranks, lists } = graphOf(points, neighbours, [0.7, -0.4]);
      const at = whiten(points, [0.7, -0.4]);
      const distance = (a: number, b: number): number =>
        Math.hypot(at[2 * a] - at[2 * b], at[2 * a + 1] - at[2 * b + 1]);
      const order = ranks.map((_, rank) => ranks.indexOf(rank));
      let gaps = ranks.map(() => Infinity);
      order.forEach((i, rank) => {
        expect(gaps[i]).toBeGreaterThanOrEqual(Math.max(...gaps) * (1 - 1e-6));
        gaps = gaps.map((gap, j) => Math.min(gap, distance(i, j)));
        const nearest = Float64Array.from(order.slice(0, rank), (j) => distance(i, j)).sort();
        expect(new Set(lists[i]).size).toBe(Math.min(rank, neighbours));
        expect(lists[i].every((j, k) => ranks[j] < rank && Math.abs(distance(i, j) / nearest[k] - 1) < 1e-6)).toBe(
          true,
        );
      });
    }),
    SETTINGS,
  );
});

test("turning, shifting and rescaling change neither the order nor the neighbours", () => {
  fc.assert(
    fc.property(
      layouts,
      fc.integer({ min: 0, max: 359 }),
      fc.integer({ min: -6, max: 6 }),
      (points, degrees, power) => {
        const [c, s] = [Math.cos, Math.sin].map((f) => 10 ** power * f((degrees * Math.PI) / 180));
        const moved = points.map((value, e) => c * value + (e % 2 ? s * points[e - 1] : -s * points[e + 1]) + 3 * c);
        expect(graphOf(moved, 8)).toEqual(graphOf(points, 8));
      },
    ),
    SETTINGS,
  );
});

test("batches list each pair once, and their entries lead back to the blocks", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 90 }), fc.integer({ min: 1, max: 3000 }), fc.nat(), (size, count, seed) => {
      const random = createRandom(seed);
      const all = Int32Array.from({ length: 40 * size }, () => Math.floor(random.uniform() * count));
      const batches = createBatcher(new Float64Array(2 * count), size)(all);
      expect(batches.flatMap(({ members }) => [...members])).toEqual([...all]);
      for (const { members, entries, pairs, ids } of batches) {
        const key = (a: number, b: number): number => Math.min(a, b) * count + Math.max(a, b);
        const listed = Array.from({ length: pairs.length / 2 }, (_, e) =>
          key(ids[pairs[2 * e]], ids[pairs[2 * e + 1]]),
        );
        expect(new Set(listed.slice(2)).size).toBe(listed.length - 2);
        let e = 0;
        const agrees = (id: number, i: number): boolean =>
          members.subarray(i - (i % size), i + 1).every((other) => listed[entries[e++]] === key(id, other));
        expect(members.every(agrees)).toBe(true);
      }
    }),
    SETTINGS,
  );
});

test("equal points share a place, in the order in which they occur", () => {
  const { points, placeOf } = distinctPoints(Float64Array.of(2, 1, 0, 5, 2, 1, -0, 5, 2, 0));
  expect([[...placeOf], points.length]).toEqual([[0, 1, 0, 1, 2], 6]);
});
