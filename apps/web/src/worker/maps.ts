import { InputError, isInputError, option, say } from "@anisofield/core";
import { responseOf } from "@anisofield/pipeline";
import { colourDomain } from "@anisofield/report/colours";
import { predict, type Fit, type Prediction, type PredictOptions, type Table } from "anisofield";
import { quantileSorted, range, ticks } from "d3-array";
import { SIMULATIONS, type MapChoices } from "../choices";
import type { Scene } from "../map/scene";
import { cellFor } from "./cell";
import { colouringsOf, type Colourings } from "./colourings";
import { mapFilesOf } from "./files";
import { mapScene } from "./scenes";
import type { Work } from "./work";

const THRESHOLDS = 16;

export interface MapRequest {
  readonly fit: Fit;
  readonly choices: MapChoices;
}

export interface Mapped {
  readonly prediction: Prediction;
  readonly scene: Scene;
  readonly colourings: Colourings;
  /** The side of the cells, unless that is the default or a table gives them. */
  readonly cell?: number;
  /** Only the mean and its SD, at the mode of the parameters. */
  readonly quick: boolean;
  /** True where the covariate table gave the cells their own exposures or offsets. */
  readonly shifted: boolean;
}

const isShifted = ({ summary: { options = {} } }: Fit, at?: Table): boolean =>
  [options.exposure, options.offset].some(
    (name) => name && at?.columns.some((each) => each.toLowerCase() === String(name).toLowerCase()),
  );

async function draw({ fit, choices }: MapRequest, options: PredictOptions): Promise<Mapped> {
  const { draws, times } = choices;
  const cell = await cellFor(fit, choices, options.preview === true);
  const { at, ...files } = await mapFilesOf(choices);
  try {
    const prediction = await predict(fit, { draws, times, cell, at, ...files, ...options, format: "geotiff" });
    return {
      cell,
      prediction,
      scene: await mapScene(fit, prediction),
      colourings: colouringsOf(fit, prediction, isShifted(fit, at)),
      quick: options.preview === true,
      shifted: isShifted(fit, at),
    };
  } catch (error) {
    if (!isInputError(error) || error.code !== "not-a-grid") throw error;
    const problem = `The rows of ${at?.source} are not the centres of a regular grid, so they make no map.`;
    const remedy = say`Choose a table with one row for each cell. For scattered points, run anisofield predict ${option("at")}.`;
    throw new InputError({ code: error.code, problem, remedy });
  }
}

export const quickMap = (request: MapRequest, work: Work): Promise<Mapped> =>
  draw(request, { ...work, preview: true, draws: 1 });

/** What `anisofield predict` gives, with every threshold of the slider. */
export async function fullMap(request: MapRequest, work: Work): Promise<Mapped> {
  const { fit, choices } = request;
  const exceed = [
    ...sliderStops(fit, isShifted(fit, (await mapFilesOf({ at: choices.at })).at)),
    ...(choices.threshold === undefined ? [] : [choices.threshold]),
  ];
  exceed.sort((a, b) => a - b);
  try {
    return await draw(request, { ...work, exceed, samples: SIMULATIONS });
  } catch (error) {
    if (!isInputError(error)) throw error;
    // The field alone has no thresholds, and a large map without a mesh has no simulations.
    if (error.code === "missing-covariate") {
      return draw(request, { ...work, samples: fit.model.meshes.length > 0 || fit.model.neighbours ? SIMULATIONS : 0 });
    }
    if (error.code === "too-large") return draw(request, { ...work, exceed });
    throw error;
  }
}

/** Round numbers: evenly spaced, or for skewed values evenly spread among the data. */
function sliderStops({ data, summary }: Fit, shifted: boolean): number[] {
  const { scale, toMapped } = responseOf(summary, {
    ...data.columns,
    ...(shifted && { exposure: undefined, offset: undefined }),
  });
  const values = toMapped(data.values);
  if (!scale) return ticks(...colourDomain(values), THRESHOLDS);
  if (scale === "logit") return ticks(...colourDomain(values), THRESHOLDS).filter((p) => p > 0 && p < 1);
  // A mean under a log link is above zero everywhere.
  const sorted = Array.from(values)
    .filter((value) => value > 0 || scale !== "log")
    .sort((a, b) => a - b);
  const stops = range(0.5, THRESHOLDS).map((k) => Number(quantileSorted(sorted, k / THRESHOLDS)?.toPrecision(2)));
  return [...new Set(stops)];
}
