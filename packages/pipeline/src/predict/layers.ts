import type { Part, Registry } from "@anisofield/core";
import type { DesignSites, Surface } from "@anisofield/model";
import { rowShifts } from "../data/link";
import { createPredictive, type PredictiveSettings } from "../predictive/create";
import type { Forecast, Predictive } from "../predictive/types";
import { createLikelihood } from "../spec/model";
import { LOWER, UPPER } from "./scores";
import type { Prediction } from "./types";

export type Layers = Omit<Prediction, "samples" | "summary" | "pointwise">;

/** The Gaussians of the linear predictor at some sites, at one value of the parameters. */
export type DrawMoments = ReturnType<Surface["moments"]> & Pick<Surface, "noiseVariance">;

export interface SummarySettings extends Omit<PredictiveSettings, "likelihood" | "columns"> {
  /** Absent for a map of the field alone, which no column of the sites moves. */
  readonly likelihood?: Part;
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

/** From η to the user's scale, at some draws of the parameters. */
export interface Summarizer {
  /** Of the sites from `start` on: each one's mixture over the draws. */
  layers(moments: readonly DrawMoments[], start: number, onForecast?: (site: number, of: Forecast) => void): Layers;
  /** The expected value at a site, given the model's η there at one draw. */
  expected(draw: number, site: number, eta: number): number;
}

export function createSummarizer(
  registry: Registry,
  { summary, sites }: { summary: SummarySettings; sites: DesignSites },
  thetas: readonly (readonly number[])[],
  weights: readonly number[],
): Summarizer {
  const likelihood = summary.likelihood && createLikelihood(registry, summary.likelihood);
  const columns = likelihood && sites.columns;
  const predictive = createPredictive({ ...summary, likelihood, columns }, thetas, weights);
  const shifts = columns && rowShifts(columns, sites.points.length / 2);
  const offsetAt = (site: number): number => summary.offset + (shifts ? shifts[site] : 0);
  const mixing = { ...summary, predictive, offsetAt, weights: Float64Array.from(weights) };
  return {
    layers: (moments, start, onForecast) => summarizeSites(mixing, moments, start, onForecast),
    expected: (draw, site, eta) => predictive.expected.at(draw, eta + offsetAt(site)),
  };
}

interface Mixing extends SummarySettings {
  readonly predictive: Predictive;
  readonly weights: Float64Array;
  offsetAt(site: number): number;
}

function summarizeSites(
  { predictive, weights, offsetAt, thresholds, preview }: Mixing,
  moments: readonly DrawMoments[],
  start: number,
  onForecast?: (site: number, of: Forecast) => void,
): Layers {
  const { expected } = predictive;
  const noise = Float64Array.from(moments, ({ noiseVariance }) => noiseVariance);
  const noiseFactors = moments.map((each) => each.noiseFactors);
  // The floor keeps a variance that rounding took to zero a distribution. A link's scale has no unit.
  const floors = noise.map((variance) => 1e-12 * (Number.isNaN(variance) ? 1 : variance));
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
    const offset = offsetAt(start + i);
    for (let s = 0; s < draws; s++) {
      const variance = drawVariances[s][i];
      means[s] = drawMeans[s][i] + offset;
      surfaceSds[s] = Math.sqrt(variance + floors[s]);
      const own = noise[s] * (noiseFactors[s]?.[i] ?? 1);
      measurementSds[s] = Math.sqrt(variance + (predictive.noise(s, start + i, own) || floors[s]));
    }
    out.fieldMean[i] = fieldMeans[i];
    out.fieldSd[i] = Math.sqrt(Math.max(fieldSquares[i] - fieldMeans[i] * fieldMeans[i], 0));
    const ofSurface = expected.moments(surface);
    out.mean[i] = ofSurface.mean;
    out.sd[i] = Math.sqrt(ofSurface.variance);
    for (let t = 0; t < thresholds.length; t++) out.exceedance[t][i] = expected.exceedance(surface, thresholds[t]);
    if (preview) continue;
    const forecast = predictive.forecast(start + i, measurement);
    const ofMeasurement = forecast.moments();
    out.obsMean[i] = ofMeasurement.mean;
    out.obsSd[i] = Math.sqrt(ofMeasurement.variance);
    out.lower[i] = expected.quantile(surface, LOWER);
    out.upper[i] = expected.quantile(surface, UPPER);
    out.obsLower[i] = forecast.quantile(LOWER);
    out.obsUpper[i] = forecast.quantile(UPPER);
    onForecast?.(start + i, forecast);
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
