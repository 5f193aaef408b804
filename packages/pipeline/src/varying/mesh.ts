import type { Points } from "@anisofield/core";
import type { FitContext } from "../context";
import type { MeshPlan } from "../meshing/automatic";
import { chooseMeshes, type ChosenMesh } from "../meshing/choose";
import type { Guide } from "../meshing/demand";
import { clamp } from "../numbers";
import { localValues } from "./local";

/** A surface is least sure where it is most extreme, so local edges stay within these factors of the typical one. */
const LOCAL_EDGE = { least: 0.25, most: 2.5 };
/** The first mesh has this share of the vertices. It only has to show where the range is short. */
const ROUGH = { share: 0.3, least: 1000 };

export const roughMeshes = (context: FitContext, guide: Guide): ChosenMesh[] =>
  chooseMeshes(context, [guide], 1, (plan) => ({
    ...plan,
    edge: plan.edge / Math.sqrt(ROUGH.share),
    budget: Math.max(Math.round(ROUGH.share * plan.budget), Math.min(plan.budget, ROUGH.least)),
  }));

/** Edges follow the local range in its shortest direction, as seen in the plane for which the triangles are shaped. */
export function localMeshes(context: FitContext, guide: Guide, fineness: number): ChosenMesh[] {
  const { parts, fields, problem } = context;
  const { diameter } = problem;
  const typical = Math.min(fields[0].shape?.at(guide.theta).range ?? NaN, diameter);
  const [names, theta] = [Object.keys(guide.theta), Object.values(guide.theta)];

  function follow(plan: MeshPlan): MeshPlan {
    const relativeEdges = (points: Points): Float64Array => {
      const { range, v1, v2 } = localValues(parts, names, theta, points);
      return range.map((own, i) => {
        const shortest = own * Math.exp(-Math.hypot(v1[i] - plan.v[0], v2[i] - plan.v[1]) / 2);
        return clamp(Math.min(shortest, diameter) / typical, LOCAL_EDGE.least, LOCAL_EDGE.most) || 1;
      });
    };
    return { ...plan, relativeEdges };
  }
  return chooseMeshes(context, [guide], fineness, follow);
}
