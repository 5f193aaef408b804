import type { FitContext } from "../context";
import type { ChosenMesh } from "../meshing/choose";
import { MOST_VERTICES_TO_SUBDIVIDE, type Displacement } from "../meshing/error";
import { subdivide } from "../meshing/measure";
import { sum } from "../numbers";
import type { Objective } from "../posterior/objective";
import { buildModel } from "../spec/model";
import { nameTheta } from "../spec/quantities";
import type { VaryingMode } from "./climb";
import { modeCovariance } from "./posterior";

/** How far the mesh moves the constants, by one Newton step on a mesh with half its edges. No exact field varies. */
export async function measureVaryingMesh(
  { registry, options, spec, problem }: FitContext,
  chosen: readonly ChosenMesh[],
  { session, free, expand }: Objective,
  mode: VaryingMode,
): Promise<Displacement | undefined> {
  const { places, constants } = mode.layout;
  const vertices = sum(chosen.map(({ mesh }) => mesh.vertices.length / 2));
  if (options.meshCheck === false || constants.length === 0 || vertices > MOST_VERTICES_TO_SUBDIVIDE) return undefined;
  options.onProgress?.({ stage: "Measuring the mesh's error", done: 0 });
  const theta = expand(mode.quadratic.point);
  const [own] = await session.ask("gradient", [theta]);
  const meshes = chosen.map(({ mesh }) => subdivide(mesh));
  const model = buildModel(registry, { spec, data: problem.data, solver: options.solver, meshes });
  const finer = model.gradient?.(theta, { information: false });
  if (!own || !finer) return undefined;

  const changes = free.map((name) => model.parameters.indexOf(name)).map((k) => finer.gradient[k] - own.gradient[k]);
  const covariance = modeCovariance(mode);
  const shown = constants.map((k) => places[k]);
  const names = shown.map((place) => free[place]);
  // The error falls with the square of the edge, so halving the edges shows three quarters of it.
  const by = shown.map((place) => (-4 / 3) * sum(covariance[place].map((entry, k) => entry * changes[k])));
  const sds = shown.map((place) => Math.sqrt(covariance[place][place]));
  return { by: nameTheta(names, by), sd: nameTheta(names, sds), reference: "finer-mesh" };
}
