import type { GaussianMixture } from "@anisofield/core";
import type { Surface } from "@anisofield/model";
import { mixtureCdf, mixtureQuantile } from "@anisofield/scoring";
import { TRANSFORMS } from "../data/transform";
import type { TransformName } from "../spec/options";
import { LOWER, UPPER } from "./scores";
import type { Prediction } from "./types";

export type Layers = Omit<Prediction, "samples" | "summary" | "pointwise">;

/** The Gaussians of the linear predictor at some sites, at one value of the parameters. */
export type DrawMoments = ReturnType<Surface["moments"]> & Pick<Surface, "noiseVariance">;

export interface SummarySettings {
  readonly transform: TransformName;
  readonly offset: number;
  readonly thresholds: readonly number[];
  readonly preview: boolean;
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

/** Copies the layers of the sites from `start` on to their places among all sites. */
export function placeLayers(out: Layers, layers: Layers, places: readonly number[], start: number): void {
  const copy = (layer: Float64Array, target: Float64Array): void => {
    for (let i = 0; i < layer.length; i++) target[places[start + i]] = layer[i];
  };
  const { exceedance, ...others } = layers;
  for (const name of Object.keys(others) as (keyof typeof others)[]) copy(others[name], out[name]);
  exceedance.forEach((layer, t) => copy(layer, out.exceedance[t]));
}

/** Summarizes each site's mixture over the draws of the parameters. */
export function summarizeSites(
  { transform: name, offset, thresholds, preview }: SummarySettings,
  shares: readonly number[],
  moments: readonly DrawMoments[],
  onMeasurement?: (site: number, prediction: GaussianMixture) => void,
): Layers {
  const transform = TRANSFORMS[name];
  const weights = Float64Array.from(shares);
  const noise = Float64Array.from(moments, ({ noiseVariance }) => noiseVariance);
  const draws = weights.length;
  const count = moments[0].total.means.length;
  const out = emptyLayers(count, thresholds.length);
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
    for (let s = 0; s < draws; s++) {
      const variance = drawVariances[s][i];
      means[s] = drawMeans[s][i] + offset;
      // The floor keeps a variance that rounding took to zero a distribution.
      surfaceSds[s] = Math.sqrt(variance + 1e-12 * noise[s]);
      measurementSds[s] = Math.sqrt(variance + noise[s]);
    }
    out.fieldMean[i] = fieldMeans[i];
    out.fieldSd[i] = Math.sqrt(Math.max(fieldSquares[i] - fieldMeans[i] * fieldMeans[i], 0));
    const ofSurface = transform.moments(surface);
    out.mean[i] = ofSurface.mean;
    out.sd[i] = Math.sqrt(ofSurface.variance);
    if (preview) continue;
    const ofMeasurement = transform.moments(measurement);
    out.obsMean[i] = ofMeasurement.mean;
    out.obsSd[i] = Math.sqrt(ofMeasurement.variance);
    out.lower[i] = transform.back(mixtureQuantile(surface, LOWER));
    out.upper[i] = transform.back(mixtureQuantile(surface, UPPER));
    out.obsLower[i] = transform.back(mixtureQuantile(measurement, LOWER));
    out.obsUpper[i] = transform.back(mixtureQuantile(measurement, UPPER));
    for (let t = 0; t < thresholds.length; t++) {
      const reachable = transform.accepts(thresholds[t]);
      out.exceedance[t][i] = reachable ? Math.max(1 - mixtureCdf(surface, transform.forward(thresholds[t])), 0) : 1;
    }
    onMeasurement?.(i, measurement);
  }
  return out;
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
