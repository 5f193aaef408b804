import { option, say, type Check } from "@anisofield/core";
import { note, warning } from "../checks/check";
import { counted } from "../format";
import type { Total } from "./types";

/** Beyond this share of the draws' variance, taking the sample's part away leaves a rough interval. */
const ROUGH = 0.5;
/** A lognormal total has its mean this far above its median when its 95% interval spans a factor of 34. */
const SKEWED = 1.5;

export function samplingChecks(share: number, sampled: number | undefined): Check[] {
  const checks: Check[] = [];
  if (sampled !== undefined) {
    const message = `The exact field is slow on so many cells, so each mean is from ${counted(sampled, "cell")}, spread evenly over its region.`;
    checks.push(note("cells-sampled", message, say`To sum every cell, fit with ${option("field", "spde")}.`));
  }
  if (share > ROUGH) {
    const message =
      "The intervals come from a sample of the cells that is sparse for this field, so their widths are rough.";
    checks.push(note("interval-rough", message, "Fewer regions or times at once leave more cells for each."));
  }
  return checks;
}

export function skewCheck(totals: readonly Total[]): Check[] {
  const skewed = totals.filter(({ total }) => total.median > 0 && total.mean > SKEWED * total.median);
  if (skewed.length === 0) return [];
  const message = `In ${counted(skewed.length, "total")} of ${totals.length}, the mean is far above the median. It rests on cells where the data says little and a very high value is possible.`;
  return [warning("total-skewed", message, "Quote the median with its interval, or keep the region near the data.")];
}
