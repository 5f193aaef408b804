import { join } from "node:path";
import { drawsOptions } from "@anisofield/core/options";
import type { DrawsOptions } from "anisofield/node";
import type { Command } from "commander";
import { checkDestination } from "../destination";
import { addFlags, type CommonFlags } from "../flags";
import { loadLibrary } from "../library";
import { printJson, printRaw, records, tellWritten } from "../output";

export function addDraws(program: Command): void {
  const command = program
    .command("draws")
    .description("write posterior draws of a fit's parameters as CSV")
    .argument("<fit>", "a fit.json, or its folder");
  addFlags(command, drawsOptions()).action(run);
}

async function run(fit: string, flags: DrawsOptions & CommonFlags): Promise<void> {
  const { out, json } = flags;
  await checkDestination(out, "file", [fit, join(fit, "fit.json")]);
  const library = await loadLibrary();
  const columns = library.draws(await library.readFit(fit), flags);
  if (out !== undefined) {
    const { writeAtomic } = await import("@anisofield/io/node");
    await writeAtomic(out, library.formatCsv(columns));
    tellWritten([out]);
  }
  if (json) printJson({ draws: records(columns) });
  else if (out === undefined) printRaw(library.formatCsv(columns));
}
