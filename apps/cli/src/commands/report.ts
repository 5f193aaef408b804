import { stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { reportOptions } from "@anisofield/core/options";
import type { Command } from "commander";
import { checkDestination } from "../destination";
import { addFlags } from "../flags";
import { loadLibrary } from "../library";
import { print, printJson, tellWritten } from "../output";
import { writeReport, type ReportFlags } from "../reporting";

export function addReport(program: Command): void {
  const command = program
    .command("report")
    .description("make the report of a saved fit")
    .argument("<fit>", "a fit.json, or its folder");
  addFlags(command, reportOptions()).action(run);
}

async function run(path: string, flags: ReportFlags): Promise<void> {
  const library = await loadLibrary();
  const fit = await library.readFit(path);
  const out = flags.out ?? ((await stat(path)).isDirectory() ? path : dirname(path));
  const named = /\.html?$/i.test(out);
  await checkDestination(out, named ? "file" : "folder");
  const page = named ? out : join(out, "report.html");
  const files = await writeReport(library, page, fit, flags);
  tellWritten(files.slice(0, -1));
  if (flags.json) printJson({ files });
  else print(page);
}
