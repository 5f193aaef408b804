import { InputError, isInputError, option, say } from "@anisofield/core";
import { extent } from "@anisofield/mesh";
import { colourDomain } from "@anisofield/report/colours";
import { predict, type Fit, type Prediction, type PredictOptions } from "anisofield";
import { quantileSorted, range, ticks } from "d3-array";
import { SIMULATIONS, type MapChoices } from "../choices";
import type { Scene } from "../map/scene";
import { boundaryOf, gridOf } from "./files";
import { mapScene } from "./scenes";
import type { Work } from "./work";

const QUICK_CELLS_ALONG = 90;
const THRESHOLDS = 16;

export interface MapRequest {
  readonly fit: Fit;
  readonly choices: MapChoices;
}

export interface Mapped {
  readonly prediction: Prediction;
  readonly scene: Scene;
  /** Only the mean and its SD, at the mode of the parameters. */
  readonly quick: boolean;
}

async function draw({ fit, choices }: MapRequest, options: PredictOptions): Promise<Mapped> {
  const [at, boundary] = [await gridOf(choices.at), await boundaryOf(choices.boundary)];
  try {
    const prediction = await predict(fit, { ...options, at, boundary, format: "geotiff" });
    return { prediction, scene: await mapScene(fit, prediction), quick: options.preview === true };
  } catch (error) {
    if (!isInputError(error) || error.code !== "not-a-grid") throw error;
    const problem = `The rows of ${at?.source} are not the centres of a regular grid, so they make no map.`;
    const remedy = say`Choose a table with one row for each cell. For scattered points, run anisofield predict ${option("at")}.`;
    throw new InputError({ code: error.code, problem, remedy });
  }
}

export function quickMap(request: MapRequest, work: Work): Promise<Mapped> {
  const { data, model } = request.fit;
  const { minX, minY, maxX, maxY } = extent(Float64Array.from(model.boundary?.flat(3) ?? data.points));
  const coarse = Number((Math.max(maxX - minX, maxY - minY) / QUICK_CELLS_ALONG).toPrecision(2));
  const cell = request.choices.at || request.choices.boundary ? undefined : coarse;
  return draw(request, { ...work, cell, preview: true, draws: 1 });
}

/** What `anisofield predict` gives, with every threshold of the slider. */
export async function fullMap(request: MapRequest, work: Work): Promise<Mapped> {
  const { fit, choices } = request;
  const exceed = [...sliderStops(fit), ...(choices.threshold === undefined ? [] : [choices.threshold])];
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
function sliderStops({ data, summary }: Fit): number[] {
  if (summary.model.transform === "none") return ticks(...colourDomain(data.values), THRESHOLDS);
  const sorted = Array.from(data.values).sort((a, b) => a - b);
  return range(0.5, THRESHOLDS).map((k) => Number(quantileSorted(sorted, k / THRESHOLDS)?.toPrecision(2)));
}
