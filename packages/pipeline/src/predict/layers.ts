import type { GaussianMixture } from "@anisofield/core";
import type { Surface } from "@anisofield/model";
import { mixtureCdf, mixtureQuantile } from "@anisofield/scoring";
import type { Transform } from "../data/transform";
import { LOWER, UPPER } from "../scores";
import type { Prediction } from "./types";

export type Layers = Omit<Prediction, "samples" | "summary" | "pointwise">;

export interface LayerSettings {
  readonly surfaces: readonly Surface[];
  readonly weights: Float64Array;
  readonly transform: Transform;
  readonly offset: number;
  readonly thresholds: readonly number[];
  /** For each predicted site, its place among all sites. */
  readonly places: readonly number[];
  readonly onMeasurement?: (place: number, prediction: GaussianMixture) => void;
}

export const emptyLayer = (count: number): Float64Array => new Float64Array(count).fill(NaN);

export function emptyLayers(count: number, thresholds: number): Layers {
  const layer = (): Float64Array => emptyLayer(count);
  return {
    ...{ mean: layer(), sd: layer(), lower: layer(), upper: layer(), fieldMean: layer(), fieldSd: layer() },
    ...{ obsMean: layer(), obsSd: layer(), obsLower: layer(), obsUpper: layer() },
    exceedance: Array.from({ length: thresholds }, layer),
  };
}

/** Summarizes, at each site from `start` up to `end`, the mixture over the draws of the parameters. */
export function fillLayers(out: Layers, settings: LayerSettings, start: number, end: number): void {
  const { surfaces, weights, transform, offset, thresholds, places, onMeasurement } = settings;
  const moments = surfaces.map((surface) => surface.moments(start, end));
  const noise = Float64Array.from(surfaces, (surface) => surface.noiseVariance);
  const means = new Float64Array(weights.length);
  const surface = { weights, means, sds: new Float64Array(weights.length) };
  const measurement = { weights, means, sds: new Float64Array(weights.length) };

  for (let i = 0; i < end - start; i++) {
    const place = places[start + i];
    let fieldMean = 0;
    let fieldSquare = 0;
    for (let s = 0; s < weights.length; s++) {
      const { total, field } = moments[s];
      means[s] = total.means[i] + offset;
      // The floor keeps a variance that rounding took to zero a distribution.
      surface.sds[s] = Math.sqrt(total.variances[i] + 1e-12 * noise[s]);
      measurement.sds[s] = Math.sqrt(total.variances[i] + noise[s]);
      fieldMean += weights[s] * field.means[i];
      fieldSquare += weights[s] * (field.variances[i] + field.means[i] * field.means[i]);
    }
    out.fieldMean[place] = fieldMean;
    out.fieldSd[place] = Math.sqrt(Math.max(fieldSquare - fieldMean * fieldMean, 0));
    describe(surface, transform, place, out.mean, out.sd, out.lower, out.upper);
    describe(measurement, transform, place, out.obsMean, out.obsSd, out.obsLower, out.obsUpper);
    for (let t = 0; t < thresholds.length; t++) {
      const reachable = transform.accepts(thresholds[t]);
      out.exceedance[t][place] = reachable ? Math.max(1 - mixtureCdf(surface, transform.forward(thresholds[t])), 0) : 1;
    }
    onMeasurement?.(place, measurement);
  }
}

function describe(mixture: GaussianMixture, transform: Transform, place: number, ...layers: Float64Array[]): void {
  const { mean, variance } = transform.moments(mixture);
  layers[0][place] = mean;
  layers[1][place] = Math.sqrt(variance);
  layers[2][place] = transform.back(mixtureQuantile(mixture, LOWER));
  layers[3][place] = transform.back(mixtureQuantile(mixture, UPPER));
}
