import assert from "node:assert/strict";
import { buildPattern, entryIndex, jsSolver } from "@anisofield/sparse";

// The second difference of n unknowns has determinant n + 1, and takes all ones to (1, 0, …, 0, 1).
const n = 50;
const pattern = buildPattern(n, (add) => {
  for (let i = 1; i < n; i++) add(i - 1, i);
});
const values = new Float64Array(pattern.rows.length).fill(-1);
for (let i = 0; i < n; i++) values[entryIndex(pattern, i, i)] = 2;

const factor = jsSolver.analyze(pattern);
assert.ok(factor.factorize(values).ok);
const x = new Float64Array(n).fill(1).fill(0, 1, n - 1);
factor.solve(x);
assert.ok(x.every((value) => Math.abs(value - 1) < 1e-10));
assert.ok(Math.abs(factor.logDeterminant() - Math.log(n + 1)) < 1e-10);
