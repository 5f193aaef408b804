import { join, resolve } from "node:path";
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
  readonly figure?: string;
  readonly unit?: string;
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

function checkFigureFlags({ figure, unit, out }: Flags): void {
  if (figure === undefined && unit !== undefined) {
    const problem = say`${option("unit")} labels a figure, and none is written.`;
    throw new InputError({
      code: "invalid-option",
      problem,
      remedy: say`Add ${option("figure", "map.png")}, or leave it out.`,
    });
  }
  if (figure !== undefined && out !== undefined && resolve(figure) === resolve(out)) {
    const problem = say`${option("figure")} and ${option("out")} name the same file.`;
    throw new InputError({ code: "invalid-option", problem, remedy: "Give each a name of its own, or leave one out." });
  }
}

async function run(path: string, flags: Flags): Promise<void> {
  const { at, out, figure, raster, boundary } = flags;
  if ((at === undefined) === !flags.grid) {
    const problem = flags.grid
      ? say`${option("at")} and ${option("grid")} exclude each other.`
      : "A prediction needs points or a grid.";
    const remedy = say`Give either ${option("at", "POINTS")} or ${option("grid")}.`;
    throw new InputError({ code: "invalid-option", problem, remedy });
  }
  checkFigureFlags(flags);
  const inputs = [path, join(path, "fit.json"), at, boundary, ...Object.values(raster ?? {})];
  await checkDestination(out, "file", inputs);
  await checkDestination(figure, "file", inputs, "figure");
  const library = await loadLibrary();
  if (figure !== undefined) library.figureFormat(figure);
  const toStdout = out === undefined && figure === undefined;
  // Rows in JSON take about as much room as GeoJSON, so they have its limit.
  const format =
    out !== undefined ? library.predictionFormat(out) : !toStdout ? undefined : flags.json ? "geojson" : "csv";
  const { prediction, files } = await withProgress(async (onProgress) => {
    const options = { ...flags, format, onProgress };
    const fit = await library.readFit(path);
    const prediction = await library.predict(fit, options);
    if (prediction.summary.sites > MANY_SITES) onProgress({ stage: "Writing", done: 0 });
    const files = out === undefined ? [] : await library.writePrediction(out, prediction);
    if (figure !== undefined)
      files.push(
        ...(await library.writePredictionFigures(figure, await library.predictionFigures(fit, prediction, flags))),
      );
    return { prediction, files };
  });
  const { summary, lattice, times } = prediction;
  if (flags.json) {
    const rows = toStdout && { predictions: records(library.predictionColumns(prediction)) };
    printJson({
      ...summary,
      grid: lattice && { ...lattice.grid, crs: lattice.crs },
      times: times?.values,
      files,
      ...rows,
    });
    tellWarnings(summary.checks);
  } else if (toStdout) {
    for (const { content } of await library.formatPrediction(prediction, { format: "csv" })) printRaw(content);
    tell(formatSummary(library, prediction, flags.grid === true));
  } else {
    print(formatSummary(library, prediction, flags.grid === true));
    if (!process.stdout.isTTY) tellWarnings(summary.checks);
  }
  tellWritten(files);
}

function formatSummary({ formatNumber }: Library, { summary, lattice, times }: Prediction, onGrid: boolean): string {
  const { sites, predicted, draws, fieldOnly, scores, checks } = summary;
  const count = times?.values.length ?? 1;
  const when = !times
    ? ""
    : count > 1
      ? `, at ${count} times from ${times.values[0]} to ${times.values.at(-1)}`
      : `, at ${times.values[0]}`;
  const where =
    onGrid && lattice
      ? `${predicted / count} cells of a grid of ${lattice.grid.columns} by ${lattice.grid.rows}${when}`
      : `${predicted} of ${sites} points${when}`;
  const how = draws > 1 ? `averaged over ${draws} draws of the parameters` : "at one value of the parameters";
  return [
    `Predicted ${fieldOnly ? "the field alone " : ""}at ${where}, ${how}.`,
    scores && `Against the true values: ${formatScores(scores, formatNumber)}`,
    checks.length > 0 && `\nChecks\n${checklist(checks)}`,
  ]
    .filter(Boolean)
    .join("\n");
}
