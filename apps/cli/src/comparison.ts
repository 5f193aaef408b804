import type { ComparisonSummary, ModelChoiceSummary } from "anisofield/node";
import type { Library } from "./library";
import { table, wrap } from "./output";

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

const scoresName = ({ validation, heldOut }: ComparisonSummary | ModelChoiceSummary): string =>
  heldOut === "last-times" ? "scores at the last times" : `${validation} scores${heldOut ? " of whole places" : ""}`;

function differenceTable(
  { formatNumber: format }: Library,
  { models }: ComparisonSummary | ModelChoiceSummary,
): string {
  const rows = models
    .slice(1)
    .map(({ name, differences: { se, crps, dss, log } }) => [
      name,
      ...[se, crps, dss, log].map((gap) => (gap ? `${format(gap.mean, 2)} ± ${format(gap.se, 2)}` : "–")),
    ]);
  return (
    `Paired differences from ${models[0].name}, with standard errors (above zero is worse)\n` +
    table([["Model", "squared error", "CRPS", "DSS", "log score"], ...rows])
  );
}

export function formatComparison(library: Library, summary: ComparisonSummary): string {
  const scores = summary.models.map(({ name, logEvidence, scores: { rmse, crps, dss, log, coverage } }) => [
    name,
    logEvidence?.toFixed(2) ?? "none",
    ...[rmse, crps, dss, log].map((score) => library.formatNumber(score, 4)),
    percent(coverage),
  ]);
  return [
    wrap(summary.verdict),
    `Evidence (higher is better) and ${scoresName(summary)} (lower is better)\n` +
      table([["Model", "log evidence", "RMSE", "CRPS", "DSS", "log score", "95% coverage"], ...scores]),
    differenceTable(library, summary),
  ].join("\n\n");
}

export function formatModelChoice(library: Library, summary: ModelChoiceSummary): string {
  const { models, verdict, recommended, failed } = summary;
  const scores = models.map(({ name, size, differences, scores: { rmse, crps, dss, log, coverage } }) => [
    name,
    String(size),
    ...[rmse, crps, dss].map((score) => library.formatNumber(score, 4)),
    differences.log ? library.formatNumber(log, 4) : "–",
    percent(coverage),
  ]);
  const apart = `A dash stands for a log score that cannot be compared with that of ${models[0].name}, since densities and probabilities are on different scales.`;
  return [
    `${wrap(verdict)}\n\n  ${recommended.command}`,
    `The ${scoresName(summary)}, on the values' own scale (lower is better)\n` +
      table([["Model", "parameters", "RMSE", "CRPS", "DSS", "log score", "95% coverage"], ...scores]),
    ...(models.length > 1 ? [differenceTable(library, summary)] : []),
    ...(models.some(({ differences }) => !differences.log) ? [wrap(apart)] : []),
    ...failed.map(({ name, problem }) => wrap(`Left out: ${name}. ${problem}`)),
  ].join("\n\n");
}
