import type { SparsePattern } from "@anisofield/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { buildPattern, planElimination } from "../src";
import { eliminate } from "../src/elimination";
import { patternGraph } from "../src/graph";
import { nestedDissection } from "../src/ordering/dissection";
import { minimumDegree } from "../src/ordering/minimum-degree";
import { anyProblem, gridProblem, type Problem, scrambled, toDense } from "./fixtures";

const isPermutation = (order: Int32Array, size: number): boolean =>
  order.length === size && order.toSorted().every((value, i) => value === i);

const entriesOf = ({ pattern, options }: Problem): number => planElimination(pattern, options).entries;

/** Gaussian elimination on zeros and ones. */
function countsByElimination(pattern: SparsePattern, order: Int32Array): number[] {
  const joined = toDense(pattern, new Float64Array(pattern.rows.length).fill(1));
  return Array.from(order, (pivot, k) => {
    const clique = order.slice(k).filter((v) => joined[pivot][v] === 1);
    for (const a of clique) for (const b of clique) joined[a][b] = 1;
    return clique.length;
  });
}

test("column counts equal those of elimination on a dense table", () => {
  fc.assert(
    fc.property(anyProblem(60), ({ pattern, options }) => {
      const { order, counts } = planElimination(pattern, options);
      expect(isPermutation(order, pattern.size)).toBe(true);
      expect([...counts]).toEqual(countsByElimination(pattern, order));
    }),
  );
});

test("dissection orders every vertex once, on any graph and with any coordinates", () => {
  const scale = fc.constantFrom(undefined, 0, 1e-200, 1, 1e200, NaN, Infinity);
  const property = fc.property(anyProblem(600), scale, ({ pattern }, factor) => {
    const points = factor === undefined ? undefined : scrambled(2 * pattern.size).map((x) => x * factor);
    expect(isPermutation(nestedDissection(patternGraph(pattern), points), pattern.size)).toBe(true);
  });
  fc.assert(property, { numRuns: 40 });
});

test("a tree has no fill", () => {
  const choices = scrambled(3000);
  const pattern = buildPattern(3000, (add) => choices.forEach((u, v) => add(v, Math.floor(Math.abs(u) * v))));
  expect(planElimination(pattern).entries).toBe(pattern.rows.length);
});

const side = 70;
const plain = gridProblem(side, { rings: 2 });
const plainEntries = entriesOf(plain);

test("on a mesh, dissection takes fewer operations than minimum degree, and is chosen", () => {
  const { pattern, options } = gridProblem(127);
  const graph = patternGraph(pattern);
  const { entries, operations } = planElimination(pattern, options);
  expect(operations).toBeLessThan(eliminate(graph, minimumDegree(graph)).operations);
  // George's count for the dissection of a k × k grid of squares.
  expect(entries).toBeLessThan((31 / 4) * 127 ** 2 * Math.log2(127));
});

test.each<[string, Problem]>([
  ["stretched askew", gridProblem(side, { rings: 2, place: (x, y) => [40 * x + 30 * y, 30 * x + 24 * y] })],
  ["graded", gridProblem(side, { rings: 2, place: (x, y) => [Math.exp(x / 15), Math.exp(y / 15)] })],
  ["tiny and far from the origin", gridProblem(side, { rings: 2, place: (x, y) => [1 + 1e-9 * x, 1 + 1e-9 * y] })],
  ["without coordinates", { ...plain, options: {} }],
])("the same mesh, %s, has at most 10%% more fill", (_, problem) => {
  expect(entriesOf(problem)).toBeLessThan(1.1 * plainEntries);
});

test("covariates add only their own rows, declared or not", () => {
  const { pattern, options } = gridProblem(side, { rings: 2, denseColumns: 2 });
  const expected = plainEntries + 2 * side * side + 3;
  expect(entriesOf({ pattern, options })).toBe(expected);
  expect(entriesOf({ pattern, options: {} })).toBeLessThan(1.1 * expected);
});

test("a coarse mesh adds less fill than if its vertices were covariates", () => {
  const added = entriesOf(gridProblem(side, { rings: 2, coarseStep: 10 })) - plainEntries;
  expect(added).toBeLessThan((49 * side * side) / 2);
});
