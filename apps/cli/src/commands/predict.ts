import { join } from "node:path";
import { InputError } from "@anisofield/core";
import type { Prediction, PredictOptions } from "anisofield/node";
import type { Command } from "commander";
import { checkDestination } from "../destination";
import { rasterFlag, runFlags, tableFlags, type CommonFlags } from "../flags";
import { loadLibrary, type Library } from "../library";
import { checklist, print, printJson, tellWarnings, tellWritten } from "../output";
import { number, numbers } from "../parsers";
import { withProgress } from "../progress";
import { formatScores } from "../summary";

const MANY_SITES = 100_000;

interface Flags extends Omit<PredictOptions, "at" | "boundary" | "raster">, CommonFlags {
  readonly at?: string;
  readonly grid?: boolean;
  readonly boundary?: string;
  readonly raster?: Record<string, string>;
  readonly out: string;
}

export function addPredict(program: Command): void {
  const command = program
    .command("predict")
    .description("predict at points or on a grid, with uncertainty")
    .argument("<fit>", "a fit.json, or its folder")
    .optionsGroup("Where:")
    .option("--at <points>", "a CSV, .xlsx or GeoJSON file of points, with the covariates")
    .option("--grid", "on a regular grid")
    .option("--cell <n>", "its cells' side, in km for degrees (default: about 200 along the longer side)", number)
    .option("--plane", "for a fit in degrees, lay the grid in its plane")
    .option("--boundary <file>", "clip to it (default for a grid: the fit's, or the data's hull)");
  rasterFlag(command)
    .optionsGroup("What:")
    .option("--field-only", "the field without the intercept and the covariates")
    .option("--exceed <n>", "add the probability that the surface lies above; may be repeated", numbers)
    .option("--samples <n>", "add conditional simulations of the surface", number)
    .option(
      "--draws <n>",
      "draws of the parameters to average over; below 8, the MAP alone (default: up to 100)",
      number,
    );
  tableFlags(command).option("--value <column>", "true values to score against (default: the fit's column, if there)");
  runFlags(command, "the fit's")
    .requiredOption("--out <path>", "a .csv, .geojson, .tif or .png file; images get one more file for each layer")
    .action(run);
}

async function run(fit: string, flags: Flags): Promise<void> {
  const { at, out, raster, boundary } = flags;
  if ((at === undefined) === !flags.grid) {
    const problem = flags.grid ? "--at and --grid exclude each other." : "It is not said where to predict.";
    throw new InputError({ code: "invalid-option", problem, remedy: "Give either --at POINTS or --grid." });
  }
  await checkDestination(out, "file", [fit, join(fit, "fit.json"), at, boundary, ...Object.values(raster ?? {})]);
  const library = await loadLibrary();
  const format = library.predictionFormat(out);
  const { prediction, files } = await withProgress(async (onProgress) => {
    const options = { ...flags, format, pluginModules: flags.plugin, onProgress };
    const prediction = await library.predict(fit, options);
    if (prediction.summary.sites > MANY_SITES) onProgress({ stage: "Writing", done: 0 });
    return { prediction, files: await library.writePrediction(out, prediction) };
  });
  const { summary, lattice } = prediction;
  if (flags.json) printJson({ ...summary, grid: lattice && { ...lattice.grid, crs: lattice.crs }, files });
  else print(formatSummary(library, prediction, flags.grid === true));
  if (flags.json || !process.stdout.isTTY) tellWarnings(summary.checks);
  tellWritten(files);
}

function formatSummary({ formatNumber }: Library, { summary, lattice }: Prediction, onGrid: boolean): string {
  const { sites, predicted, draws, fieldOnly, scores, checks } = summary;
  const where =
    onGrid && lattice
      ? `${predicted} cells of a grid of ${lattice.grid.columns} by ${lattice.grid.rows}`
      : `${predicted} of ${sites} points`;
  const how = draws > 1 ? `averaged over ${draws} draws of the parameters` : "at one value of the parameters";
  return [
    `Predicted ${fieldOnly ? "the field alone " : ""}at ${where}, ${how}.`,
    scores && `Against the true values: ${formatScores(scores, formatNumber)}`,
    checks.length > 0 && `\nChecks\n${checklist(checks)}`,
  ]
    .filter(Boolean)
    .join("\n");
}
