import { option, say, type Check } from "@anisofield/core";
import type { Problem } from "../data/problem";
import { placeOf } from "../data/rows";
import { counted } from "../format";
import { indices } from "../numbers";
import type { ParameterSummary } from "../types";
import { note, warning } from "./check";

// In residual SDs. A free noise gets this low only when replicates agree exactly.
const COLLAPSED_NOISE = 1e-3;

/** Rows that were pasted twice look like replicates without error. */
export function duplicateCheck({ observations, residualSd }: Problem, noise?: ParameterSummary): Check[] {
  const { points, values, columns } = observations;
  const times = columns?.time;
  const order = (a: number, b: number): number =>
    points[2 * a] - points[2 * b] ||
    points[2 * a + 1] - points[2 * b + 1] ||
    (times ? times[a] - times[b] : 0) ||
    values[a] - values[b];
  const sorted = indices(values.length).sort(order);
  const copies = sorted.filter((i, k) => k > 0 && order(sorted[k - 1], i) === 0).sort((a, b) => a - b);
  if (copies.length === 0) return [];

  const code = "duplicate-rows";
  const found = `${times ? "The place, the time" : "Both the place"} and the value of an earlier row are repeated in ${counted(copies.length, "row")}. ${placeOf(observations, copies[0])} is the first.`;
  const remedy = "Remove the rows that are copies.";
  return noise && !noise.fixed && noise.lower < COLLAPSED_NOISE * residualSd
    ? [
        warning(
          code,
          `${found} Copies pull the noise toward zero, shorten the range and make the scores look too good.`,
          say`${remedy} If they are rounded replicates, hold the noise with ${option("fixed", "noise=VALUE")}.`,
        ),
      ]
    : [note(code, `${found} Each counts as a measurement of its own.`, remedy)];
}
