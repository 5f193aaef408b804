import type { Posterior } from "@anisofield/core";
import type { Neighbours } from "@anisofield/model";
import type { FitContext } from "../context";
import { sum } from "../numbers";
import { withObjective, type Objective } from "../posterior/objective";
import { publicName } from "../spec/parts";
import type { NeighboursSummary } from "../types";

/** Twice as many of a few neighbours would be nearly as wrong as they are. */
const LEAST_REFERENCE = 30;

/** How far more neighbours would move the mode, by one Newton step. */
export async function summarizeNeighbours(
  context: FitContext,
  objective: Objective,
  neighbours: Neighbours,
  { mode, modeCovariance }: Posterior,
): Promise<NeighboursSummary> {
  const { options, parts } = context;
  const { count } = neighbours;
  if (options.meshCheck === false || mode.length === 0) return { count, error: null };
  options.onProgress?.({ stage: "Measuring the neighbours' error", done: 0 });
  const reference = Math.max(2 * count, LEAST_REFERENCE);
  const slopesOf = async ({ session, expand, free }: Objective): Promise<number[]> => {
    const [answer] = await session.ask("gradient", [expand(mode)]);
    return free.map((name) => answer?.gradient[session.model.parameters.indexOf(name)] ?? NaN);
  };
  // The difference leaves out the prior, and any slope that is left at a mode on the edge of its support.
  const own = await slopesOf(objective);
  const other = await withObjective(context, { neighbours: { ...neighbours, count: reference } }, slopesOf);
  const shifts = modeCovariance.map(
    (row, k) => Math.abs(sum(row.map((entry, j) => entry * (other[j] - own[j])))) / Math.sqrt(row[k]),
  );
  const shift = Math.max(...shifts);
  if (!Number.isFinite(shift)) return { count, error: null };
  return { count, error: { shift, parameter: publicName(parts, objective.free[shifts.indexOf(shift)]), reference } };
}
