import { diffusionDerivatives, diffusionMatrix, type SymmetricMatrix2 } from "@anisofield/anisotropy";
import type { Cholesky, Mesh, SolverPlugin, SparsePattern } from "@anisofield/core";
import { lumpedMass, meshPattern, stiffness } from "../elements";

/** K = κ²C + G_H for constant κ and v, with its factor. */
export interface StationaryOperator {
  readonly pattern: SparsePattern;
  readonly mass: Float64Array;
  /** The stiffness for each entry of H: xx, xy and yy. */
  readonly parts: readonly Float64Array[];
  readonly values: Float64Array;
  readonly factor: Cholesky;
  /** Writes K at (log κ, v1, v2) to `values`, unless that is done already. */
  assemble(parameters: ArrayLike<number>): void;
  /** Assembles and factorizes at (log κ, v1, v2), unless that is done already. False where it cannot be. */
  update(parameters: ArrayLike<number>): boolean;
  /** K⁻¹ on the pattern. */
  inverse(): Float64Array;
  /** Σ_e weights_e ∂K_e by log κ, v1 and v2. */
  chain(weights: Float64Array): number[];
  /** ∂K by log κ, v1 or v2. */
  derivative(parameter: number): Float64Array;
}

export function createOperator(mesh: Mesh, solver: SolverPlugin): StationaryOperator {
  const pattern = meshPattern(mesh);
  const { size, columnStarts } = pattern;
  const factor = solver.analyze(pattern, { coordinates: mesh.vertices });
  const mass = lumpedMass(mesh);
  // G_H is linear in H.
  const [alongX, mixed, alongY] = [
    { xx: 1, xy: 0, yy: 0 },
    { xx: 0, xy: 1, yy: 0 },
    { xx: 0, xy: 0, yy: 1 },
  ].map((unit) => stiffness(mesh, pattern, () => unit));
  const values = new Float64Array(pattern.rows.length);
  let [logKappa, v1, v2] = [NaN, NaN, NaN];
  let factored = false;

  function assemble(parameters: ArrayLike<number>): void {
    if (logKappa === parameters[0] && v1 === parameters[1] && v2 === parameters[2]) return;
    [logKappa, v1, v2, factored] = [parameters[0], parameters[1], parameters[2], false];
    combine(diffusionMatrix([v1, v2]), alongX, mixed, alongY, values);
    const kappaSquared = Math.exp(2 * logKappa);
    for (let j = 0; j < size; j++) values[columnStarts[j]] += kappaSquared * mass[j];
  }

  return {
    pattern,
    mass,
    parts: [alongX, mixed, alongY],
    values,
    factor,
    assemble,
    update(parameters) {
      assemble(parameters);
      return (factored ||= factor.factorize(values).ok);
    },
    derivative(parameter) {
      const change = new Float64Array(values.length);
      if (parameter > 0) combine(diffusionDerivatives([v1, v2])[parameter - 1], alongX, mixed, alongY, change);
      else mass.forEach((c, j) => (change[columnStarts[j]] = 2 * Math.exp(2 * logKappa) * c));
      return change;
    },
    inverse() {
      factored = false;
      return factor.selectedInverse();
    },
    chain(weights) {
      const [xx, xy, yy] = [alongX, mixed, alongY].map((part) => inner(part, weights));
      const byMass = mass.reduce((sum, c, j) => sum + c * weights[columnStarts[j]], 0);
      const byV = diffusionDerivatives([v1, v2]).map((change) => change.xx * xx + change.xy * xy + change.yy * yy);
      return [2 * Math.exp(2 * logKappa) * byMass, ...byV];
    },
  };
}

function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let e = 0; e < a.length; e++) sum += a[e] * b[e];
  return sum;
}

function combine(
  { xx, xy, yy }: SymmetricMatrix2,
  alongX: Float64Array,
  mixed: Float64Array,
  alongY: Float64Array,
  out: Float64Array,
): void {
  for (let e = 0; e < out.length; e++) out[e] = xx * alongX[e] + xy * mixed[e] + yy * alongY[e];
}
