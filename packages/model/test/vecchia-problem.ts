import { createRandom } from "@anisofield/core";
import { exactField } from "@anisofield/matern";
import { wasmSolver } from "@anisofield/solver-wasm";
import exponentialField from "../../../examples/field-exponential/index.js";
import type { ModelSettings } from "../src";

const matern = () => exactField.create({ solver: wasmSolver });
const exponential = () => exponentialField.create({ solver: wasmSolver });

export const THETA = [2, 0.4, -0.3, 0.2, -1];

export const CASES = [
  { name: "a Matérn field", fields: [matern()], theta: THETA },
  { name: "a plugin's kernel", fields: [exponential()], theta: [-1.5, 0.1, -1.2] },
  { name: "two scales", fields: [matern(), exponential()], theta: [3, 0.4, -0.3, -0.5, -0.4, 0.2, -1.3] },
];

/** Weighted rows with a covariate. Every seventh repeats an earlier point. */
export function problem(count: number, seed = "vecchia"): ModelSettings {
  const random = createRandom(seed);
  const points = new Float64Array(2 * count).map(() => random.uniform());
  for (let i = 6; i < count; i += 7) points.copyWithin(2 * i, 2 * (i % 5), 2 * (i % 5) + 2);
  const design = new Float64Array(2 * count).map((_, k) => (k % 2 ? random.normal() : 1));
  const values = new Float64Array(count).map(
    (_, i) => 3 + Math.sin(7 * points[2 * i]) + 0.5 * design[2 * i + 1] + 0.4 * random.normal(),
  );
  const weights = values.map(() => 0.5 + random.uniform());
  return { points, values, design, weights, solver: wasmSolver, coefficientPrecision: 0.1, fields: [matern()] };
}
