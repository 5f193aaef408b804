import { API_VERSION, type SolverPlugin } from "@anisofield/core";
import { blockRows, checkedCholesky, planElimination, requireMemory } from "@anisofield/sparse";
import { SupernodalFactor } from "./factor";
import { planLayout, writeLayout } from "./layout";
import { createAllocator, type Region } from "./memory";
import { amalgamate } from "./supernodes";
import { createFastPaths } from "./vecchia";

/** Past this, even the lists of rows are too large to be worth building for an exact measure. */
const HOPELESS_ENTRIES = 2 ** 31;

export function createSolver(allocate: (bytes: number) => Region): SolverPlugin {
  return {
    kind: "solver",
    name: "wasm",
    apiVersion: API_VERSION,
    description: "Supernodal sparse Cholesky with WebAssembly SIMD kernels",
    maxBytes: 2 ** 32,
    analyze(pattern, options) {
      const elimination = planElimination(pattern, options);
      if (elimination.entries > HOPELESS_ENTRIES)
        requireMemory(elimination, 10 * elimination.entries + 16 * pattern.rows.length);
      const supernodes = amalgamate(elimination);
      const structure = { ...supernodes, ...blockRows(elimination.graph, supernodes.order, supernodes.firsts) };
      const layout = planLayout(pattern, structure);
      requireMemory(elimination, layout.bytes);
      const region = allocate(layout.bytes);
      writeLayout(pattern, structure, layout, region);
      return checkedCholesky(pattern, elimination, new SupernodalFactor(pattern, structure.columnOf, layout, region));
    },
    ...createFastPaths(allocate),
  };
}

export const wasmSolver: SolverPlugin = createSolver(createAllocator());
