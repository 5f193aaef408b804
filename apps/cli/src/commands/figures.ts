import type { FiguresOptions } from "anisofield/node";
import type { Command } from "commander";
import { checkDestination } from "../destination";
import type { CommonFlags } from "../flags";
import { loadLibrary } from "../library";
import { print, printJson, tellWritten } from "../output";
import { number } from "../parsers";
import { withProgress } from "../progress";

export function addFigures(program: Command): void {
  program
    .command("figures")
    .description("draw the figures that explain the model and its priors")
    .requiredOption("--out <dir>", "a folder for index.html and the SVG files")
    .option("--lambda-theta <n>", "the PC prior's rate on the distance, for its marginals (default: 16π²)", number)
    .option("--lambda-v <n>", "its rate on the anisotropy (default: 16π²)", number)
    .option("--seed <n>", "the seed of all random draws (default: 1)", number)
    .option("--config <file>", "these options as JSON")
    .option("--json", "print the result as JSON")
    .action(run);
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
