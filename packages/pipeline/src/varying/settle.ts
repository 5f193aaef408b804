import type { Random } from "@anisofield/core";
import type { FitContext } from "../context";
import { requireCapacity } from "../meshing/capacity";
import { requireCoverage, type ChosenMesh } from "../meshing/choose";
import { expectedShift, worstShift } from "../meshing/error";
import { runPilot } from "../meshing/pilot";
import { GOOD_SHIFT, REFINEMENT, refinementFor } from "../meshing/refinement";
import type { Settled } from "../meshing/settle";
import { openObjective } from "../posterior/objective";
import type { Sampled } from "../posterior/sample";
import type { NamedTheta } from "../spec/quantities";
import { varyingChecks } from "./checks";
import { climbVarying } from "./climb";
import { measureVaryingMesh } from "./error";
import { localMeshes, roughMeshes } from "./mesh";
import { DRAWS, varyingPosterior } from "./posterior";

/** Gains in log density. The last leaves the mode a fifth of an SD off along one direction of a hundred. */
const TOLERANCE = { rough: 0.5, last: 0.02 };
/** Above this a dense pilot would take longer than one by neighbours. */
const DENSE_POINTS = 200;
/** The draws that averages take. In mirrored pairs, they get whatever is linear in the parameters exactly. */
const FEW_DRAWS = 32;

/**
 * A stationary pilot, then a fit on a rough mesh, and then one on a mesh that follows the ranges which that found. With
 * `given` meshes, or the user's, it fits on those alone.
 */
export async function settleVarying(context: FitContext, given?: readonly ChosenMesh[]): Promise<Settled> {
  const { options, starts } = context;
  if (options.mesh) {
    requireCapacity(context, options.mesh);
    requireCoverage(context, options.mesh);
  }
  const pilot = await runPilot(context, DENSE_POINTS);
  options.onProgress?.({ stage: "Meshing", done: 0 });
  const first = given ?? roughMeshes(context, pilot);
  const start = { ...starts.safe, ...pilot.theta };
  if (given || !first[0].automatic) return fitOn(context, first, start, false);

  let settled = await fitOn(context, first, start, true);
  let fineness = refinementFor(expectedShift(context, pilot), 1);
  for (const last of [false, true]) {
    const theta = settled.objective.named(settled.mode);
    await settled.objective.session.close();
    options.onProgress?.({ stage: "Meshing", done: 0 });
    settled = await fitOn(context, localMeshes(context, { theta, sd: pilot.sd }, fineness), theta, false);
    const shift = settled.displacement ? worstShift(settled.displacement).shift : 0;
    if (last || shift <= GOOD_SHIFT || settled.meshes[0].limited) break;
    fineness *= refinementFor(shift, REFINEMENT.least);
  }
  return settled;
}

async function fitOn(
  context: FitContext,
  meshes: readonly ChosenMesh[],
  start: NamedTheta,
  rough: boolean,
): Promise<Settled> {
  const objective = await openObjective(context, { meshes: meshes.map(({ mesh }) => mesh) });
  try {
    const mode = await climbVarying(context, objective, [start, context.starts.safe], {
      stage: rough ? "Finding what varies" : "Finding the mode",
      tolerance: rough ? TOLERANCE.rough : TOLERANCE.last,
    });
    const { point } = mode.quadratic;
    const displacement = rough ? undefined : await measureVaryingMesh(context, meshes, objective, mode);
    const sample = (random: Random): Sampled => {
      const posterior = varyingPosterior(objective, mode, context.options.draws ?? DRAWS, random);
      const checks = varyingChecks(context, objective.named(point));
      return { engine: "laplace", posterior, checks, few: posterior.draws.slice(0, FEW_DRAWS) };
    };
    return { objective, mode: point, meshes, displacement, sample };
  } catch (error) {
    await objective.session.close();
    throw error;
  }
}
