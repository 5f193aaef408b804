import type { Check } from "@anisofield/core";
import { counted } from "../format";
import type { LooSummary, Pointwise } from "../types";
import { note, ok, warning } from "./check";
import { MOST_PARETO_K } from "./computation";

export function looChecks({ coverage, draws, form }: LooSummary, { pit, paretoK }: Pointwise, free: number): Check[] {
  const count = pit.length;
  const covered = `The 95% intervals cover ${(100 * coverage).toFixed(1)}% of the left-out points`;
  const allowed = Math.max(3 * Math.sqrt((0.95 * 0.05) / count), 0.03);
  const checks = [
    Math.abs(coverage - 0.95) <= allowed
      ? ok("loo-coverage", `${covered}.`)
      : warning(
          "loo-coverage",
          `${covered}.`,
          "Look for outliers in loo.csv; for skewed values try --transform log or sqrt.",
        ),
  ];
  const unreliable = paretoK?.filter((k) => k > MOST_PARETO_K).length ?? 0;
  if (unreliable > 0) {
    const message = `Leaving out ${counted(unreliable, "point")} of ${count} would move the parameters much (k-hat above ${MOST_PARETO_K}), so their scores are rough.`;
    const severity = unreliable > 0.1 * count ? warning : note;
    checks.push(
      severity("loo-pareto-k", message, "See pareto_k in loo.csv. For scores from refits, use compare --folds 10."),
    );
  }
  if (form === "paper") {
    const message = "Leave-one-out is in the paper's form, which has seen each point and is optimistic.";
    checks.push(note("loo-form", message, "Leave out --loo paper for the corrected form."));
  }
  if (draws === 1 && free > 0) {
    const message = "The model is large, so leave-one-out is taken at the MAP alone.";
    checks.push(note("cost", message, "With this much data the parameters' uncertainty adds little."));
  }
  return checks;
}
