import { InputError, isInputError, option, say, type Mesh } from "@anisofield/core";
import { formatNumber } from "../format";
import type { FitContext } from "../context";

/** A fit to the fill of nested dissection on even meshes, 127 entries a vertex at 10⁵ and 176 at 10⁶, with padding. */
const factorBytes = (vertices: number, coefficients: number): number =>
  vertices * (9 * Math.max(14.7 * Math.log2(vertices) - 117, 30) + 24 * coefficients + 300);

/** About the most vertices whose factor the solver can hold. The solver measures exactly, but only after long work. */
export function vertexCapacity({ registry, options, problem }: FitContext): number {
  const { maxBytes = Infinity } = registry.get("solver", options.solver);
  let vertices = 1e8;
  while (factorBytes(vertices, problem.design.columns.length) > maxBytes && vertices > 100) vertices *= 0.98;
  return Number(vertices.toPrecision(2));
}

function refuse(capacity: number): never {
  throw new InputError({
    code: "too-large",
    problem: `The mesh is too large for the solver's memory: about ${formatNumber(capacity)} vertices would fit.`,
    remedy: say`Raise ${option("maxEdge")} (twice the edge takes a quarter of the vertices), or give a smaller ${option("mesh")}.`,
  });
}

export function requireCapacity(context: FitContext, mesh: Mesh): void {
  const capacity = vertexCapacity(context);
  if (mesh.vertices.length / 2 > capacity) refuse(capacity);
}

/** Builds under the user's limit on vertices or the solver's, whichever is lower. */
export function buildWithinCapacity(context: FitContext, build: (maxVertices: number) => Mesh): Mesh {
  const capacity = vertexCapacity(context);
  const { maxVertices = 4_000_000 } = context.options;
  try {
    return build(Math.min(maxVertices, capacity));
  } catch (error) {
    if (isInputError(error) && error.code === "too-large" && capacity < maxVertices) refuse(capacity);
    throw error;
  }
}
