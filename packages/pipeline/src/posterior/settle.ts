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

interface Start {
  readonly context: FitContext;
  readonly pilot?: Pilot;
  readonly guesses: readonly NamedTheta[];
}

/**
 * Runs the pilot, and then refines an automatic mesh while it moves the mode and its budget allows. The mesh also suits
 * the `rivals`, other models of the same data that will be fitted on it.
 */
export async function settleModel(context: FitContext, rivals: readonly FitContext[] = []): Promise<Settled> {
  const { registry, options, scales } = context;
  const { needsMesh } = registry.get("field", options.field);
  const builds = needsMesh && [options.mesh, options.mesh2].slice(0, scales).includes(undefined);
  const own = await startModel(context, builds);
  const others: Start[] = [];
  for (const rival of builds ? rivals : []) others.push(await startModel(rival, builds));
  const guides = [own, ...others].map(({ pilot, guesses }) => pilot ?? { theta: guesses[0], sd: {} });

  function mesh(fineness: number): ChosenMesh[] {
    options.onProgress?.({ stage: "Meshing", done: 0 });
    return needsMesh ? chooseMeshes(context, guides, fineness) : [];
  }

  let settled = await fitOn(mesh(1), own);
  for (let attempt = 1, fineness = 1; attempt < MOST_MESHES && settled.displacement; attempt++) {
    const { meshes, objective, mode, displacement } = settled;
    if (!meshes.some(({ automatic }) => automatic) || meshes[0].limited) break;
    const shift = await worstShift(meshes, others).catch(async (error: unknown) => {
      await objective.evaluator.close();
      throw error;
    });
    const worst = Math.max(shift, meshError(displacement).shift);
    if (worst <= GOOD_SHIFT) break;
    fineness *= clamp(Math.sqrt(worst / (0.6 * GOOD_SHIFT)), 1.3, 2.5);
    await objective.evaluator.close();
    const finer = mesh(fineness);
    const grown = vertexCount(finer) > 1.05 * vertexCount(meshes);
    settled = await fitOn(grown ? finer : meshes, { ...own, guesses: [objective.named(mode), ...own.guesses] });
    if (!grown) break;
  }
  return settled;
}

/** On the meshes that another model has settled. */
export async function settleOn(context: FitContext, meshes: readonly ChosenMesh[]): Promise<Settled> {
  return fitOn(meshes, await startModel(context, false));
}

async function startModel(context: FitContext, buildsMesh: boolean): Promise<Start> {
  const { registry, options, problem, scales } = context;
  const field = registry.get("field", options.field);
  for (const mesh of [options.mesh, options.mesh2].slice(0, scales)) {
    if (!mesh || !field.needsMesh) continue;
    requireCapacity(context, mesh);
    requireCoverage(context, mesh);
  }
  const large = problem.data.values.length > PILOT_POINTS;
  // A field refuses too many points when it sees them, which should not wait for the pilot.
  if (large && !field.needsMesh)
    field.create({ solver: registry.get("solver", options.solver) }).covariance(problem.data.points);
  if (!large && !buildsMesh && !(field.needsMesh && options.meshCheck !== false)) {
    return { context, guesses: startingGuesses(context) };
  }
  const pilot = await runPilot(context);
  // A guess stands by in case a given mesh cannot be evaluated at the pilot's mode.
  return { context, pilot, guesses: [pilot.theta, startingGuesses(context)[4]] };
}

async function fitOn(meshes: readonly ChosenMesh[], { context, pilot, guesses }: Start): Promise<Settled> {
  const { registry, options, problem, scales } = context;
  const field = registry.get("field", options.field).name;
  const fields = indices(scales).map((f) => meshes.at(f)?.mesh);
  const recipe = { ...problem.data, solver: options.solver, field, meshes: fields };
  const evaluator = await openEvaluator(registry, recipe, options);
  try {
    const objective = createObjective(context, evaluator);
    const climbs = pilot || problem.data.values.length > 150 ? 1 : 3;
    const { point } = await climb(context, objective, guesses, { stage: "Finding the mode", climbs });
    const measure = pilot && meshes.length > 0 && options.meshCheck !== false;
    const displacement = measure ? await measureDisplacement(context, recipe, objective, point, pilot) : undefined;
    return { objective, mode: point, meshes, displacement };
  } catch (error) {
    await evaluator.close();
    throw error;
  }
}

async function worstShift(meshes: readonly ChosenMesh[], starts: readonly Start[]): Promise<number> {
  let worst = 0;
  for (const start of starts) {
    const { objective, displacement } = await fitOn(meshes, start);
    await objective.evaluator.close();
    if (displacement) worst = Math.max(worst, meshError(displacement).shift);
  }
  return worst;
}

export const vertexCount = (meshes: readonly ChosenMesh[]): number =>
  sum(meshes.map(({ mesh }) => mesh.vertices.length / 2));
