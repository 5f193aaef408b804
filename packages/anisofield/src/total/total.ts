import { option, say } from "@anisofield/core";
import { acceptDeclared, refuseOption, totalOptions } from "@anisofield/core/options";
import * as pipeline from "@anisofield/pipeline";
import { withDefaults } from "../plugins";
import { askedTimes } from "../predict/times";
import { findCells } from "./cells";
import type { TotalOptions } from "./types";

/** Sums area times expected value over cells or polygons, by region and time, with intervals. */
export async function total(fit: pipeline.Fit, options: TotalOptions = {}): Promise<pipeline.Totals> {
  // Only the label is checked here: `parseFit` checks what comes from a file.
  if (fit?.format !== "anisofield-fit" || ![1, 2].includes(fit.formatVersion)) await pipeline.parseFit(fit);
  const { options: accepted, checks: unknown } = acceptDeclared(totalOptions(), options);
  accepted.signal?.throwIfAborted();
  const [times, change] = (["times", "change"] as const).map((name) => askedTimes(fit, name, accepted));
  if (change && (change.length !== 2 || change[0] === change[1])) {
    refuseOption(
      say`${option("change")} needs two different times.`,
      "Give the one to start from, a comma, and the other.",
    );
  }
  const [exceed, below] = [accepted.exceed, accepted.below].map((given = []) => [...new Set([given].flat())]);
  const { cells, checks } = await findCells(fit, accepted, (times ?? pipeline.timesOf(fit)).length || 1);
  const result = await pipeline.total(fit, cells, {
    ...accepted,
    ...{ times, exceed, below, change: change && [change[0], change[1]] },
    plugins: withDefaults(accepted.plugins),
  });
  return { ...result, checks: [...unknown, ...checks, ...result.checks] };
}
