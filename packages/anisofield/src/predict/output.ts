import { InputError, option, say, type Phrase } from "@anisofield/core";
import { encodeCsv, formatGeoJson, formatGeoTiff, type OutputColumn } from "@anisofield/io";
import { joinColumns } from "../columns";
import { PARAMETER_LAYERS } from "./parameters";
import { bandsOf } from "./times";
import type { Lattice, Prediction, PredictionFormat } from "./types";

/** Numbers in one file of text. */
const MOST_VALUES = { csv: 100_000_000, geojson: 10_000_000 };
/** In all bands of one GeoTIFF. The files of all ten results are held together. */
const MOST_PIXELS = 20_000_000;
const MOST_RESULT_COLUMNS = 10;
const MOST_LAYER_FILES = 1000;
const MOST_NAMED = 20;

interface Layer {
  readonly name: string;
  readonly values: Float64Array;
}

/** The content of a file. `layer` is null for the main one, which holds the whole table or the first layer. */
export interface PredictionFile {
  readonly layer: string | null;
  readonly content: Uint8Array | string;
}

/** What decides which layers a prediction has. */
interface Contents extends Pick<Prediction, "transform" | "thresholds" | "trials"> {
  readonly fieldOnly: boolean;
  readonly samples: number;
  readonly local?: boolean;
}

function layersOf({
  fieldOnly,
  transform,
  trials,
  thresholds,
  samples,
  local,
}: Contents): Map<string, (of: Prediction) => Float64Array> {
  const keys = {
    ...({ mean: "mean", sd: "sd", lower: "lower", upper: "upper" } as const),
    // There is no measurement of the field alone.
    ...(!fieldOnly && ({ obs_sd: "obsSd", obs_lower: "obsLower", obs_upper: "obsUpper" } as const)),
    ...((transform !== "none" || trials) && ({ obs_mean: "obsMean" } as const)),
    ...({ field_mean: "fieldMean", field_sd: "fieldSd" } as const),
  };
  const layers = new Map<string, (of: Prediction) => Float64Array>();
  for (const [name, key] of Object.entries(keys)) layers.set(name, (of) => of[key]);
  for (const name of local ? PARAMETER_LAYERS : [])
    layers.set(name, (of) => of.parameters?.[name] ?? of.mean.map(() => NaN));
  thresholds.forEach((threshold, t) => layers.set(`exceed_${threshold}`, (of) => of.exceedance[t]));
  for (let s = 0; s < samples; s++) layers.set(`sample_${s + 1}`, (of) => of.samples[s]);
  return layers;
}

export function requireLayers(wanted: readonly string[], contents: Contents): void {
  const known = [...layersOf(contents).keys()];
  const unknown = wanted.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const names = known.length > MOST_NAMED ? [...known.slice(0, MOST_NAMED), "and so on"] : known;
  throw new InputError({
    code: "invalid-option",
    problem: `This prediction has no layer "${unknown}".`,
    remedy: say`Give ${option("layers")} some of ${names.join(", ")}. ${option("exceed")}, ${option("samples")} and ${option("parameters")} add others.`,
  });
}

function resultLayers(prediction: Prediction): Layer[] {
  const { layers, samples, summary } = prediction;
  const all = layersOf({
    ...prediction,
    fieldOnly: summary.fieldOnly,
    samples: samples.length,
    local: prediction.parameters !== undefined,
  });
  return [...all]
    .filter(([name]) => layers?.includes(name) ?? true)
    .map(([name, pick]) => ({ name, values: pick(prediction) }));
}

/** Those that were chosen, or else the ones that are worth a picture. */
export const pictureLayers = (prediction: Prediction): Layer[] =>
  resultLayers(prediction).filter(
    ({ name }) => prediction.layers || /^(mean|sd|exceed_.*|sample_.*|range|ratio|azimuth|sigma|noise)$/.test(name),
  );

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
  { points, columns, lattice, times }: Pick<Prediction, "points" | "columns" | "lattice" | "times">,
  extra: number,
): void {
  const tooLarge = (problem: string, remedy: Phrase): never => {
    throw new InputError({ code: "too-large", problem, remedy });
  };
  if (format === "geotiff" || format === "png") {
    const { grid } = requireLattice(lattice);
    const bands = times?.values.length ?? 1;
    if (format === "png" && bands > 1) {
      throw new InputError({
        code: "invalid-option",
        problem: `A quick look in PNG shows one time, and here are ${bands}.`,
        remedy: say`Choose one with ${option("times")}, draw them side by side with ${option("figure")}, or write .tif.`,
      });
    }
    if (bands > 1 && grid.columns * grid.rows * bands > MOST_PIXELS)
      tooLarge(
        `${bands} bands of ${grid.columns} by ${grid.rows} cells pass the limit of ${MOST_PIXELS.toLocaleString("en")} values in a file.`,
        say`Choose some times with ${option("times")}, or use a larger ${option("cell")}.`,
      );
    const most = Math.min(MOST_LAYER_FILES, Math.floor(2e8 / (grid.columns * grid.rows * bands)));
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
  const { grid, crs } = lattice;
  const files: PredictionFile[] = [];
  for (const { name, values } of (format === "png" ? pictureLayers : resultLayers)(prediction)) {
    const raster = { name, grid, crs, values: bandsOf(prediction, lattice, values) };
    const bands = prediction.times?.values.map((time) => `${name} ${time}`);
    const content =
      format === "png"
        ? (await import("@anisofield/report")).quickLookPng(raster)
        : formatGeoTiff({ ...raster, bands });
    files.push({ layer: files.length === 0 ? null : name, content: await content });
  }
  return files;
}
