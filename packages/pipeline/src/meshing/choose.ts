import { ellipse } from "@anisofield/anisotropy";
import { InputError, option, say, type Mesh } from "@anisofield/core";
import { buildMesh, createLocator } from "@anisofield/mesh";
import type { FitContext } from "../context";
import { describeExtent, placeOf } from "../data/rows";
import { counted } from "../format";
import { clamp, indices } from "../numbers";
import { choiceOf } from "../spec/spec";
import { automaticMesh, type MeshPlan } from "./automatic";
import { buildWithinCapacity, vertexCapacity } from "./capacity";
import { affordableVertices } from "./cost";
import { commonDemand, demandOf, geometryAt, type Guide } from "./demand";

/** Edges to a range. On the Norwegian rainfall, 10 leaves an error of 0.6 posterior SD and 17 leaves 0.1. */
export const EDGES_PER_RANGE = 16;
/** Under Laplace's approximation a row seldom says enough to need such edges, and a vertex costs several times more. A refinement gets more. */
const UNDER_LAPLACE = { fineness: 0.5, budget: 1 / 3 };
const MAP_EDGES_PER_RANGE = 7;

export interface ChosenMesh {
  readonly mesh: Mesh;
  readonly automatic: boolean;
  /** Whether the vertex budget made it coarser than was wanted. */
  readonly limited: boolean;
}

/** A sampler's cost grows faster than the vertices, and large data is fitted without one. */
const vertexBudget = (count: number): number => Math.min(800 + 32 * count, 6000 + 6 * count, 20_000 + 2 * count);

/** One mesh for each field, to suit every guide. `fineness` divides the automatic edges, and `adjust` has the last word on them. */
export function chooseMeshes(
  context: FitContext,
  guides: readonly Guide[],
  fineness = 1,
  adjust = (plan: MeshPlan): MeshPlan => plan,
): ChosenMesh[] {
  const { options, problem, fields } = context;
  const { diameter } = problem;
  const { points, values } = problem.data;
  const { boundary, minAngle } = options;
  const wanted = context.laplace
    ? Math.max(Math.round(Math.min(UNDER_LAPLACE.budget * fineness, 1) * vertexBudget(values.length)), 1000)
    : vertexBudget(values.length);
  const usual = Math.min(wanted, affordableVertices(context, problem.data));
  if (context.laplace) fineness *= UNDER_LAPLACE.fineness;

  return fields.map(({ scale, shape }): ChosenMesh => {
    const { mesh: given, maxEdge, outerEdge: givenOuterEdge } = choiceOf(options, scale);
    if (given) return { mesh: given, automatic: false, limited: false };

    if (maxEdge !== undefined) {
      const longest = Math.max(...guides.map(({ theta }) => ellipse(geometryAt(shape, theta, diameter)).major));
      const extension = options.extension ?? clamp(2 * longest, diameter / 10, 5 * diameter);
      const outerEdge = givenOuterEdge ?? Math.max(3 * maxEdge, extension / 4);
      const settings = { points, boundary, maxEdge, outerEdge, extension, minAngle };
      const mesh = buildWithinCapacity(context, (maxVertices) => buildMesh({ ...settings, maxVertices }));
      return { mesh, automatic: false, limited: false };
    }

    const { v, resolved, reach } = commonDemand(guides.map((guide) => demandOf(guide, shape, diameter)));
    const budget = Math.min(options.maxVertices ?? usual, vertexCapacity(context));
    const plan = adjust({
      v,
      edge: resolved / EDGES_PER_RANGE / fineness,
      mapEdge: resolved / MAP_EDGES_PER_RANGE / Math.sqrt(fineness),
      // Edges grow geometrically out there, so a wide band costs little.
      extension: options.extension || clamp(2.5 * reach, diameter / 2, 500 * diameter),
      budget: scale.vertices(budget),
      minAngle,
      groups: problem.layout.groups,
    });
    return { ...automaticMesh(points, boundary ?? [], diameter, plan), automatic: true };
  });
}

export function requireCoverage({ problem: { observations } }: FitContext, mesh: Mesh): void {
  const { points, values } = observations;
  const { rowStarts } = createLocator(mesh).project(points);
  const outside = indices(values.length).filter((i) => rowStarts[i] === rowStarts[i + 1]);
  if (outside.length === 0) return;
  const [first] = outside;
  const others = outside.length > 1 ? `, as do ${counted(outside.length - 1, "other")}` : "";
  throw new InputError({
    code: "outside-mesh",
    problem:
      `${placeOf(observations, first)}: the point (${points[2 * first]}, ${points[2 * first + 1]}) lies outside the mesh${others}. ` +
      `The data has ${describeExtent(points)}; the mesh has ${describeExtent(mesh.vertices)}.`,
    remedy: say`Check that both use the same units, or leave out ${option("mesh")} to have one built around the data.`,
  });
}
