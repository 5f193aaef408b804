import type { Neighbours } from "@anisofield/model";
import type { FitContext } from "../context";
import { runPilot } from "../meshing/pilot";
import type { Settled } from "../meshing/settle";
import { climb } from "../posterior/mode";
import { openObjective } from "../posterior/objective";

/** Above this a dense pilot would take longer than the fit. */
const DENSE_POINTS = 200;

/** The model at its mode, with neighbours that are nearest in the pilot's metric. Of two fields, the short one counts. */
export async function settleNeighbours(context: FitContext, count: number): Promise<Settled> {
  const { theta } = await runPilot(context, DENSE_POINTS);
  const [v1, v2] = context.fields[0].shape?.at(theta).v ?? [0, 0];
  const neighbours: Neighbours = { count, v: [v1, v2] };
  const objective = await openObjective(context, { neighbours });
  try {
    const guesses = [theta, context.starts.safe];
    const { point } = await climb(context, objective, guesses, { stage: "Finding the mode", climbs: 1 });
    return { objective, mode: point, meshes: [], neighbours };
  } catch (error) {
    await objective.session.close();
    throw error;
  }
}
