import { diffusionDerivatives, diffusionMatrix, type LocalParameter } from "@anisofield/anisotropy";
import type { Cholesky, Mesh, SolverPlugin, SparsePattern } from "@anisofield/core";
import { meshPattern } from "../elements";
import { createEdges, type Edges } from "./edges";

/** K = C + G_H at one value of the parameters, where C is the lumped mass weighted by κ². */
export interface Assembled {
  readonly theta: readonly number[];
  readonly values: Float64Array;
  readonly mass: Float64Array;
  /** At the vertices. */
  readonly kappa: Float64Array;
  readonly sigma: Float64Array;
  /** On the triangles. κ and v are averaged there before κ² and H are formed, so that det H stays one. */
  readonly meanKappa: Float64Array;
  /** The change of each edge's stiffness with its triangle's v1, and with its v2. */
  couplingSlopes(): readonly Float64Array[];
}

export interface VaryingOperator {
  readonly pattern: SparsePattern;
  readonly edges: Edges;
  readonly factor: Cholesky;
  /** log κ, v1, v2 and log σ at the vertices. */
  readonly locals: readonly LocalParameter[];
  assemble(parameters: ArrayLike<number>): Assembled;
  /** Leaves the factor of this K in `factor`, unless it is there already. False where there is none. */
  factorize(assembled: Assembled): boolean;
  /** K⁻¹ on the pattern. */
  inverse(assembled: Assembled): Float64Array;
}

export function createOperator(mesh: Mesh, solver: SolverPlugin, locals: readonly LocalParameter[]): VaryingOperator {
  const pattern = meshPattern(mesh);
  const factor = solver.analyze(pattern, { coordinates: mesh.vertices });
  const edges = createEdges(mesh, pattern);
  let latest: Assembled | undefined;
  let factored: Assembled | undefined;

  function factorize(assembled: Assembled): boolean {
    if (factored !== assembled) factored = factor.factorize(assembled.values).ok ? assembled : undefined;
    return factored !== undefined;
  }

  return {
    ...{ pattern, edges, factor, locals, factorize },
    assemble: (parameters) =>
      latest?.theta.every((value, k) => value === parameters[k])
        ? latest
        : (latest = assemble(pattern, edges, locals, Array.from(parameters))),
    inverse(assembled) {
      factorize(assembled);
      factored = undefined;
      return factor.selectedInverse();
    },
  };
}

function assemble(
  { size, columnStarts, rows }: SparsePattern,
  edges: Edges,
  locals: readonly LocalParameter[],
  theta: readonly number[],
): Assembled {
  const { from, to, entries, thirds } = edges;
  const [logKappa, v1, v2, logSigma] = locals.map((local) => local.values(theta));
  const [kappa, sigma] = [logKappa, logSigma].map((logs) => logs.map(Math.exp));
  const [meanKappa, meanV1, meanV2] = [kappa, v1, v2].map(edges.means);
  const [values, mass] = [new Float64Array(rows.length), new Float64Array(size)];
  const couplings = new Float64Array(from.length);
  for (let t = 0; t < thirds.length; t++) {
    edges.couple(t, diffusionMatrix([meanV1[t], meanV2[t]]), couplings);
    for (let e = 3 * t; e < 3 * t + 3; e++) {
      mass[from[e]] += thirds[t] * meanKappa[t] * meanKappa[t];
      values[entries[e]] += couplings[e];
      values[columnStarts[from[e]]] -= couplings[e];
      values[columnStarts[to[e]]] -= couplings[e];
    }
  }
  for (let j = 0; j < size; j++) values[columnStarts[j]] += mass[j];

  let slopes: Float64Array[] | undefined;
  function couplingSlopes(): Float64Array[] {
    if (slopes) return slopes;
    slopes = [new Float64Array(from.length), new Float64Array(from.length)];
    for (let t = 0; t < thirds.length; t++) {
      const [byFirst, bySecond] = diffusionDerivatives([meanV1[t], meanV2[t]]);
      edges.couple(t, byFirst, slopes[0]);
      edges.couple(t, bySecond, slopes[1]);
    }
    return slopes;
  }
  return { theta, values, mass, kappa, sigma, meanKappa, couplingSlopes };
}
