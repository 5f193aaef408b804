import type { Mesh, Observations } from "@anisofield/core";
import { prepareFit } from "../context";
import { settleModel } from "../meshing/settle";
import type { FitOptions } from "../spec/options";

/** The meshes, one for each field, on which `compare` fits the model with and without anisotropy. */
export async function comparisonMeshes(observations: Observations, options: FitOptions): Promise<Mesh[]> {
  const [stretched, round] = [false, true].map((isotropic) => prepareFit(observations, { ...options, isotropic }));
  const { objective, meshes } = await settleModel(stretched, [round]);
  await objective.session.close();
  return meshes.map(({ mesh }) => mesh);
}
