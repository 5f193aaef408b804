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

/** A layer at each time, with NaN for the entries of the others. */
function byTime({ times }: Prediction, values: Float64Array): { time?: number; values: Float64Array }[] {
  if (!times) return [{ values }];
  return times.values.map((time, t) => ({
    time: typeof time === "string" ? Date.parse(time) / MS_PER_DAY : time,
    values: values.map((value, i) => (times.indices[i] === t ? value : NaN)),
  }));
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
  const { lattice, summary } = prediction;
  const points = (await frameTransform(fit.data.frame)).toPlane(prediction.points);
  const predicted = (_: number, k: number): boolean => !Number.isNaN(prediction.mean[k]);
  const { place, ...support } = lattice
    ? await intoPlane(fit, lattice, points)
    : {
        points: points.filter((_, k) => predicted(0, k >> 1)),
        place: (values: Float64Array) => values.filter(predicted),
      };
  const shared = { support, fieldOnly: summary.fieldOnly, shifted: hasOwnShifts(fit, prediction) };
  const figures: PredictionFigure[] = [];
  for (const { name, values } of layers) {
    const { title, svg } = await layerFigure(withUnit(fit, unit), {
      ...shared,
      name,
      maps: byTime(prediction, values).map((map) => ({ ...map, values: place(map.values) })),
    });
    figures.push({ name, title, svg });
  }
  return figures;
}
