import { join } from "node:path";
import { fitOptions } from "@anisofield/core/options";
import type { FitOptions } from "anisofield/node";
import type { Command } from "commander";
import { checkFolder } from "../destination";
import { addFlags } from "../flags";
import { loadLibrary } from "../library";
import { print, printJson, tellWarnings, tellWritten } from "../output";
import { withProgress } from "../progress";
import { reportSaved, checkReportFlags, type ReportFlags } from "../reporting";
import { formatSummary, type SummaryOptions } from "../summary";

export function addFit(program: Command): void {
  const command = program
    .command("fit")
    .description("fit the model to a table of measurements")
    .argument("<data>", "a CSV, .xlsx, GeoJSON, GeoPackage, shapefile or GSLIB file");
  addFlags(command, fitOptions()).action(run);
}

async function run(data: string, flags: FitOptions & ReportFlags & SummaryOptions): Promise<void> {
  const { out } = flags;
  await checkFolder(out, ["loo.csv"], [data, flags.mapAt]);
  await checkReportFlags(flags);
  const library = await loadLibrary();
  const { fit, written } = await withProgress(async (onProgress) => {
    const fit = await library.fit(data, { ...flags, onProgress });
    return { fit, written: out === undefined ? [] : await library.writeFit(out, fit) };
  });
  if (flags.json) printJson(fit.summary);
  else print(formatSummary(library, fit, flags));
  if (flags.json || !process.stdout.isTTY) tellWarnings(fit.summary.checks);
  tellWritten(written);
  if (out !== undefined && flags.report) tellWritten(await reportSaved(library, join(out, "report.html"), fit, flags));
}
