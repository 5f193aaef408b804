import { join } from "node:path";
import { InputError, option, say } from "@anisofield/core";
import { predictOptions } from "@anisofield/core/options";
import type { Prediction, PredictOptions } from "anisofield/node";
import type { Command } from "commander";
import { checkDestination } from "../destination";
import { addFlags, type CommonFlags } from "../flags";
import { loadLibrary, type Library } from "../library";
import { checklist, print, printJson, printRaw, records, tell, tellWarnings, tellWritten } from "../output";
import { withProgress } from "../progress";
import { formatScores } from "../summary";

const MANY_SITES = 100_000;

interface Flags extends Omit<PredictOptions, "at" | "boundary" | "raster">, CommonFlags {
  readonly at?: string;
  readonly grid?: boolean;
  readonly boundary?: string;
  readonly raster?: Record<string, string>;
}

export function addPredict(program: Command): void {
  const command = program
    .command("predict")
    .description("predict at points or on a grid, with uncertainty")
    .argument("<fit>", "a fit.json, or its folder");
  addFlags(command, predictOptions()).action(run);
}

async function run(fit: string, flags: Flags): Promise<void> {
  const { at, out, raster, boundary } = flags;
  if ((at === undefined) === !flags.grid) {
    const problem = flags.grid
      ? say`${option("at")} and ${option("grid")} exclude each other.`
      : "It is not said where to predict.";
    const remedy = say`Give either ${option("at", "POINTS")} or ${option("grid")}.`;
    throw new InputError({ code: "invalid-option", problem, remedy });
  }
  await checkDestination(out, "file", [fit, join(fit, "fit.json"), at, boundary, ...Object.values(raster ?? {})]);
  const library = await loadLibrary();
  // Rows in JSON take about as much room as GeoJSON, so they have its limit.
  const format = out !== undefined ? library.predictionFormat(out) : flags.json ? "geojson" : "csv";
  const { prediction, files } = await withProgress(async (onProgress) => {
    const options = { ...flags, format, onProgress };
    const prediction = await library.predict(fit, options);
    if (prediction.summary.sites > MANY_SITES) onProgress({ stage: "Writing", done: 0 });
    return { prediction, files: out === undefined ? [] : await library.writePrediction(out, prediction) };
  });
  const { summary, lattice } = prediction;
  if (flags.json) {
    const rows = out === undefined && { predictions: records(library.predictionColumns(prediction)) };
    printJson({ ...summary, grid: lattice && { ...lattice.grid, crs: lattice.crs }, files, ...rows });
    tellWarnings(summary.checks);
  } else if (out === undefined) {
    for (const { content } of await library.formatPrediction(prediction, { format })) printRaw(content);
    tell(formatSummary(library, prediction, flags.grid === true));
  } else {
    print(formatSummary(library, prediction, flags.grid === true));
    if (!process.stdout.isTTY) tellWarnings(summary.checks);
  }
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
