import { formatNumber, partsOf, responseOf, shownQuantities, type FitSummary } from "@anisofield/pipeline";
import { h, type ComponentChild } from "preact";
import { hint } from "./controls";
import { numberTable } from "./table";

const interval = ({ lower, upper }: { lower: number; upper: number }): string =>
  `${formatNumber(lower)} to ${formatNumber(upper)}`;

export function estimates(summary: FitSummary): ComponentChild {
  const { parameters, coefficients, loo, data } = summary;
  const { link, scale, unit: own } = responseOf(summary);
  const byLog = link ?? summary.options?.censored;
  const units = { length: data.unit, angle: "°", value: scale ? null : own, none: null };
  // The ratio and the azimuth say what the anisotropy vector does.
  const shown = partsOf(summary).flatMap((part) =>
    shownQuantities(summary, part).flatMap((each) =>
      each.directional && each.own ? [] : [{ ...each, label: part.label }],
    ),
  );
  const rows = shown.map(({ name, title, unit, label }) => [
    title + (units[unit] ? ` (${units[unit]})` : "") + (label && `, ${label}`),
    formatNumber(parameters[name].median),
    parameters[name].fixed ? "held fixed" : interval(parameters[name]),
  ]);
  const wrapped = shown.some(({ name }) => parameters[name].lower > parameters[name].upper);
  const terms = Object.entries(coefficients).map(([name, summary]) => [
    name,
    formatNumber(summary.mean),
    interval(summary),
  ]);
  return h(
    "section",
    { "aria-label": "Estimates" },
    h("h2", null, "Estimates"),
    h(
      "div",
      { class: "halves" },
      h(
        "div",
        null,
        numberTable("Parameters", ["Parameter", "Median", "95% interval"], rows),
        !data.unit && hint("Lengths are in the units of the coordinates."),
        wrapped && hint("The azimuth's interval runs clockwise through 180°, which is the same axis as 0°."),
      ),
      h(
        "div",
        null,
        terms.length > 0 && numberTable("Coefficients", ["Coefficient", "Mean", "95% interval"], terms),
        scale && hint(`The SDs and the coefficients are on the ${scale} scale.`),
        loo &&
          h(
            "p",
            { class: "aside" },
            `Predicting each of the ${data.used.toLocaleString("en")} measurements from the others gives ` +
              (byLog
                ? `a log score of ${formatNumber(loo.log)} (lower is better)`
                : `a root mean square error of ${formatNumber(loo.rmse)}${own ? ` ${own}` : ""}`) +
              `, and ${Math.round(100 * loo.coverage)}% of them fall inside their 95% intervals.`,
          ),
      ),
    ),
  );
}
