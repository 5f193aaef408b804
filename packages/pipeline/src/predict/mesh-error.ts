import { option, say, type Check, type Registry } from "@anisofield/core";
import { note, warning } from "../checks/check";
import { pickColumns } from "../data/rows";
import { specOfFit } from "../file/description";
import { counted } from "../format";
import { indices, pickRows } from "../numbers";
import { buildModel } from "../spec/model";
import { twinSpec } from "../spec/spec";
import type { Fit } from "../types";
import { varies } from "../varying/varies";
import type { PredictionRecipe } from "./job";
import type { PredictionSession } from "./session";

/** The exact field takes about a tenth of a second for this many data and sites. */
const MOST = { data: 1000, sites: 200 };
const TOLERANCE = 0.1;
/** A smaller share of the points, with smaller errors, gets a note. */
const WARN_FROM = { share: 0.05, error: 0.25 };
const GOLDEN = (Math.sqrt(5) - 1) / 2;

const REMEDY = say`Fit with a ${option("boundary")} that holds the points, with a shorter ${option("maxEdge")}, or with ${option("field", "exact")}. A large mesh needs a higher ${option("maxVertices")}.`;

/** Fits of version 0.1 predict as they did. */
const hasNewMesh = ({ summary }: Fit): boolean => summary.mesh !== null && summary.version !== undefined;

/** A mesh that the user gave is part of the model, whose results other programs can then reproduce. A field that varies has no known variance to correct to. */
export const correctsSds = (fit: Fit): boolean =>
  hasNewMesh(fit) && !varies(specOfFit(fit)) && !fit.summary.options?.mesh && !fit.summary.options?.mesh2;

/** The mesh's SDs over the exact field's, at a sample of the sites. Undefined where that cannot be had cheaply. */
export function measureSds(
  fit: Fit,
  registry: Registry,
  recipe: PredictionRecipe,
  session: PredictionSession,
): number[] | undefined {
  const { model, sites } = recipe;
  const theta = fit.posterior.mode;
  const spec = twinSpec(registry, model.spec);
  if (!hasNewMesh(fit) || !spec || model.data.values.length > MOST.data) return undefined;
  // A twin in time holds every place at every time.
  if (model.data.columns?.time) return undefined;
  const count = sites.points.length / 2;
  // Even steps could fall in one column of a grid.
  const chosen =
    count > MOST.sites ? indices(MOST.sites).map((k) => Math.floor(count * (((k + 1) * GOLDEN) % 1))) : indices(count);
  const sample = {
    points: pickRows(sites.points, 2, chosen),
    design: pickRows(sites.design, sites.design.length / count, chosen),
    columns: pickColumns(sites.columns, chosen),
  };
  const exact = buildModel(registry, { ...model, spec, meshes: [] })
    .predictor(sample)
    .at(theta);
  const surface = exact && session.surfaceAt(theta);
  if (!exact || !surface) return undefined;
  const { variances } = exact.moments(0, chosen.length).total;
  // Kriging's variance is a difference, and holds only rounding where it is nearly zero.
  const floor = 1e-6 * exact.noiseVariance + 1e-9 * Math.max(...variances);
  return chosen.map((i, k) =>
    Math.sqrt((surface.moments(i, i + 1).total.variances[0] + floor) / (variances[k] + floor)),
  );
}

/** `coarse` counts the sites in long triangles, which is all that is known where `ratios` could not be measured. */
export function meshErrorCheck(coarse: number, corrected: boolean, ratios?: readonly number[]): Check[] {
  if (!ratios) {
    if (coarse === 0) return [];
    const effect = corrected
      ? "so the SD there may be 10% off, and 25% or more next to a measurement"
      : "so the SD there is too small";
    const message = `At ${counted(coarse, "point")} the mesh's edges are about a range long or longer, ${effect}.`;
    const remedy = say`Fit with a ${option("boundary")} that holds them. If it does, raise ${option("maxVertices")}.`;
    return [warning("mesh-coarse", message, remedy)];
  }
  const off = ratios.filter((ratio) => Math.abs(ratio - 1) > TOLERANCE).length;
  if (off === 0) return [];
  const [below, above] = [1 - Math.min(...ratios), Math.max(...ratios) - 1];
  const sides = [
    ...(below > TOLERANCE ? [`${Math.ceil(100 * below)}% too small`] : []),
    ...(above > TOLERANCE ? [`${Math.ceil(100 * above)}% too large`] : []),
  ];
  const message =
    `The mesh leaves the SD over 10% off the exact field's at ${off} of the ${counted(ratios.length, "point")} checked. ` +
    `At worst it is ${sides.join(" or ")}.`;
  const serious = off >= WARN_FROM.share * ratios.length || Math.max(below, above) > WARN_FROM.error;
  return [(serious ? warning : note)("mesh-coarse", message, REMEDY)];
}
