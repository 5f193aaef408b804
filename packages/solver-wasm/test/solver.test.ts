import { densePattern } from "@anisofield/sparse";
import { expect, test } from "vitest";
import { expectClose } from "#testing";
import { testSolver } from "../../sparse/test/solver-suite";
import { wasmSolver } from "../src";

testSolver(wasmSolver);

test("twenty thousand small factors live side by side", () => {
  const pattern = densePattern(2);
  const factors = Array.from({ length: 20_000 }, () => wasmSolver.analyze(pattern, { denseColumns: 2 }));
  expect(factors.every((factor, k) => factor.factorize(Float64Array.of(k + 2, 1, 1)).ok)).toBe(true);
  factors.forEach((factor, k) => expectClose(factor.logDeterminant(), Math.log(k + 1), 1e-12, 1));
});
