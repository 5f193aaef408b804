import { formatNumber, type FitSummary } from "@anisofield/pipeline";
import { h, type ComponentChild } from "preact";

export function numberTable(
  caption: string,
  head: readonly string[],
  rows: readonly (readonly string[])[],
): ComponentChild {
  const row = ([name, ...cells]: readonly string[]) =>
    h(
      "tr",
      null,
      h("th", { scope: "row" }, name),
      cells.map((cell) => h("td", null, cell)),
    );
  return h(
    "div",
    { class: "scroller" },
    h(
      "table",
      { class: "numbers", "aria-label": caption },
      h(
        "thead",
        null,
        h(
          "tr",
          null,
          head.map((name) => h("th", { scope: "col" }, name)),
        ),
      ),
      h("tbody", null, rows.map(row)),
    ),
  );
}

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
      numberTable("Parameters", ["Parameter", "Median", "95% interval"], rows),
      h(
        "div",
        null,
        terms.length > 0 && numberTable("Coefficients", ["Coefficient", "Mean", "95% interval"], terms),
        model.transform !== "none" &&
          h("p", { class: "hint" }, `The SDs and the coefficients are on the ${model.transform} scale.`),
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
