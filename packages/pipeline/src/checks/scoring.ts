import type { Check, Likelihood, Registry } from "@anisofield/core";
import { counted, quoteAll } from "../format";
import { scorePlugins } from "../predict/scores";
import { note } from "./check";

/** What the scores leave unsaid. `sides` tells which of the scored rows are limits. */
export function scoringChecks(registry: Registry, likelihood: Likelihood, sides: readonly number[]): Check[] {
  const checks: Check[] = [];
  const limits = sides.filter(Boolean).length;
  if (limits > 0) {
    const message =
      `The scores include ${counted(limits, "limit")}. The log score and the coverage use the probability of lying beyond the limit. ` +
      "The other scores use the closest value that the limit allows, so they look too good.";
    checks.push(note("limits-scored", message, "Compare models by the log score."));
  }
  const unused = likelihood.gaussian ? [] : scorePlugins(registry).map(({ name }) => name);
  if (unused.length > 0) {
    const message = `Score plugins judge Gaussian predictions alone, so the scores leave out ${quoteAll(unused)}.`;
    checks.push(note("score-plugins", message, "Use the log score or the CRPS."));
  }
  return checks;
}
