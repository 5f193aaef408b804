import { option, say, type Check, type Observations } from "@anisofield/core";
import { ksUniform } from "@anisofield/scoring";
import type { FitContext } from "../context";
import { placeOf } from "../data/rows";
import { counted } from "../format";
import { scoredIndices } from "../predict/scores";
import type { LooSummary, Pointwise } from "../types";
import { canTransform, likelihoodOf, otherModels } from "./advice";
import { note, ok, warning } from "./check";
import { MOST_PARETO_K } from "./computation";

// The tail beyond six SDs.
const FAR_TAIL = 1e-9;
// Much data makes any departure significant, so it must also be large enough to matter.
const UNEVEN = { p: 1e-3, statistic: 0.1 };
// A k-hat from a few hundred draws is itself noisy, and passes its limit at some points of most sound fits.
const CHANCE_PARETO_K = { share: 0.05, points: 4 };

const fileOf = ({ scoresFile = "loo.csv" }: FitContext): string => scoresFile;

export function looChecks(context: FitContext, summary: LooSummary, pointwise: Pointwise, free: number): Check[] {
  const { problem } = context;
  const { coverage, draws, form } = summary;
  const { pit, paretoK } = pointwise;
  const count = pit.length;
  const covered = `The 95% intervals cover ${(100 * coverage).toFixed(1)}% of the left-out points`;
  const allowed = Math.max(3 * Math.sqrt((0.95 * 0.05) / count), 0.03);
  const checks = [
    Math.abs(coverage - 0.95) <= allowed
      ? ok("loo-coverage", `${covered}.`)
      : warning(
          "loo-coverage",
          `${covered}.`,
          canTransform(context)
            ? say`Look for outliers in ${fileOf(context)}; for skewed values try ${option("transform", "log")} or sqrt.`
            : say`Look for outliers in ${fileOf(context)}. ${otherModels(context)}`,
        ),
    shapeCheck(context, pointwise),
    ...skippedCheck(problem.observations, pointwise),
  ];
  const unreliable = paretoK?.filter((k) => k > MOST_PARETO_K).length ?? 0;
  if (unreliable > Math.max(CHANCE_PARETO_K.share * count, CHANCE_PARETO_K.points)) {
    const message = `Leaving out ${counted(unreliable, "point")} of ${count} would move the parameters much (k-hat above ${MOST_PARETO_K}), so their scores are rough.`;
    const severity = unreliable > 0.1 * count ? warning : note;
    checks.push(
      severity(
        "loo-pareto-k",
        message,
        say`See pareto_k in ${fileOf(context)}. For scores from refits, use compare ${option("folds", "10")}.`,
      ),
    );
  }
  if (form === "paper") {
    const message = "Leave-one-out is in the paper's form, which has seen each point and is optimistic.";
    checks.push(note("loo-form", message, say`Leave out ${option("loo", "paper")} for the corrected form.`));
  }
  if (draws === 1 && free > 0) {
    const message = "The model is large, so leave-one-out is taken at the MAP alone.";
    checks.push(note("cost", message, "With this much data the parameters' uncertainty adds little."));
  }
  return checks;
}

/** Skewed or heavy-tailed data can have the right coverage and still mislead the range and the direction. */
function shapeCheck(context: FitContext, pointwise: Pointwise): Check {
  const { observations, transform } = context.problem;
  const { gaussian } = likelihoodOf(context);
  const code = "loo-shape";
  const { pit } = pointwise;
  const { statistic, p } = ksUniform(pit);
  const far = scoredIndices(pointwise, observations.values.length).filter(
    (_, k) => Math.min(pit[k], 1 - pit[k]) < FAR_TAIL,
  );
  const findings = [
    p < UNEVEN.p &&
      statistic > UNEVEN.statistic &&
      `The errors at the left-out points are far from ${gaussian ? "Gaussian" : "what the likelihood expects"}.`,
    far.length > 0 &&
      `Leave-one-out finds ${counted(far.length, "value")} ${gaussian ? "more than 6 SDs from the prediction" : "that the model makes almost impossible"}. The first is at ${placeOf(observations, far[0])}.`,
  ].filter(Boolean);
  if (findings.length === 0)
    return ok(code, "The errors at the left-out points show no strong skew and no far outlier.");

  const least = observations.values.reduce((a, b) => Math.min(a, b));
  const skewed = !canTransform(context)
    ? say`${otherModels(context)} `
    : transform.name === "none" && least >= 0
      ? say`For skewed values try ${option("transform", least > 0 ? "log" : "sqrt")}. `
      : "";
  const remedy = say`${skewed}Look for faulty values at the extremes of pit in ${fileOf(context)}.`;
  return warning(code, `${findings.join(" ")} The estimates and intervals may be off.`, remedy);
}

export function skippedCheck(observations: Observations, { skipped = [] }: Pointwise): Check[] {
  if (skipped.length === 0) return [];
  const message =
    `The scores leave out ${counted(skipped.length, "point")} whose level or covariate no other point can stand in for. ` +
    `${placeOf(observations, skipped[0])} is the first.`;
  return [
    warning("loo-skipped", message, "Merge rare levels of a factor: their coefficients rest on those points alone."),
  ];
}
