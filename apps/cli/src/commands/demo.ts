import { join } from "node:path";
import { option } from "@anisofield/core";
import { demoOptions } from "@anisofield/core/options";
import type { FitOptions } from "anisofield/node";
import { Argument, type Command } from "commander";
import { checkDestination } from "../destination";
import { EXAMPLES } from "../examples";
import { addFlags, type CommonFlags } from "../flags";
import { loadLibrary } from "../library";
import { print, printJson, tellWritten, wrap } from "../output";
import { withProgress } from "../progress";
import { reportSaved } from "../reporting";
import { formatSummary } from "../summary";

type Flags = Omit<FitOptions, "raster"> & CommonFlags & { out: string; verbose?: boolean };

export function addDemo(program: Command): void {
  const example = new Argument("[example]", "simulated rain gauges with their truth, or NOAA's sea temperatures");
  const command = program
    .command("demo")
    .description("fit an example: simulated rain gauges, or with `demo bering` real sea temperatures")
    .addArgument(example.choices(Object.keys(EXAMPLES)).default("simulated"));
  addFlags(command, demoOptions()).action(run);
}

async function run(name: keyof typeof EXAMPLES, flags: Flags): Promise<void> {
  await checkDestination(flags.out, "folder");
  const library = await loadLibrary();
  const { writeAtomic } = await import("@anisofield/io/node");
  const { introduction, data, others, options, truth, json } = await EXAMPLES[name](library, flags);
  const files = [data, ...others].map(({ name, content }) => ({ path: join(flags.out, name), content }));
  const table = await library.readTable(data.content, { source: files[0].path });
  if (!flags.json) {
    const typed = Object.entries({ ...options, out: flags.out }).map(([key, value]) => option(key, value));
    print(`${wrap(introduction)}\n$ anisofield fit ${files[0].path} ${typed.join(" ")}\n`);
  }
  const { fit, written } = await withProgress(async (onProgress) => {
    const fit = await library.fit(table, { ...flags, ...options, onProgress });
    for (const { path, content } of files) await writeAtomic(path, content);
    return { fit, written: await library.writeFit(flags.out, fit) };
  });
  tellWritten([...files.map(({ path }) => path), ...written]);
  if (!flags.json) print(formatSummary(library, fit, { ...flags, truth }));
  const report = join(flags.out, "report.html");
  tellWritten((await reportSaved(library, report, fit, { ...flags, truth })).slice(0, -1));
  if (flags.json) printJson({ ...fit.summary, ...json, report });
  else print(`\nThe maps are in the report:\n${report}`);
}
