import type { SolverPlugin } from "@anisofield/core";
import { densePattern } from "@anisofield/sparse";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose } from "#testing";
import { anyProblem, dominantValues, gridProblem, type Problem, scrambled } from "../../sparse/test/fixtures";
import { wasmSolver } from "../src";
import { createAllocator } from "../src/memory";
import { createSolver } from "../src/solver";

const LARGEST_MEMORY = 2 ** 32 - 2 ** 16;

function results(solver: SolverPlugin, { pattern, options }: Problem): unknown[] {
  const factor = solver.analyze(pattern, options);
  const vectors = scrambled(5 * pattern.size);
  factor.factorize(dominantValues(pattern));
  factor.solve(vectors);
  return [vectors, factor.logDeterminant(), factor.selectedInverse()];
}

// Pages that are never touched cost nothing.
test.each<[string, (bytes: number) => number]>([
  ["across 2 GB", (bytes) => 2 ** 31 - 64 * Math.floor(bytes / 100)],
  ["at the end of 4 GB", (bytes) => LARGEST_MEMORY - bytes],
])("a factor that lies %s gives the same bits", (_, base) => {
  const solver = createSolver((bytes) => ({ ...createAllocator()(LARGEST_MEMORY), base: base(bytes) }));
  const problem = gridProblem(30, { rings: 2, denseColumns: 2 });
  expect(results(solver, problem)).toEqual(results(wasmSolver, problem));
});

test("a factor neither writes outside its region nor depends on what lies there", () => {
  const region = createAllocator()(2 ** 20);
  const memory = new Uint8Array(region.buffer, 0, 2 ** 17);
  const base = 2 ** 12;
  let end = 0;
  const solver = createSolver((bytes) => {
    end = base + bytes;
    memory.fill(255).fill(0, base, end);
    return { ...region, base };
  });
  fc.assert(
    fc.property(anyProblem(60), (problem) => {
      expect(results(solver, problem)).toEqual(results(wasmSolver, problem));
      const margins = [memory.subarray(0, base), memory.subarray(end, end + base)];
      expect(margins.every((margin) => margin.length === base && margin.every((byte) => byte === 255))).toBe(true);
    }),
  );
});

test("twenty thousand small factors live side by side", () => {
  const pattern = densePattern(2);
  const factors = Array.from({ length: 20_000 }, () => wasmSolver.analyze(pattern, { denseColumns: 2 }));
  expect(factors.every((factor, k) => factor.factorize(Float64Array.of(k + 2, 1, 1)).ok)).toBe(true);
  const expected = factors.map((_, k) => Math.log(k + 1));
  expectClose(
    factors.map((factor) => factor.logDeterminant()),
    expected,
    1e-12,
    1,
  );
});
