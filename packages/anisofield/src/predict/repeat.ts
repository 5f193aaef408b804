import { createCheck, formatTime, phrasesOf, say, type Check } from "@anisofield/core";
import * as pipeline from "@anisofield/pipeline";

/** Rows of the design and some forty numbers more for each site: about 200 MB. */
const NUMBERS_AT_A_TIME = 25e6;

type Result = pipeline.Prediction;

function sitesAt(
  fit: pipeline.Fit,
  sites: pipeline.PredictionSites,
  times: readonly number[],
): pipeline.PredictionSites {
  const count = sites.points.length / 2;
  const rows = Array.from({ length: count * times.length }, (_, i) => i % count);
  const all = Float64Array.from(rows, (_, i) => times[Math.floor(i / count)]);
  const picked = { ...pipeline.pickSites(sites, rows), values: sites.values, ...(!sites.rows && { rows: undefined }) };
  return pipeline.atTimes(fit, picked, all);
}

/** Copies a part's layers to their place in the whole. */
function place(whole: Result | undefined, part: Result, start: number, length: number): Result {
  function copy(from: Float64Array, to: Float64Array = new Float64Array(length)): Float64Array {
    to.set(from, start);
    return to;
  }
  const { exceedance, samples, summary, pointwise, ...layers } = part;
  const names = Object.keys(layers) as (keyof typeof layers)[];
  const counts = (["sites", "predicted", "outside", "clipped", "missing"] as const).map((name) => [
    name,
    summary[name] + (whole?.summary[name] ?? 0),
  ]);
  return {
    ...layers,
    ...Object.fromEntries(names.map((name) => [name, copy(layers[name], whole?.[name])])),
    ...{ samples, pointwise, exceedance: exceedance.map((layer, t) => copy(layer, whole?.exceedance[t])) },
    summary: { ...summary, ...Object.fromEntries(counts) },
  };
}

/** Predicts the same sites at each of some times. Many go in parts, which bounds the memory that the model needs. */
export async function predictRepeated(
  fit: pipeline.Fit,
  sites: pipeline.PredictionSites,
  times: readonly number[],
  options: pipeline.PredictOptions,
): Promise<Result> {
  const count = sites.points.length / 2;
  const most = Math.max(Math.floor(NUMBERS_AT_A_TIME / (fit.model.design.columns.length + 40) / count), 1);
  // A simulation is joint over all of its times.
  if (times.length <= most || options.samples) return pipeline.predict(fit, sitesAt(fit, sites, times), options);

  const step = Math.ceil(times.length / Math.ceil(times.length / most));
  const checks = new Map<string, Check>();
  let whole: Result | undefined;
  for (let first = 0; first < times.length; first += step) {
    const some = times.slice(first, first + step);
    const [from, to] = [some[0], some[some.length - 1]].map((time) => formatTime(time, fit.data.time));
    const span = from === to ? from : `${from} to ${to}`;
    const part = await pipeline.predict(fit, sitesAt(fit, sites, some), {
      ...options,
      onProgress: (progress) => options.onProgress?.({ ...progress, stage: `${progress.stage}, ${span}` }),
    });
    whole = place(whole, part, first * count, times.length * count);
    for (const check of part.summary.checks.filter(({ code }) => !checks.has(code))) {
      const { cause, remedy } = phrasesOf(check);
      checks.set(
        check.code,
        createCheck(check.severity, check.code, say`${cause} This was first seen for ${span}.`, remedy),
      );
    }
  }
  const result = whole as Result;
  return { ...result, summary: { ...result.summary, checks: [...checks.values()] } };
}
