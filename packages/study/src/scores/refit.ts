import type { Sites } from "@anisofield/core";
import { convexHull, meshToJson, parseMesh, type MeshJson } from "@anisofield/mesh";
import {
  comparisonMeshes,
  fit,
  modelOptionsOf,
  observationsOf,
  type Fit,
  type FitOptions,
  type FitSummary,
} from "@anisofield/pipeline";
import { indices } from "../numbers";
import type { StudyOptions } from "../options";
import { withoutExecutors } from "../run";
import type { SharedModel } from "./models";

export function designOptions(given: Fit): Pick<SharedModel, "intercept" | "coefficientPrecision"> {
  const { intercept, coefficientPrecision } = modelOptionsOf(given);
  return { intercept, coefficientPrecision };
}

/** The options that repeat a fit as far as its mode. */
function optionsOf(given: Fit, options: StudyOptions): FitOptions {
  const own = modelOptionsOf(given);
  const { solver, priorWidth = own.priorWidth, priorOptions = own.priorOptions, signal, onProgress } = options;
  const plugins = withoutExecutors(options.plugins);
  return {
    ...{ ...own, priorWidth, priorOptions, mesh: undefined },
    engine: plugins.find(({ kind, name }) => kind === "engine" && name === "laplace")?.name,
    ...{ loo: false, plugins, solver, signal, onProgress },
  };
}

/** A fit's automatic mesh is stretched for its own model. This one suits both kinds, and is fine among the sites. */
export async function remesh(given: Fit, { points }: Sites, options: StudyOptions): Promise<MeshJson> {
  const hull = convexHull(points);
  const ring = indices(hull.length / 2).map((i): [number, number] => [hull[2 * i], hull[2 * i + 1]]);
  const [mesh] = await comparisonMeshes(observationsOf(given), { ...optionsOf(given, options), boundary: [[ring]] });
  return meshToJson(mesh);
}

/** The fit's own data and settings, with or without anisotropy. */
export async function refit(
  given: Fit,
  isotropic: boolean,
  json: MeshJson | null,
  options: StudyOptions,
): Promise<FitSummary> {
  const mesh = given.model.meshes.map((own) => parseMesh(json ?? own)).at(0);
  const other = await fit(observationsOf(given), { ...optionsOf(given, options), isotropic, mesh, meshCheck: false });
  return other.summary;
}
