import { readdir, rm, rmdir } from "node:fs/promises";
import { extname, join } from "node:path";
import { InputError, option, say } from "@anisofield/core";
import { formatCsv } from "@anisofield/io";
import { writeAtomic } from "@anisofield/io/node";
import type { Comparison, Fit, ModelChoice } from "@anisofield/pipeline";
import { comparisonColumns, looColumns } from "../columns";
import { formatPrediction } from "../predict/output";
import type { Prediction, PredictionFormat } from "../predict/types";
import type { Report } from "../report";

const FORMATS = new Map<string, PredictionFormat>([
  [".csv", "csv"],
  [".geojson", "geojson"],
  [".json", "geojson"],
  [".tif", "geotiff"],
  [".tiff", "geotiff"],
  [".png", "png"],
]);

async function writeAll(files: readonly (readonly [path: string, content: Uint8Array | string])[]): Promise<string[]> {
  for (const [path, content] of files) await writeAtomic(path, content);
  return files.map(([path]) => path);
}

const figureFolder = (page: string): string => `${page.slice(0, page.length - extname(page).length)}-figures`;

async function removeFigures(page: string): Promise<void> {
  const folder = figureFolder(page);
  const names = await readdir(folder).catch(() => []);
  for (const name of names) if (name.endsWith(".svg")) await rm(join(folder, name), { force: true });
  // The folder stays if it holds anything else.
  await rmdir(folder).catch(() => undefined);
}

/** An earlier result's report would pass for this one's. */
async function removeReport(page: string): Promise<void> {
  await rm(page, { force: true });
  await removeFigures(page);
}

/** Writes fit.json and loo.csv, and returns their paths. The report of an earlier fit there is removed. */
export async function writeFit(folder: string, fit: Fit): Promise<string[]> {
  const [json, loo] = ["fit.json", "loo.csv"].map((name) => join(folder, name));
  const written = await writeAll([[json, `${JSON.stringify(fit)}\n`]]);
  await removeReport(join(folder, "report.html"));
  if (fit.loo) return [...written, ...(await writeAll([[loo, formatCsv(await looColumns(fit))]]))];
  await rm(loo, { force: true });
  return written;
}

/** Writes the summary to compare.json and each point's scores to compare.csv. An earlier compare.html is removed. */
export async function writeComparison(folder: string, comparison: Comparison | ModelChoice): Promise<string[]> {
  const written = await writeAll([
    [join(folder, "compare.json"), `${JSON.stringify(comparison.summary, null, 2)}\n`],
    [join(folder, "compare.csv"), formatCsv(await comparisonColumns(comparison))],
  ]);
  await removeReport(join(folder, "compare.html"));
  return written;
}

/** Writes the page and, with `svg`, its figures: those of report.html in report-figures. The page's path comes last. */
export async function writeReport(
  path: string,
  { html, figures }: Report,
  { svg = false }: { readonly svg?: boolean } = {},
): Promise<string[]> {
  await writeAtomic(path, html);
  await removeFigures(path);
  const files = figures.map((figure) => [join(figureFolder(path), `${figure.name}.svg`), figure.svg] as const);
  return [...(svg ? await writeAll(files) : []), path];
}

/** The format that a path's extension names. */
export function predictionFormat(path: string): PredictionFormat {
  const format = FORMATS.get(extname(path).toLowerCase());
  if (format) return format;
  const problem = `The name ${path} does not say which format to write.`;
  const remedy = say`End ${option("out")} with .csv, .geojson, .tif or .png.`;
  throw new InputError({ code: "invalid-option", problem, remedy });
}

/** Writes in the format of the extension. For images, map.tif holds the mean, map_sd.tif its SD, and so on. */
export async function writePrediction(path: string, prediction: Prediction): Promise<string[]> {
  const files = await formatPrediction(prediction, { format: predictionFormat(path) });
  const extension = extname(path);
  const sibling = (layer: string): string => `${path.slice(0, -extension.length)}_${layer}${extension}`;
  return writeAll(files.map(({ layer, content }) => [layer === null ? path : sibling(layer), content]));
}
