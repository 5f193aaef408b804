import type { SolverPlugin } from "@anisofield/core";
import { blockRows, checkedCholesky, planElimination, requireMemory } from "@anisofield/sparse";
import { SupernodalFactor } from "./factor";
import { planLayout, writeLayout } from "./layout";
import { createAllocator } from "./memory";
import { amalgamate } from "./supernodes";

/** Past this, even the lists of rows are too large to be worth building for an exact measure. */
const HOPELESS_ENTRIES = 2 ** 31;

const allocate = createAllocator();

export const wasmSolver: SolverPlugin = {
  kind: "solver",
  name: "wasm",
  apiVersion: 1,
  description: "Supernodal sparse Cholesky with WebAssembly SIMD kernels",
  analyze(pattern, options) {
    const elimination = planElimination(pattern, options);
    if (elimination.entries > HOPELESS_ENTRIES)
      requireMemory(elimination, 10 * elimination.entries + 16 * pattern.rows.length);
    const { order, firsts } = amalgamate(elimination);
    const structure = { order, firsts, ...blockRows(elimination.graph, order, firsts) };
    const layout = planLayout(pattern, structure);
    requireMemory(elimination, layout.bytes);
    const region = allocate(layout.bytes);
    writeLayout(pattern, structure, layout, region);
    return checkedCholesky(pattern, elimination, new SupernodalFactor(pattern, order, layout, region));
  },
};
