import type { GaussianMixture } from "@anisofield/core";
import type { Surface } from "@anisofield/model";
import { mixtureCdf, mixtureQuantile } from "@anisofield/scoring";
import type { Transform } from "../data/transform";
import { LOWER, UPPER } from "./scores";
import type { Prediction } from "./types";

export type Layers = Omit<Prediction, "samples" | "summary" | "pointwise">;

type DrawMoments = ReturnType<Surface["moments"]>;

export interface LayerSettings {
  /** For each draw of the parameters, the variance of the noise. */
  readonly noise: Float64Array;
  readonly weights: Float64Array;
  readonly transform: Transform;
  readonly offset: number;
  readonly thresholds: readonly number[];
  readonly preview: boolean;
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

/** Summarizes the mixture over the draws of the parameters, given each draw's moments at the sites from `start` on. */
export function fillLayers(
  out: Layers,
  { noise, weights, transform, offset, thresholds, preview, places, onMeasurement }: LayerSettings,
  moments: readonly DrawMoments[],
  start: number,
): void {
  const draws = weights.length;
  const count = moments[0].total.means.length;
  const [drawMeans, drawVariances] = [
    moments.map(({ total }) => total.means),
    moments.map(({ total }) => total.variances),
  ];
  const [fieldMeans, fieldSquares] = [new Float64Array(count), new Float64Array(count)];
  moments.forEach(({ field }, s) => accumulate(field, weights[s], fieldMeans, fieldSquares));

  const means = new Float64Array(draws);
  const surfaceSds = new Float64Array(draws);
  const measurementSds = new Float64Array(draws);
  const surface = { weights, means, sds: surfaceSds };
  const measurement = { weights, means, sds: measurementSds };
  for (let i = 0; i < count; i++) {
    const place = places[start + i];
    for (let s = 0; s < draws; s++) {
      const variance = drawVariances[s][i];
      means[s] = drawMeans[s][i] + offset;
      // The floor keeps a variance that rounding took to zero a distribution.
      surfaceSds[s] = Math.sqrt(variance + 1e-12 * noise[s]);
      measurementSds[s] = Math.sqrt(variance + noise[s]);
    }
    out.fieldMean[place] = fieldMeans[i];
    out.fieldSd[place] = Math.sqrt(Math.max(fieldSquares[i] - fieldMeans[i] * fieldMeans[i], 0));
    const ofSurface = transform.moments(surface);
    out.mean[place] = ofSurface.mean;
    out.sd[place] = Math.sqrt(ofSurface.variance);
    if (preview) continue;
    const ofMeasurement = transform.moments(measurement);
    out.obsMean[place] = ofMeasurement.mean;
    out.obsSd[place] = Math.sqrt(ofMeasurement.variance);
    out.lower[place] = transform.back(mixtureQuantile(surface, LOWER));
    out.upper[place] = transform.back(mixtureQuantile(surface, UPPER));
    out.obsLower[place] = transform.back(mixtureQuantile(measurement, LOWER));
    out.obsUpper[place] = transform.back(mixtureQuantile(measurement, UPPER));
    for (let t = 0; t < thresholds.length; t++) {
      const reachable = transform.accepts(thresholds[t]);
      out.exceedance[t][place] = reachable ? Math.max(1 - mixtureCdf(surface, transform.forward(thresholds[t])), 0) : 1;
    }
    onMeasurement?.(place, measurement);
  }
}

function accumulate(
  { means, variances }: DrawMoments["field"],
  weight: number,
  first: Float64Array,
  second: Float64Array,
): void {
  for (let i = 0; i < means.length; i++) {
    first[i] += weight * means[i];
    second[i] += weight * (variances[i] + means[i] * means[i]);
  }
}
