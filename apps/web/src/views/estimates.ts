import { formatNumber, type FitSummary } from "@anisofield/pipeline";
import { h, type ComponentChild } from "preact";
import { hint } from "./controls";
import { numberTable } from "./table";

const interval = ({ lower, upper }: { lower: number; upper: number }): string =>
  `${formatNumber(lower)} to ${formatNumber(upper)}`;

export function estimates({ parameters, coefficients, loo, data, model }: FitSummary): ComponentChild {
  const unit = data.unit ? ` (${data.unit})` : "";
  const directed = {
    rangeMajor: `Along the long axis${unit}`,
    rangeMinor: `Across it${unit}`,
    ratio: "Ratio",
    azimuth: "Azimuth (° from north)",
  };
  const ofField = Object.entries({ range: `Range${unit}`, ...(!model.isotropic && directed), sigma: "Field SD" });
  const second = model.scales === 2 ? ofField.map(([name, label]) => [`${name}_2`, `${label}, long scale`]) : [];
  const rows = [...ofField, ...second, ["noise", "Noise SD"]].map(([name, label]) => {
    const summary = parameters[name];
    return [label, formatNumber(summary.median), summary.fixed ? "held fixed" : interval(summary)];
  });
  const wrapped = !model.isotropic && parameters.azimuth.lower > parameters.azimuth.upper;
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
        model.transform !== "none" && hint(`The SDs and the coefficients are on the ${model.transform} scale.`),
        loo &&
          h(
            "p",
            { class: "aside" },
            `Predicting each of the ${data.used.toLocaleString("en")} measurements from the others gives a root mean square error of ` +
              `${formatNumber(loo.rmse)}, and ${Math.round(100 * loo.coverage)}% of them fall inside their 95% intervals.`,
          ),
      ),
    ),
  );
}
