import { join } from "node:path";
import { option } from "@anisofield/core";
import { demoOptions } from "@anisofield/core/options";
import type { FitOptions } from "anisofield/node";
import type { Command } from "commander";
import { checkDestination } from "../destination";
import { addFlags, type CommonFlags } from "../flags";
import { loadLibrary } from "../library";
import { print, printJson, tellWritten } from "../output";
import { withProgress } from "../progress";
import { reportSaved } from "../reporting";
import { formatSummary } from "../summary";

export function addDemo(program: Command): void {
  const command = program
    .command("demo")
    .description("fit simulated rain gauges, and show the truth beside the estimates");
  addFlags(command, demoOptions()).action(run);
}

async function run(flags: Omit<FitOptions, "raster"> & CommonFlags & { out: string }): Promise<void> {
  await checkDestination(flags.out, "folder");
  const library = await loadLibrary();
  const { writeAtomic } = await import("@anisofield/io/node");
  const { rows, truth } = library.demoData(flags);
  const columns = (["x", "y", "rainfall"] as const).map((name) => ({ name, values: rows.map((row) => row[name]) }));
  const data = join(flags.out, "simulated.csv");
  const csv = library.formatCsv(columns);
  const table = await library.readTable(csv, { source: data });
  if (!flags.json) {
    print(`This data is simulated: ${rows.length} rain gauges, drawn from the model with the truth shown below.`);
    print(`$ anisofield fit ${data} ${option("value", "rainfall")} ${option("out", flags.out)}\n`);
  }
  const { fit, written } = await withProgress(async (onProgress) => {
    const fit = await library.fit(table, { ...flags, value: "rainfall", onProgress });
    await writeAtomic(data, csv);
    return { fit, written: await library.writeFit(flags.out, fit) };
  });
  tellWritten([data, ...written]);
  if (!flags.json) print(formatSummary(library, fit, truth));
  const report = join(flags.out, "report.html");
  tellWritten((await reportSaved(library, report, fit, { ...flags, truth })).slice(0, -1));
  if (flags.json) printJson({ ...fit.summary, simulated: true, truth, report });
  else print(`\nThe maps are in the report:\n${report}`);
}
