import { join } from "node:path";
import { compareOptions } from "@anisofield/core/options";
import type { CompareOptions, Comparison, ModelChoice } from "anisofield/node";
import type { Command } from "commander";
import { formatComparison, formatModelChoice } from "../comparison";
import { checkFolder } from "../destination";
import { addFlags } from "../flags";
import { loadLibrary } from "../library";
import { print, printJson, tellWarnings, tellWritten } from "../output";
import { withProgress } from "../progress";
import { reportSaved, checkReportFlags, type ReportFlags } from "../reporting";

export function addCompare(program: Command): void {
  const command = program
    .command("compare")
    .description("say whether the data supports anisotropy, or which of several models predicts best")
    .argument("<data>", "a CSV, .xlsx, GeoJSON, GeoPackage, shapefile or GSLIB file");
  addFlags(command, compareOptions()).action(run);
}

async function run(data: string, flags: CompareOptions & ReportFlags): Promise<void> {
  const { out } = flags;
  await checkFolder(out, ["compare.csv"], [data]);
  await checkReportFlags(flags);
  const library = await loadLibrary();
  const comparison = await withProgress<Comparison | ModelChoice>((onProgress) =>
    library.compare(data, { ...flags, onProgress }),
  );
  const { summary } = comparison;
  const written = out === undefined ? [] : await library.writeComparison(out, comparison);
  if (flags.json) printJson(summary);
  else print("recommended" in summary ? formatModelChoice(library, summary) : formatComparison(library, summary));
  if ("recommended" in summary) tellWarnings(summary.checks);
  for (const { name, fit } of summary.models) {
    // Of many models, only the recommended one's warnings call for action. The others' are in the files.
    if (!("recommended" in summary) || name === summary.recommended.name) tellWarnings(fit.checks, `${name}: `);
  }
  tellWritten(written);
  if (out !== undefined && flags.report) {
    tellWritten(await reportSaved(library, join(out, "compare.html"), comparison, flags));
  }
}
