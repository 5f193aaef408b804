import { diffusionMatrix } from "@anisofield/anisotropy";
import { InputError, type Mesh, type Random, type SolverPlugin, type SparsePattern } from "@anisofield/core";
import { lumpedMass, meshPattern, stiffness } from "../elements";
import { createSandwich } from "../sandwich";

/** Parameters at each vertex of a mesh. */
export interface VaryingParameters {
  readonly kappa: ArrayLike<number>;
  readonly v1: ArrayLike<number>;
  readonly v2: ArrayLike<number>;
  readonly sigma: number;
}

export interface VaryingField {
  /** A draw of the field at the vertices. */
  sample(random: Random): Float64Array;
  /** Q⁻¹b: with b a point's barycentric weights, the covariance of each vertex with that point. */
  covarianceWith(weights: Float64Array): Float64Array;
}

/** Q = K C_κ⁻¹ K / (4πσ²), for κ and v that vary in space. */
export function varyingPrecision(
  mesh: Mesh,
  parameters: VaryingParameters,
): { pattern: SparsePattern; values: Float64Array } {
  const { pattern, operator, mass, variance } = assemble(mesh, parameters);
  const sandwich = createSandwich(pattern);
  const values = new Float64Array(sandwich.pattern.rows.length);
  sandwich.multiply(operator, mass, 1 / variance, values);
  return { pattern: sandwich.pattern, values };
}

export function createVaryingField(
  mesh: Mesh,
  { solver, ...parameters }: VaryingParameters & { readonly solver: SolverPlugin },
): VaryingField {
  const { pattern, operator, mass, variance } = assemble(mesh, parameters);
  const factor = solver.analyze(pattern, { coordinates: mesh.vertices });
  if (!factor.factorize(operator).ok) {
    throw new InputError({
      code: "extreme-parameters",
      problem: "The range or the ratio is too extreme for this mesh.",
      remedy: "Use a shorter range or a smaller ratio.",
    });
  }
  const solved = (vector: Float64Array): Float64Array => {
    factor.solve(vector);
    return vector;
  };
  return {
    sample: (random) => solved(mass.map((c) => Math.sqrt(variance * c) * random.normal())),
    covarianceWith: (weights) => solved(solved(weights.slice()).map((w, j) => variance * mass[j] * w)),
  };
}

// κ and v are averaged over a triangle before κ² and H are formed, so that det H stays one.
function assemble(mesh: Mesh, { kappa, v1, v2, sigma }: VaryingParameters) {
  const { triangles } = mesh;
  const size = mesh.vertices.length / 2;
  const complete = [kappa, v1, v2].every((at) => at.length === size && Array.from(at).every(Number.isFinite));
  if (!complete || !(sigma > 0 && sigma < Infinity) || Array.from(kappa).some((value) => value <= 0)) {
    throw new InputError({
      code: "invalid-parameters",
      problem: `κ, v1 and v2 need a finite value at each of the ${size} vertices, and κ and sigma must be positive and finite.`,
      remedy: "Correct the parameters.",
    });
  }
  const mean = (at: ArrayLike<number>, t: number): number =>
    (at[triangles[3 * t]] + at[triangles[3 * t + 1]] + at[triangles[3 * t + 2]]) / 3;
  const pattern = meshPattern(mesh);
  const mass = lumpedMass(mesh, (t) => mean(kappa, t) ** 2);
  const operator = stiffness(mesh, pattern, (t) => diffusionMatrix([mean(v1, t), mean(v2, t)]));
  mass.forEach((c, j) => (operator[pattern.columnStarts[j]] += c));
  return { pattern, operator, mass, variance: 4 * Math.PI * sigma * sigma };
}
