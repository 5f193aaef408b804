import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { expectClose } from "#testing";
import { buildPattern, densePattern, entryIndex, multiplySymmetric } from "../src";
import { anyProblem, scrambled, toDense } from "./fixtures";

test("a pattern holds the diagonal and each added pair once, in order, and nothing else can be looked up", () => {
  const size = 45;
  const pairs = fc.array(fc.tuple(fc.nat(size - 1), fc.nat(size - 1)), { maxLength: 3000, size: "max" });
  const property = fc.property(pairs, (added) => {
    const pattern = buildPattern(size, (add) => added.forEach(([i, j]) => add(i, j)));
    const keys = new Set(added.map(([i, j]) => Math.min(i, j) * size + Math.max(i, j)));
    for (let j = 0; j < size; j++) keys.add(j * size + j);
    const sorted = [...keys].sort((a, b) => a - b);
    expect([...pattern.rows]).toEqual(sorted.map((key) => key % size));
    expect(sorted.map((key) => entryIndex(pattern, key % size, Math.floor(key / size)))).toEqual([...sorted.keys()]);
    expect(sorted.map((key) => entryIndex(pattern, Math.floor(key / size), key % size))).toEqual([...sorted.keys()]);
    for (let i = 0; i < size; i++) if (!keys.has(i)) expect(() => entryIndex(pattern, i, 0)).toThrow(/outside/);
  });
  fc.assert(property, { numRuns: 15 });
});

test.each([-1, 3, 0.5, NaN])("index %d of a matrix of size 3 is refused", (index) => {
  expect(() => buildPattern(3, (add) => add(1, index))).toThrow(/outside/);
  expect(() => entryIndex(densePattern(3), index, 1)).toThrow(/outside/);
  expect(() => entryIndex(densePattern(3), 1, index)).toThrow(/outside/);
});

test("a visitor that adds other entries the second time is refused", () => {
  let visits = 0;
  expect(() => buildPattern(3, (add) => add(2, visits++))).toThrow(/different entries/);
});

test("the dense pattern is that of all pairs", () => {
  const all = buildPattern(7, (add) => {
    for (let i = 0; i < 49; i++) add(i % 7, Math.floor(i / 7));
  });
  expect(densePattern(7)).toEqual(all);
});

test("the symmetric product equals the dense one", () => {
  fc.assert(
    fc.property(anyProblem(30), ({ pattern }) => {
      const [values, x, out] = [scrambled(pattern.rows.length), scrambled(pattern.size, 1), scrambled(pattern.size, 2)];
      multiplySymmetric(pattern, values, x, out);
      const expected = new Matrix(toDense(pattern, values)).mmul(Matrix.columnVector([...x]));
      expectClose(out, expected.to1DArray(), 1e-13, 1);
    }),
  );
});

test("a product in place, or with arrays of another size, is an error", () => {
  const [pattern, values, x] = [densePattern(2), Float64Array.of(2, 1, 2), Float64Array.of(1, 2)];
  expect(() => multiplySymmetric(pattern, values, x, x)).toThrow("separate");
  expect(() => multiplySymmetric(pattern, Float64Array.of(2, 1, 1, 2), x, new Float64Array(2))).toThrow("3 values");
});
