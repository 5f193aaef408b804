import { InputError, option, say, type Check, type Mesh, type Polygon, type Sites } from "@anisofield/core";
import { createInsideTest } from "@anisofield/mesh";
import { note, warning } from "../checks/check";
import { describeExtent, placeOf } from "../data/rows";
import { partsOf } from "../file/description";
import { counted } from "../format";
import { edgesAround } from "../meshing/measure";
import { indices, pickRows } from "../numbers";
import { fieldsAmong } from "../spec/parts";
import { nameTheta } from "../spec/quantities";
import type { Fit } from "../types";

// In longer triangles the field's variance comes out a quarter too low, or worse.
const LONGEST_EDGE_IN_RANGES = 0.8;

export interface Screened {
  /** The sites that can be predicted. */
  readonly usable: number[];
  readonly outside: number;
  readonly clipped: number;
  readonly missing: number;
  /** How many of the usable sites lie in long triangles. */
  readonly coarse: number;
  readonly checks: Check[];
}

export function screenSites(
  fit: Fit,
  meshes: readonly Mesh[],
  sites: Sites,
  design: Float64Array,
  clip: readonly Polygon[] | undefined,
  needed: readonly Float64Array[],
): Screened {
  const { points, source = "the sites" } = sites;
  const count = points.length / 2;
  const width = fit.model.design.columns.length;
  const complete = indices(count).filter((i) => {
    let total = points[2 * i] + points[2 * i + 1] + (sites.columns?.time?.[i] ?? 0);
    for (let k = 0; k < width; k++) total += design[i * width + k];
    for (const column of needed) total += column[i];
    return Number.isFinite(total);
  });
  if (complete.length === 0) {
    const problem = `No row of ${source} has its coordinates and all of the covariates.`;
    throw new InputError({
      code: "no-sites",
      problem,
      remedy: say`Fill in the missing cells, or use ${option("fieldOnly")}.`,
    });
  }

  const mode = nameTheta(fit.posterior.names, fit.posterior.mode);
  const coarseness = meshes.map((mesh, f) => {
    const { range = Infinity, v } = fieldsAmong(partsOf(fit.summary))[f].shape?.at(mode) ?? {};
    return edgesAround(mesh, points, v).map((edge) => edge / range);
  });
  // NaN off any of the meshes.
  const longest = coarseness.reduce(
    (most, edges) => most.map((edge, i) => Math.max(edge, edges[i])),
    new Float64Array(count),
  );
  const inside = (i: number): boolean => longest[i] >= 0;
  const within = clip && createInsideTest(clip);
  const wanted = within ? complete.filter((i) => within(points[2 * i], points[2 * i + 1])) : complete;
  const usable = wanted.filter(inside);
  const extents = (): string =>
    `The points have ${describeExtent(pickRows(points, 2, complete))}; the data has ${describeExtent(Float64Array.from(fit.data.points))}.`;
  if (usable.length === 0) {
    throw new InputError({
      code: wanted.length > 0 ? "outside-mesh" : "outside-boundary",
      problem: `Every point of ${source} lies outside ${wanted.length > 0 ? "the fit's mesh" : "the boundary"}. ${extents()}`,
      remedy: say`Give the points, and any ${option("boundary")}, in the units and the reference system of the data.`,
    });
  }

  const missing = count - complete.length;
  const clipped = complete.length - wanted.length;
  const outside = wanted.length - usable.length;
  const coarse = usable.filter((i) => longest[i] > LONGEST_EDGE_IN_RANGES).length;
  const cover = say`Fit with a ${option("boundary")} that holds them.`;
  const checks: Check[] = [];
  if (missing > 0) {
    const message = `A missing coordinate or covariate leaves ${counted(missing, "point")} without a prediction.`;
    checks.push(note("rows-dropped", message, say`Fill in those cells, or use ${option("fieldOnly")}.`));
  }
  if (clipped > 0) checks.push(note("outside-boundary", `The boundary leaves ${counted(clipped, "point")} empty.`, ""));
  if (outside > 0) {
    const first = sites.rows ? ` ${placeOf(sites, wanted.find((i) => !inside(i)) ?? 0)} is the first.` : "";
    checks.push(
      warning("outside-mesh", `The mesh does not reach ${counted(outside, "point")}, left empty.${first}`, cover),
    );
  }
  checks.push(...farCheck(fit, points, usable));
  return { usable, outside, clipped, missing, coarse, checks };
}

/** Without a mesh nothing else shows that the points are in other units than the data. */
export function farCheck({ data, model }: Fit, all: Float64Array, usable: readonly number[]): Check[] {
  if (model.meshes.length > 0) return [];
  const points = pickRows(all, 2, usable);
  if (overlaps(data.points, points)) return [];
  const message = `The points are far from all of the data. The points have ${describeExtent(points)}; the data has ${describeExtent(Float64Array.from(data.points))}.`;
  return [warning("far-from-data", message, "Check that they are in the units of the data.")];
}

/** Whether any point comes within the data's own size of it. */
function overlaps(data: readonly number[], points: Float64Array): boolean {
  const distance = (of: ArrayLike<number>, i: number): number =>
    Math.hypot(of[2 * i] - data[0], of[2 * i + 1] - data[1]);
  const reach = 2 * indices(data.length / 2).reduce((most, i) => Math.max(most, distance(data, i)), 0);
  return indices(points.length / 2).some((i) => distance(points, i) <= reach);
}
