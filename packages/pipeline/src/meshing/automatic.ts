import { whiten, type Vector2 } from "@anisofield/anisotropy";
import { InputError, isInputError, option, say, type Mesh, type Points, type Polygon } from "@anisofield/core";
import { buildMesh, convexHull, createNearest, extent } from "@anisofield/mesh";
import { pickRows, sum } from "../numbers";
import { estimateVertices, VERTICES_PER_SQUARE_EDGE } from "./estimate";
import { canonicalPlane } from "./plane";
import { tabulateFactors } from "./relative";

// How fast edges lengthen away from the data, and away from the region.
const DATA_GRADING = 0.2;
const OUTER_GRADING = 0.35;
// As a share of the whole mesh: the mesher refuses much shorter ones.
const SHORTEST_EDGE = 2e-5;
// Settings are rounded to steps that are far coarser than rounding error and finer than matters to the mesh.
const STEPS = { v: 0.2, logLength: 0.1, coordinate: 2 ** -20 };
// With map edges this much longer than an even mesh's, the map takes at most 40% of the budget.
const MAP_EDGE_OVER_EVEN = 1.6;
// The mesher gives up at this many budgets, which bounds the time of an attempt that is far too fine.
const MOST_EXCESS = 3;
// Each attempt lengthens the edges by 5% or more, and by 70% when it is far too fine.
const MOST_ATTEMPTS = 40;
// From this budget on a mesh takes a good part of a second, so its size is estimated first, and comes out a quarter larger.
const ESTIMATING = { from: 8000, margin: 1.27 };

/** Lengths are measured after `whiten`, where the field is isotropic. */
export interface MeshPlan {
  readonly v: Vector2;
  /** At the data. */
  readonly edge: number;
  /** Anywhere in the hull of the data and the boundary, where maps are drawn. */
  readonly mapEdge: number;
  readonly extension: number;
  readonly budget: number;
  readonly minAngle?: number;
  /** Far-apart groups of the points. Without a boundary, only their own hulls get the edges of a map. */
  readonly groups?: readonly (readonly number[])[];
  /** Factors on both edges, at points of the data's own plane, for a field whose range varies. */
  readonly relativeEdges?: (points: Points) => Float64Array;
}

/**
 * A mesh that is fine at the data and stretched as the field is. It is built in the data's canonical plane from
 * rounded settings, so that turned, shifted or rescaled data gets the same mesh, turned, shifted or rescaled.
 */
export function automaticMesh(
  points: Points,
  boundary: readonly Polygon[],
  diameter: number,
  plan: MeshPlan,
): { mesh: Mesh; limited: boolean } {
  const plane = canonicalPlane(points, diameter);
  const [c, s] = [Math.cos(2 * plane.angle), Math.sin(2 * plane.angle)];
  const v: Vector2 = [round(c * plan.v[0] + s * plan.v[1], STEPS.v), round(c * plan.v[1] - s * plan.v[0], STEPS.v)];
  const into = (given: Points): Points => whiten(plane.into(given), v).map((value) => round(value, STEPS.coordinate));
  const length = (given: number): number => Math.exp(round(Math.log(given / diameter), STEPS.logLength));

  const data = into(points);
  const outline = into(Float64Array.from(boundary.flatMap(([outer]) => outer.flat())));
  const hull = convexHull(Float64Array.from([...convexHull(data), ...outline]));
  const { groups = [], relativeEdges } = plan;
  const mapped =
    groups.length > 0 && boundary.length === 0 ? groups.map((group) => convexHull(pickRows(data, 2, group))) : [hull];
  const back = (given: Points): Points => plane.back(whiten(given, [-v[0], -v[1]]));
  const relativeAt = relativeEdges && tabulateFactors(hull, (nodes) => relativeEdges(back(nodes)));
  const toData = createNearest(data);
  const extension = length(plan.extension);
  const spread = Math.sqrt((VERTICES_PER_SQUARE_EDGE * sum(mapped.map(area))) / plan.budget);

  let edge = length(plan.edge);
  let mapEdge = Math.max(length(plan.mapEdge), MAP_EDGE_OVER_EVEN * spread);
  // Where the data alone would use up the budget, start near the edge that it allows.
  const crowded = Math.min(spread, mapEdge);
  const wanted = edge;
  if (data.length > plan.budget / 2) edge = Math.max(edge, crowded);
  edge = Math.max(edge, SHORTEST_EDGE * (1 + 2 * extension));
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const edgeAt = (x: number, y: number): number => {
      const outside = mapped.reduce((least, each) => Math.min(least, distanceToHull(each, x, y)), Infinity);
      const factor = relativeAt?.(x, y) ?? 1;
      const graded = factor * edge + DATA_GRADING * toData(x, y) + (OUTER_GRADING - DATA_GRADING) * outside;
      return Math.min(graded, factor * Math.max(mapEdge, edge) + OUTER_GRADING * outside);
    };
    const widest = mapEdge + edge + extension;
    const settings = { points: hull, maxEdge: widest, outerEdge: widest, extension, edgeAt, minAngle: plan.minAngle };
    const box = extent(hull);
    const padded = {
      minX: box.minX - extension,
      minY: box.minY - extension,
      maxX: box.maxX + extension,
      maxY: box.maxY + extension,
    };
    const expected =
      plan.budget < ESTIMATING.from
        ? 0
        : (ESTIMATING.margin * estimateVertices(padded, edgeAt, MOST_EXCESS * plan.budget)) / plan.budget;
    const mesh =
      expected > 1 ? undefined : tryMesh(() => buildMesh({ ...settings, maxVertices: MOST_EXCESS * plan.budget }));
    const excess = expected > 1 ? expected : mesh ? mesh.vertices.length / 2 / plan.budget : MOST_EXCESS;
    if (mesh && excess <= 1) {
      const vertices = back(mesh.vertices);
      return { mesh: { vertices, triangles: mesh.triangles }, limited: edge > wanted };
    }
    // Vertices fall a little more slowly than the square of the edge. Whole steps of 5% keep the result repeatable.
    const growth = Math.exp(Math.ceil(Math.log(excess) / 0.08 + 0.3) * 0.05);
    edge *= growth;
    mapEdge *= Math.sqrt(growth);
  }
  throw new InputError({
    code: "too-large",
    problem: `No mesh of ${plan.budget} vertices covers the data and its extension.`,
    remedy: say`Raise ${option("maxVertices")}, or lower ${option("extension")}.`,
  });
}

const round = (value: number, step: number): number => Math.round(value / step) * step;

function tryMesh(build: () => Mesh): Mesh | undefined {
  try {
    return build();
  } catch (error) {
    if (isInputError(error) && error.code === "too-large") return undefined;
    throw error;
  }
}

function area(ring: Points): number {
  let twice = 0;
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    twice += ring[j] * ring[i + 1] - ring[i] * ring[j + 1];
  }
  return Math.abs(twice) / 2;
}

function distanceToHull(hull: Points, x: number, y: number): number {
  let least = Infinity;
  let left = 0;
  for (let i = 0, j = hull.length - 2; i < hull.length; j = i, i += 2) {
    const [dx, dy, px, py] = [hull[i] - hull[j], hull[i + 1] - hull[j + 1], x - hull[j], y - hull[j + 1]];
    left += Math.sign(dx * py - dy * px);
    const along = Math.min(Math.max((px * dx + py * dy) / (dx * dx + dy * dy || 1), 0), 1);
    least = Math.min(least, (px - along * dx) ** 2 + (py - along * dy) ** 2);
  }
  return 2 * Math.abs(left) === hull.length ? 0 : Math.sqrt(least);
}
