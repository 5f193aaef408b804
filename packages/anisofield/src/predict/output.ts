import { InputError, option, say, type Phrase } from "@anisofield/core";
import { formatCsv, formatGeoJson, formatGeoTiff, type OutputColumn } from "@anisofield/io";
import { joinColumns } from "../columns";
import { rasterize } from "./grid";
import type { Lattice, Prediction, PredictionFormat } from "./types";

/** Numbers in one file of text. */
const MOST_VALUES = { csv: 100_000_000, geojson: 10_000_000 };
const MOST_RESULT_COLUMNS = 10;
const MOST_LAYER_FILES = 1000;
// A string cannot hold a large CSV file, so it is made in pieces.
const VALUES_PER_PIECE = 200_000;

interface Layer {
  readonly name: string;
  readonly values: Float64Array;
}

/** The content of a file. `layer` is null for the main one, which holds the whole table or the mean. */
export interface PredictionFile {
  readonly layer: string | null;
  readonly content: Uint8Array | string;
}

function resultLayers(prediction: Prediction): Layer[] {
  const { mean, sd, lower, upper, obsMean, obsSd, obsLower, obsUpper, fieldMean, fieldSd } = prediction;
  const { thresholds, exceedance, samples, transform, summary } = prediction;
  const named = {
    ...{ mean, sd, lower, upper },
    // There is no measurement of the field alone.
    ...(!summary.fieldOnly && { obs_sd: obsSd, obs_lower: obsLower, obs_upper: obsUpper }),
    ...(transform !== "none" && { obs_mean: obsMean }),
    ...{ field_mean: fieldMean, field_sd: fieldSd },
  };
  return [
    ...Object.entries(named).map(([name, values]) => ({ name, values })),
    ...exceedance.map((values, t) => ({ name: `exceed_${thresholds[t]}`, values })),
    ...samples.map((values, s) => ({ name: `sample_${s + 1}`, values })),
  ];
}

/** The input's columns, and then the results. */
export const predictionColumns = (prediction: Prediction): OutputColumn[] =>
  joinColumns(prediction.columns, resultLayers(prediction));

function requireLattice(lattice: Lattice | null): Lattice {
  if (lattice) return lattice;
  throw new InputError({
    code: "not-a-grid",
    problem: "The points are not the centres of a regular grid, so they make no image.",
    remedy: say`Write .csv or .geojson with ${option("out")}, or use ${option("grid")}.`,
  });
}

/** `extra` counts the thresholds and the samples. */
export function requireWritable(
  format: PredictionFormat,
  { points, columns, lattice }: Pick<Prediction, "points" | "columns" | "lattice">,
  extra: number,
): void {
  const tooLarge = (problem: string, remedy: Phrase): never => {
    throw new InputError({ code: "too-large", problem, remedy });
  };
  if (format === "geotiff" || format === "png") {
    const { grid } = requireLattice(lattice);
    const most = Math.min(MOST_LAYER_FILES, Math.floor(2e8 / (grid.columns * grid.rows)));
    if (extra > most)
      tooLarge(
        `Each sample and threshold is a file, and the limit on this grid is ${most}.`,
        say`Lower ${option("samples")}, or write .csv.`,
      );
  } else if (format === "csv" || format === "geojson") {
    const values = (points.length / 2) * (columns.length + MOST_RESULT_COLUMNS + extra);
    if (!(values > MOST_VALUES[format])) return;
    const [count, limit] = [values, MOST_VALUES[format]].map((n) => n.toLocaleString("en"));
    tooLarge(
      `The file would hold about ${count} values, and the limit for ${format} is ${limit}.`,
      say`Write .tif, or use a larger ${option("cell")}, fewer points or fewer ${option("samples")}.`,
    );
  } else {
    throw new InputError({
      code: "invalid-option",
      problem: `There is no format "${format}".`,
      remedy: "Give csv, geojson, geotiff or png.",
    });
  }
}

/** One file for a table; for images, one a layer. A quick look in PNG has the mean, its SD, and what was asked for. */
export async function formatPrediction(
  prediction: Prediction,
  { format }: { readonly format: PredictionFormat },
): Promise<PredictionFile[]> {
  const { points, frame, thresholds, samples } = prediction;
  requireWritable(format, prediction, thresholds.length + samples.length);
  if (format === "csv") return [{ layer: null, content: encodeCsv(predictionColumns(prediction)) }];
  if (format === "geojson") {
    return [
      { layer: null, content: await formatGeoJson({ points, columns: predictionColumns(prediction), crs: frame.crs }) },
    ];
  }
  const lattice = requireLattice(prediction.lattice);
  const encode = format === "png" ? (await import("@anisofield/report")).quickLookPng : formatGeoTiff;
  const files: PredictionFile[] = [];
  for (const { name, values } of resultLayers(prediction)) {
    if (format === "png" && !/^(mean|sd|exceed_.*|sample_.*)$/.test(name)) continue;
    const raster = { grid: lattice.grid, crs: lattice.crs, values: rasterize(lattice, values) };
    files.push({ layer: name === "mean" ? null : name, content: await encode(raster) });
  }
  return files;
}

export function encodeCsv(columns: readonly OutputColumn[]): Uint8Array {
  const rows = columns[0].values.length;
  const step = Math.ceil(VALUES_PER_PIECE / columns.length);
  const format = (start: number, end: number): string =>
    formatCsv(
      columns.map(({ name, values }) => ({ name, values: (values as Float64Array | string[]).slice(start, end) })),
    );
  const header = format(0, 0);
  const encoder = new TextEncoder();
  const pieces = [encoder.encode(header)];
  for (let start = 0; start < rows; start += step)
    pieces.push(encoder.encode(format(start, start + step).slice(header.length)));
  const bytes = new Uint8Array(pieces.reduce((total, piece) => total + piece.length, 0));
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return bytes;
}
