import { join } from "node:path";
import type { FitOptions } from "anisofield/node";
import type { Command } from "commander";
import { checkFolder } from "../destination";
import { dataFlags, modelFlags, runFlags } from "../flags";
import { loadLibrary } from "../library";
import { print, printJson, tellWarnings, tellWritten } from "../output";
import { withProgress } from "../progress";
import { reportSaved, checkReportFlags, mapFlags, type ReportFlags } from "../reporting";
import { formatSummary } from "../summary";

export function addFit(program: Command): void {
  const command = program
    .command("fit")
    .description("fit the model to a table of measurements")
    .argument("<data>", "a CSV, .xlsx or GeoJSON file");
  dataFlags(command).optionsGroup("Prior:").option("--isotropic", "the same range in every direction");
  modelFlags(command).option("--no-loo", "skip leave-one-out");
  runFlags(command)
    .option("--out <dir>", "write fit.json, loo.csv and report.html there")
    .option("--no-report", "skip report.html");
  mapFlags(command).action(run);
}

async function run(data: string, flags: FitOptions & ReportFlags): Promise<void> {
  const { out } = flags;
  await checkFolder(out, ["loo.csv"], [data, flags.mapAt]);
  await checkReportFlags(flags);
  const library = await loadLibrary();
  const { fit, written } = await withProgress(async (onProgress) => {
    const fit = await library.fit(data, { ...flags, pluginModules: flags.plugin, onProgress });
    return { fit, written: out === undefined ? [] : await library.writeFit(out, fit) };
  });
  if (flags.json) printJson(fit.summary);
  else print(formatSummary(library, fit.summary));
  if (flags.json || !process.stdout.isTTY) tellWarnings(fit.summary.checks);
  tellWritten(written);
  if (out !== undefined && flags.report) tellWritten(await reportSaved(library, join(out, "report.html"), fit, flags));
}
