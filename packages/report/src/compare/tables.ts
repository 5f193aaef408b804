import { describePriors, partsOf, type ModelChoiceSummary } from "@anisofield/pipeline";
import { titledQuantities, valueText } from "../fit/tables";
import { numberText, percentText } from "../numbers";
import type { PageTable } from "../page/page";
import type { Compared } from "./figures";

const PRIOR_NAMES: Readonly<Record<string, string>> = {
  pc: "the penalized complexity prior, which shrinks toward a long range and no direction",
  eg: "the exponential–Gaussian prior, which is exponential in the inverse of the range and Gaussian in the anisotropy",
  uniform: "a flat prior inside a box",
  beta: "a prior of beta distributions inside a box",
};

/** What the short names of the priors stand for, and the thresholds that each model had. */
export function priorTable({ models }: Compared["summary"]): PageTable {
  const parts = models.map(({ fit }) => partsOf(fit));
  const rows = models.map(({ name, fit }, m) => {
    const stated = parts[m].map(describePriors).filter(Boolean).join("; ") || "All parameters are held fixed";
    return [name, `${fit.model.isotropic ? "The same range in every direction. " : ""}${stated}.`];
  });
  const used = new Set(parts.flat().flatMap(({ priors }) => priors.flatMap(({ plugin }) => plugin ?? [])));
  const names = [...used].map(
    (name) => `“${name}” is ${Object.hasOwn(PRIOR_NAMES, name) ? PRIOR_NAMES[name] : "a prior plugin"}.`,
  );
  const tails = [...new Set(models.map(({ fit }) => percentText(fit.priors.tail)))].join(" or ");
  const note = [...names, `Each “below” and “above” has a prior probability of ${tails}.`].join(" ");
  return { title: "Priors", columns: [], rows, prose: true, note };
}

export function medianTable({ models }: Compared["summary"]): PageTable {
  const shown = models.map(({ fit }) => titledQuantities(fit));
  const fullest = shown.reduce((most, each) => (each.length > most.length ? each : most));
  const rows = fullest.map(({ name, unit, heading }) => [
    heading,
    ...models.map(({ fit }, m) =>
      shown[m].some((each) => each.name === name) ? valueText(unit, fit.parameters[name].median) : null,
    ),
  ]);
  return { title: "Posterior medians", columns: ["Parameter", ...models.map(({ name }) => name)], rows };
}

export function rankingTable({ models, score, recommended }: ModelChoiceSummary): PageTable {
  const rows = models.map(({ name, size, scores, differences }, m) => {
    const gap = differences[score];
    return [
      name === recommended.name ? `${name} (recommended)` : name,
      m > 0 && gap ? `${numberText(gap.mean, 2)}\u00a0±\u00a0${numberText(gap.se, 2)}` : "best",
      String(size),
      ...[scores.crps, scores.rmse].map((value) => numberText(value, 4)),
      differences.log && numberText(scores.log, 4),
      percentText(scores.coverage),
    ];
  });
  const apart = models.some(({ differences }) => !differences.log)
    ? " A dash stands for a log score that cannot be compared with the best model's, since densities and probabilities are on different scales."
    : "";
  return {
    columns: [
      "Model",
      `Behind in ${score === "log" ? "log score" : "CRPS"}`,
      "Parameters",
      "CRPS",
      "RMSE",
      "Log score",
      "Coverage",
    ],
    rows,
    note: `All scores are on the values' own scale, and lower is better. Differences come with their standard errors. Coverage is that of the 95% intervals.${apart}`,
  };
}

export const optionTable = ({ models }: ModelChoiceSummary): PageTable => ({
  title: "Each model's own options",
  columns: [],
  rows: models.map(({ name, options }) => [
    name,
    Object.entries(options)
      .map(([key, value]) => `${key} ${JSON.stringify(value)}`)
      .join("; ") || "none",
  ]),
  prose: true,
});
