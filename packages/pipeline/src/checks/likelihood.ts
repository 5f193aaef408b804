import { option, say, type Check } from "@anisofield/core";
import { rowMeasurements, type Coefficients } from "@anisofield/model";
import type { FitContext } from "../context";
import { counted, formatNumber } from "../format";
import { sum } from "../numbers";
import type { LeaveOneOut } from "../posterior/conditionals";
import { sideOf } from "../predictive/limits";
import { LONGEST_LINK_STEP, surprise } from "../predictive/quadrature";
import { scoredIndices } from "../predict/scores";
import { isPresence, likelihoodOf, otherModels } from "./advice";
import { ok, warning } from "./check";
import { scoringChecks } from "./scoring";

/** In the summed log score. Much data makes any gain significant, so it must also be large enough to matter. */
const LEAST_GAIN = { total: 3, perRow: 0.005 };
/** The SDs of an independent term in η that are tried, each √2 times the last. */
const EXTRA_SDS = { least: 0.025, most: 3.3 };
const ZEROS = { score: 3, share: 0.02 };
/** In SDs of η. The correction is the first term of a series in this. */
const MOST_SKEW = 1;

/** Whether the likelihood suits the left-out rows. */
export function likelihoodChecks(context: FitContext, { rows, pointwise }: LeaveOneOut): Check[] {
  const { values, columns } = context.problem.observations;
  const sides = scoredIndices(pointwise, values.length).map((i) => sideOf(columns, i));
  const notes = scoringChecks(context.registry, likelihoodOf(context), sides);
  if (rows.length === 0 || isPresence(context)) return notes;
  return [...dispersionCheck(context, rows), ...zerosCheck(context, rows), ...notes];
}

/** For a likelihood whose mean decides its variance: would the left-out rows be likelier with noise in η? */
function dispersionCheck(context: FitContext, rows: LeaveOneOut["rows"]): Check[] {
  const likelihood = likelihoodOf(context);
  if (likelihood.parameters.length > 0 || context.parts.some(({ perRow }) => perRow)) return [];
  const { values, columns } = context.problem.observations;
  const measurementOf = rowMeasurements(likelihood, [], columns);
  const densities = rows.map(({ row }) => measurementOf(row).logDensity(values[row]));
  const total = (extra: number): number =>
    sum(
      rows.map(({ mean, variance }, k) =>
        surprise(densities[k], mean, Math.sqrt(variance + extra ** 2), LONGEST_LINK_STEP),
      ),
    );
  const without = total(0);
  let gain = 0;
  for (let extra = EXTRA_SDS.least; extra < EXTRA_SDS.most; extra *= Math.SQRT2) {
    const gained = without - total(extra);
    if (!(gained > gain)) break;
    gain = gained;
  }
  if (gain < Math.max(LEAST_GAIN.total, LEAST_GAIN.perRow * rows.length))
    return [ok("dispersion", "The left-out values vary no more than the model allows.")];
  const message =
    `The left-out values vary more than the likelihood "${context.spec.likelihood.name}" allows. ` +
    "The field absorbs some of the extra variation, so the range comes out too short, and the intervals are too narrow.";
  return [warning("dispersion", message, otherModels(context))];
}

function zerosCheck(context: FitContext, rows: LeaveOneOut["rows"]): Check[] {
  const chances = rows.flatMap(({ zero }) => zero ?? []);
  if (chances.length < rows.length) return [];
  const { values } = context.problem.observations;
  const [seen, expected] = [rows.filter(({ row }) => values[row] === 0).length, sum(chances)];
  const sd = Math.sqrt(sum(chances.map((chance) => chance * (1 - chance))));
  const finding = `The data has ${counted(seen, "zero")}, and the model expects ${formatNumber(Math.round(expected))}`;
  // Where hardly any are expected, the count is far from Gaussian, and one or two prove nothing.
  if (Math.abs(seen - expected) <= Math.max(ZEROS.score * sd + 1, ZEROS.share * rows.length, 2))
    return [ok("zeros", `${finding}.`)];
  const remedy =
    seen > expected
      ? say`If a zero stands for no measurement, declare it with ${option("missing", "0")}. ${otherModels(context)} Or make two fits: one of presence, and one of the values above zero.`
      : "Check that rows with a zero were not left out of the file, or recorded as missing.";
  return [
    warning("zeros", `${finding}, so it has too ${seen > expected ? "many" : "few"} for this likelihood.`, remedy),
  ];
}

/** Of the approximation at the MAP. */
export function laplaceCheck(laplace: Coefficients["laplace"]): Check[] {
  if (!laplace) return [];
  if (!laplace.converged) {
    const message = "Newton's method did not reach the mode of the field, so all results are approximate.";
    return [warning("laplace", message, say`Look for extreme values, or lower ${option("sigmaAbove")}.`)];
  }
  const finding = `The correction for skewness moves one row in twenty by ${laplace.skew.toFixed(2)} SD or more`;
  if (laplace.skew <= MOST_SKEW) return [ok("laplace", `${finding}.`)];
  const message = `${finding}, so Laplace's approximation is rough here. Sigma and the intervals may be off.`;
  const remedy = say`Each row holds little information, which is usual when presences are rare or most values are zero. Pool nearby rows, or set ${option("sigmaAbove")} from what you know.`;
  return [warning("laplace", message, remedy)];
}
