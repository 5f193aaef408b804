import { figuresOptions } from "@anisofield/core/options";
import type { FiguresOptions } from "anisofield/node";
import type { Command } from "commander";
import { checkDestination } from "../destination";
import { addFlags, type CommonFlags } from "../flags";
import { loadLibrary } from "../library";
import { print, printJson, tellWritten } from "../output";
import { withProgress } from "../progress";

export function addFigures(program: Command): void {
  const command = program.command("figures").description("draw the figures that explain the model and its priors");
  addFlags(command, figuresOptions()).action(run);
}

async function run(flags: FiguresOptions & CommonFlags & { out: string }): Promise<void> {
  await checkDestination(flags.out, "folder");
  const { explanatoryFigures, writeFigures } = await loadLibrary();
  const drawn = await withProgress((onProgress) => explanatoryFigures({ ...flags, onProgress }));
  const files = await writeFigures(flags.out, drawn);
  if (flags.json) printJson({ figures: drawn.figures.map(({ name, title }) => ({ name, title })), files });
  else print(`Drew ${drawn.figures.length} figures. Open ${files[0]} to see them all.`);
  tellWritten(files);
}
