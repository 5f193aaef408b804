import type { Mesh, Observations } from "@anisofield/core";
import { prepareFit } from "../fit";
import type { FitOptions } from "../spec/options";
import { settleModel } from "../posterior/settle";

/** The meshes, one for each field, on which `compare` fits the model with and without anisotropy. */
export async function comparisonMeshes(observations: Observations, options: FitOptions): Promise<Mesh[]> {
  const [stretched, round] = [false, true].map((isotropic) => prepareFit(observations, { ...options, isotropic }));
  const { objective, meshes } = await settleModel(stretched.context, [round.context]);
  await objective.evaluator.close();
  return meshes.map(({ mesh }) => mesh);
}
