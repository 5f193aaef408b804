import { option, say, type Check } from "@anisofield/core";
import { rowMeasurements } from "@anisofield/model";
import type { FitContext } from "../context";
import { quoteAll } from "../format";
import { indices, sum } from "../numbers";
import type { FitSummary } from "../types";
import { likelihoodOf } from "./advice";
import { ok, warning } from "./check";

/** No finite value has its best η further out, on a link's scale or in residual SDs. */
const FAR = { linked: 200, plain: 1e6 };
const MOST_NAMED = 5;

/** Whether the data would have a coefficient be infinite, so that only its prior holds it. */
export function separationCheck(
  context: FitContext,
  mode: readonly number[],
  coefficients: FitSummary["coefficients"],
): Check[] {
  const { observations, design, data } = context.problem;
  const { covariates = [] } = observations;
  if (!context.laplace || covariates.length === 0) return [];
  const pulls = pullsOf(context, mode);
  if (!pulls.some(Boolean)) return [];

  const levels = covariates.flatMap((covariate) => {
    if (covariate.kind !== "factor") return [];
    const shared = new Map<string | null, number>();
    covariate.values.forEach((level, i) =>
      shared.set(level, (shared.get(level) ?? pulls[i]) === pulls[i] ? pulls[i] : 0),
    );
    return [...shared].flatMap(([level, pull]) => (pull ? [`${covariate.name}=${level}`] : []));
  });
  const numbers = covariates.flatMap((each) =>
    each.kind === "number" && splits(each.values, pulls) ? [each.name] : [],
  );
  const list = (names: readonly string[]): string =>
    quoteAll(names.slice(0, MOST_NAMED)) + (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "");
  const findings = [
    ...(levels.length > 0 ? [`All rows of ${list(levels)} are at one extreme, such as zero.`] : []),
    ...(numbers.length > 0
      ? [`Beyond some value of ${list(numbers)}, all rows are at one extreme, such as zero.`]
      : []),
  ];
  if (findings.length === 0) {
    const slopes = design.columns.map(({ name, scale }) => coefficients[name].mean * scale);
    const fitted = indices(pulls.length).map((i) =>
      sum(slopes.map((slope, k) => slope * data.design[i * slopes.length + k])),
    );
    if (!splits(fitted, pulls)) return [ok("separation", "No covariate or level splits the outcomes perfectly.")];
    findings.push(`Together, ${list(covariates.map(({ name }) => name))} split the outcomes perfectly.`);
  }
  const message = `${findings.join(" ")} The data gives such an effect a sign, and the prior decides its size.`;
  const first =
    levels.length > 0 ? "Merge the level with another" : "Check that no covariate was derived from the value";
  const remedy = say`Do not quote that coefficient. ${first}, or leave the column out of ${option("covariates")}.`;
  return [warning("separation", message, remedy)];
}

/** −1 for a row that is likelier the lower η is, as a zero is; 1 for the opposite; 0 for one with a best η. */
function pullsOf(context: FitContext, mode: readonly number[]): number[] {
  const { data, residualSd } = context.problem;
  const likelihood = likelihoodOf(context);
  const measurementOf = rowMeasurements(
    likelihood,
    mode.slice(mode.length - likelihood.parameters.length),
    data.columns,
  );
  const far = (likelihood.link ?? "identity") === "identity" ? FAR.plain * residualSd : FAR.linked;
  const derivatives = new Float64Array(3);
  return Array.from(data.values, (value, i) => {
    const density = measurementOf(i).logDensity(value);
    return [-1, 1].find((side) => (density(side * far, derivatives), side * derivatives[0] >= 0)) ?? 0;
  });
}

/** Whether some threshold has only rows that pull down on one side of it, and only rows that pull up on the other. */
function splits(values: ArrayLike<number>, pulls: readonly number[]): boolean {
  return [1, -1].some((sign) => {
    let [highest, lowest, least, most] = [-Infinity, Infinity, Infinity, -Infinity];
    pulls.forEach((pull, i) => {
      const value = sign * values[i];
      if (pull <= 0) highest = Math.max(highest, value);
      if (pull >= 0) lowest = Math.min(lowest, value);
      [least, most] = [Math.min(least, value), Math.max(most, value)];
    });
    return highest <= lowest && least < most;
  });
}
