import type { Random } from "@anisofield/core";
import type { Neighbours } from "@anisofield/model";
import type { FitContext } from "../context";
import { settleNeighbours } from "../neighbours/settle";
import { sum } from "../numbers";
import { climb, climbsFor } from "../posterior/mode";
import { openObjective, type Objective } from "../posterior/objective";
import type { Sampled } from "../posterior/sample";
import { createField } from "../spec/model";
import type { NamedTheta } from "../spec/quantities";
import { choiceOf } from "../spec/spec";
import { settleVarying } from "../varying/settle";
import { varies } from "../varying/varies";
import { requireCapacity } from "./capacity";
import { chooseMeshes, requireCoverage, type ChosenMesh } from "./choose";
import { expectedShift, measureDisplacement, startOnMesh, worstShift, type Displacement } from "./error";
import { PILOT_POINTS, refinePilot, runPilot, type Pilot } from "./pilot";
import { GOOD_SHIFT, REFINEMENT, refinementFor } from "./refinement";

/** A mesh that has not grown by this factor has reached its budget. */
const LEAST_GROWTH = 1.05;
/** Under Laplace's approximation a mesh starts on a part of its budget. An error of this size is worth the rest. */
const GROSS_SHIFT = 4;
const MOST_MESHES = 3;

/** A model on its final meshes, at its mode. The caller closes its session. */
export interface Settled {
  readonly objective: Objective;
  readonly mode: readonly number[];
  readonly meshes: readonly ChosenMesh[];
  readonly displacement?: Displacement;
  readonly neighbours?: Neighbours;
  /** In place of an engine, where the climb has found the posterior too. */
  sample?(random: Random): Sampled;
}

interface Start {
  readonly context: FitContext;
  readonly pilot?: Pilot;
  readonly guesses: readonly NamedTheta[];
}

/**
 * Runs the pilot, and then refines an automatic mesh while it moves the mode and its budget allows. The mesh also suits
 * the `rivals`, other models of the same data that will be fitted on it. A `pilot` that has been run is not run again.
 */
export async function settleModel(
  context: FitContext,
  rivals: readonly FitContext[] = [],
  pilot?: Pilot,
): Promise<Settled> {
  if (context.neighbours) return settleNeighbours(context, context.neighbours);
  if (varies(context.spec)) return settleVarying(context);
  const { options, needsMesh, fields } = context;
  const builds = needsMesh && fields.some(({ scale }) => !choiceOf(options, scale).mesh);
  const own = await startModel(context, builds, pilot);
  const others: Start[] = [];
  for (const rival of builds ? rivals : []) others.push(await startModel(rival, builds));
  const guides = [own, ...others].map((start) => start.pilot ?? { theta: start.guesses[0], sd: {} });

  function mesh(fineness: number): ChosenMesh[] {
    options.onProgress?.({ stage: "Meshing", done: 0 });
    return needsMesh ? chooseMeshes(context, guides, fineness) : [];
  }

  const mayGrow = context.laplace && options.maxVertices === undefined;
  let fineness = refinementFor(own.pilot?.neighbours ? expectedShift(context, own.pilot) : 0, 1);
  let settled = await fitOn(mesh(fineness), own);
  for (let attempt = 1; attempt < MOST_MESHES && settled.displacement; attempt++) {
    const { meshes, objective, mode, displacement } = settled;
    if (!meshes.some(({ automatic }) => automatic)) break;
    if (meshes[0].limited && !(mayGrow && worstShift(displacement).shift > GROSS_SHIFT)) break;
    const shift = await shiftOfRivals(meshes, others).catch(async (error: unknown) => {
      await objective.session.close();
      throw error;
    });
    const worst = Math.max(shift, worstShift(displacement).shift);
    if (worst <= GOOD_SHIFT) break;
    fineness *= refinementFor(worst, REFINEMENT.least);
    await objective.session.close();
    const finer = mesh(fineness);
    const grown = vertexCount(finer) > LEAST_GROWTH * vertexCount(meshes);
    settled = await fitOn(grown ? finer : meshes, { ...own, guesses: [objective.named(mode), ...own.guesses] });
    if (!grown) break;
  }
  return settled;
}

/** On the meshes that another model has settled. */
export async function settleOn(context: FitContext, meshes: readonly ChosenMesh[]): Promise<Settled> {
  if (context.neighbours) return settleNeighbours(context, context.neighbours);
  if (varies(context.spec)) return settleVarying(context, meshes);
  return fitOn(meshes, await startModel(context, false));
}

async function startModel(context: FitContext, buildsMesh: boolean, given?: Pilot): Promise<Start> {
  const { registry, options, problem, spec, needsMesh, starts } = context;
  const { points, columns, values } = problem.data;
  for (const { scale } of needsMesh ? context.fields : []) {
    const { mesh } = choiceOf(options, scale);
    if (!mesh) continue;
    requireCapacity(context, mesh);
    requireCoverage(context, mesh);
  }
  const large = values.length > PILOT_POINTS;
  // A field refuses too many points when it sees them, which should not wait for the pilot.
  if (large && !needsMesh) createField(registry, spec.fields[0], options.solver).covariance(points, columns);
  if (!large && !buildsMesh && !(needsMesh && options.meshCheck !== false)) return { context, guesses: starts.all };
  const first = given ?? (await runPilot(context));
  const pilot = buildsMesh || (needsMesh && options.meshCheck !== false) ? await refinePilot(context, first) : first;
  // A guess stands by in case a given mesh cannot be evaluated at the pilot's mode.
  return { context, pilot, guesses: [pilot.theta, starts.safe] };
}

async function fitOn(meshes: readonly ChosenMesh[], { context, pilot, guesses }: Start): Promise<Settled> {
  const plain = meshes.map(({ mesh }) => mesh);
  const [first, ...others] = guesses;
  const moved =
    pilot?.neighbours && first === pilot.theta && plain.length > 0 ? startOnMesh(context, first, plain[0]) : first;
  const objective = await openObjective(context, { meshes: plain });
  try {
    const climbs = pilot ? 1 : climbsFor(context.problem.data.values.length);
    const { point } = await climb(context, objective, [moved, ...others], { stage: "Finding the mode", climbs });
    const measure = pilot && meshes.length > 0 && context.options.meshCheck !== false;
    const displacement = measure ? await measureDisplacement(context, plain, objective, point, pilot) : undefined;
    return { objective, mode: point, meshes, displacement };
  } catch (error) {
    await objective.session.close();
    throw error;
  }
}

async function shiftOfRivals(meshes: readonly ChosenMesh[], starts: readonly Start[]): Promise<number> {
  let worst = 0;
  for (const start of starts) {
    const { objective, displacement } = await fitOn(meshes, start);
    await objective.session.close();
    if (displacement) worst = Math.max(worst, worstShift(displacement).shift);
  }
  return worst;
}

export const vertexCount = (meshes: readonly ChosenMesh[]): number =>
  sum(meshes.map(({ mesh }) => mesh.vertices.length / 2));
