import { requireCapacity } from "../meshing/capacity";
import { chooseMeshes, requireCoverage, type ChosenMesh } from "../meshing/choose";
import { measureDisplacement, meshError, type Displacement } from "../meshing/error";
import { clamp, indices, sum } from "../numbers";
import { openEvaluator } from "./evaluator";
import type { NamedTheta } from "./parameters";
import { PILOT_POINTS, runPilot, type Pilot } from "./pilot";
import { climb, startingGuesses } from "./start";
import { createObjective, type FitContext, type Objective } from "./target";

const GOOD_SHIFT = 0.25;
const MOST_MESHES = 3;

/** A model on its final meshes, at its mode. The caller closes its evaluator. */
export interface Settled {
  readonly objective: Objective;
  readonly mode: readonly number[];
  readonly meshes: readonly ChosenMesh[];
  readonly displacement?: Displacement;
}

/** Runs the pilot, and then refines an automatic mesh while it moves the mode and its budget allows. */
export async function settleModel(context: FitContext): Promise<Settled> {
  const { registry, options, problem, scales } = context;
  const field = registry.get("field", options.field);
  const given = [options.mesh, options.mesh2].slice(0, scales);
  for (const mesh of given) {
    if (!mesh || !field.needsMesh) continue;
    requireCapacity(context, mesh);
    requireCoverage(context, mesh);
  }
  const measure = field.needsMesh && options.meshCheck !== false;
  const large = problem.data.values.length > PILOT_POINTS;
  // A field refuses too many points when it sees them, which should not wait for the pilot.
  if (large && !field.needsMesh)
    field.create({ solver: registry.get("solver", options.solver) }).covariance(problem.data.points);
  const pilot =
    measure || large || (field.needsMesh && given.includes(undefined)) ? await runPilot(context) : undefined;

  async function fitOn(meshes: ChosenMesh[], guesses: readonly NamedTheta[]): Promise<Settled> {
    const fields = indices(scales).map((f) => meshes.at(f)?.mesh);
    const recipe = { ...problem.data, solver: options.solver, field: field.name, meshes: fields };
    const evaluator = await openEvaluator(registry, recipe, options);
    try {
      const objective = createObjective(context, evaluator);
      const climbs = pilot || problem.data.values.length > 150 ? 1 : 3;
      const { point } = await climb(context, objective, guesses, { stage: "Finding the mode", climbs });
      const displacement =
        measure && pilot ? await measureDisplacement(context, recipe, objective, point, pilot) : undefined;
      return { objective, mode: point, meshes, displacement };
    } catch (error) {
      await evaluator.close();
      throw error;
    }
  }

  function mesh(guide: Pick<Pilot, "theta" | "sd">, fineness: number): ChosenMesh[] {
    options.onProgress?.({ stage: "Meshing", done: 0 });
    return field.needsMesh ? chooseMeshes(context, guide, fineness) : [];
  }

  // The guesses stand by in case a given mesh cannot be evaluated at the pilot's mode.
  const guesses = pilot ? [pilot.theta, startingGuesses(context)[4]] : startingGuesses(context);
  const guide = pilot ?? { theta: guesses[0], sd: {} };
  let settled = await fitOn(mesh(guide, 1), guesses);
  for (let attempt = 1, fineness = 1; attempt < MOST_MESHES && settled.displacement; attempt++) {
    const { shift } = meshError(settled.displacement);
    if (shift <= GOOD_SHIFT || !settled.meshes.some(({ automatic }) => automatic) || settled.meshes[0].limited) break;
    fineness *= clamp(Math.sqrt(shift / (0.6 * GOOD_SHIFT)), 1.3, 2.5);
    await settled.objective.evaluator.close();
    const finer = mesh(guide, fineness);
    const grown = vertexCount(finer) > 1.05 * vertexCount(settled.meshes);
    settled = await fitOn(grown ? finer : [...settled.meshes], [settled.objective.named(settled.mode), ...guesses]);
    if (!grown) break;
  }
  return settled;
}

export const vertexCount = (meshes: readonly ChosenMesh[]): number =>
  sum(meshes.map(({ mesh }) => mesh.vertices.length / 2));
