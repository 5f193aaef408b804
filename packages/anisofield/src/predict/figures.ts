import { InputError, option, say } from "@anisofield/core";
import { frameTransform } from "@anisofield/io";
import type { Fit } from "@anisofield/pipeline";
import { pictureLayers } from "./output";
import { intoPlane } from "./plane";
import type { Prediction } from "./types";

/** Each takes about a second as a PNG. */
const MOST_FIGURES = 100;
/** More small maps than this in one figure are too small to read. */
const MOST_TIMES = 100;
const MS_PER_DAY = 86_400_000;

export interface FigureOptions {
  /** The unit of the values. By default the fit's. */
  readonly unit?: string;
}

/** A whole SVG document. `name` is that of the layer that it shows. */
export type PredictionFigure = Readonly<Record<"name" | "title" | "svg", string>>;

export const withUnit = (fit: Fit, unit?: string): Fit =>
  unit === undefined ? fit : { ...fit, summary: { ...fit.summary, options: { ...fit.summary.options, unit } } };

function hasOwnShifts({ summary: { options = {} } }: Fit, { columns }: Prediction): boolean {
  const names = columns.map(({ name }) => name.toLowerCase());
  return [options.exposure, options.offset].some((name) => name && names.includes(String(name).toLowerCase()));
}

/** Where a prediction's values are drawn, and how those of one time, or else all, get there. */
async function supportOf(fit: Fit, { lattice, points: own, mean, times }: Prediction) {
  const points = (await frameTransform(fit.data.frame)).toPlane(own);
  if (lattice) {
    const { grid, place } = await intoPlane(fit, lattice, points, times?.indices);
    return { support: { grid }, place };
  }
  const known = Array.from(mean.keys()).filter((i) => !Number.isNaN(mean[i]));
  // Stations come again at each time, and each is one dot.
  const numbers = new Map<string, number>();
  const distinct: number[] = [];
  const dots = known.map((i) => {
    const key = times ? `${points[2 * i]} ${points[2 * i + 1]}` : String(i);
    const dot = numbers.get(key) ?? distinct.push(points[2 * i], points[2 * i + 1]) / 2 - 1;
    numbers.set(key, dot);
    return dot;
  });
  function place(values: Float64Array, time?: number): Float64Array {
    const placed = new Float64Array(numbers.size).fill(NaN);
    known.forEach((i, k) => times?.indices[i] === time && (placed[dots[k]] = values[i]));
    return placed;
  }
  return { support: { points: distinct }, place };
}

/** Maps with a title, axes and a legend: of the prediction's `layers`, or else of its mean, SD, exceedances and samples. */
export async function predictionFigures(
  fit: Fit,
  prediction: Prediction,
  { unit }: FigureOptions = {},
): Promise<PredictionFigure[]> {
  const layers = pictureLayers(prediction);
  if (layers.length > MOST_FIGURES) {
    const problem = `Each layer is a figure, which makes ${layers.length}, and the limit is ${MOST_FIGURES}.`;
    throw new InputError({ code: "too-large", problem, remedy: say`Choose some with ${option("layers")}.` });
  }
  const count = prediction.times?.values.length ?? 1;
  if (count > MOST_TIMES) {
    const problem = `A figure has a map for each time, which makes ${count}, and the limit is ${MOST_TIMES}.`;
    throw new InputError({ code: "too-large", problem, remedy: say`Choose some with ${option("times")}.` });
  }
  const { layerFigure } = await import("@anisofield/report");
  const { times, summary } = prediction;
  const { support, place } = await supportOf(fit, prediction);
  const days = times?.values.map((time) => (typeof time === "string" ? Date.parse(time) / MS_PER_DAY : time));
  const shared = { support, fieldOnly: summary.fieldOnly, shifted: hasOwnShifts(fit, prediction) };
  const figures: PredictionFigure[] = [];
  for (const { name, values } of layers) {
    const { title, svg } = await layerFigure(withUnit(fit, unit), {
      ...shared,
      name,
      maps: days?.map((time, t) => ({ time, values: place(values, t) })) ?? [{ values: place(values) }],
    });
    figures.push({ name, title, svg });
  }
  return figures;
}
