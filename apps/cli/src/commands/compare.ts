import { join } from "node:path";
import { compareOptions } from "@anisofield/core/options";
import type { CompareOptions, ComparisonSummary } from "anisofield/node";
import type { Command } from "commander";
import { checkFolder } from "../destination";
import { addFlags } from "../flags";
import { loadLibrary, type Library } from "../library";
import { print, printJson, table, tellWarnings, tellWritten, wrap } from "../output";
import { withProgress } from "../progress";
import { reportSaved, checkReportFlags, type ReportFlags } from "../reporting";

export function addCompare(program: Command): void {
  const command = program
    .command("compare")
    .description("compare priors with the isotropic model, and say whether the data supports anisotropy")
    .argument("<data>", "a CSV, .xlsx, GeoJSON, GeoPackage, shapefile or GSLIB file");
  addFlags(command, compareOptions()).action(run);
}

async function run(data: string, flags: CompareOptions & ReportFlags): Promise<void> {
  const { out } = flags;
  await checkFolder(out, ["compare.csv"], [data]);
  await checkReportFlags(flags);
  const library = await loadLibrary();
  const comparison = await withProgress((onProgress) => library.compare(data, { ...flags, onProgress }));
  const { summary } = comparison;
  const written = out === undefined ? [] : await library.writeComparison(out, comparison);
  if (flags.json) printJson(summary);
  else print(formatComparison(library, summary));
  for (const { name, fit } of summary.models) tellWarnings(fit.checks, `${name}: `);
  tellWritten(written);
  if (out !== undefined && flags.report) {
    tellWritten(await reportSaved(library, join(out, "compare.html"), comparison, flags));
  }
}

function formatComparison(
  { formatNumber: format }: Library,
  { models, validation, verdict }: ComparisonSummary,
): string {
  const scores = models.map(({ name, logEvidence, scores: { rmse, crps, dss, log, coverage } }) => [
    name,
    logEvidence?.toFixed(2) ?? "none",
    ...[rmse, crps, dss, log].map((score) => format(score, 4)),
    `${(100 * coverage).toFixed(1)}%`,
  ]);
  const differences = models
    .slice(1)
    .map(({ name, differences: { se, crps, dss, log } }) => [
      name,
      ...[se, crps, dss, log].map((gap) => `${format(gap.mean, 2)} ± ${format(gap.se, 2)}`),
    ]);
  return [
    wrap(verdict),
    `Evidence (higher is better) and ${validation} scores (lower is better)\n` +
      table([["Model", "log evidence", "RMSE", "CRPS", "DSS", "log score", "95% coverage"], ...scores]),
    `Paired differences from ${models[0].name}, with standard errors (above zero is worse)\n` +
      table([["Model", "squared error", "CRPS", "DSS", "log score"], ...differences]),
  ].join("\n\n");
}
