import { createCheck, type Check } from "@anisofield/core";
import { acceptDeclared, predictOptions } from "@anisofield/core/options";
import * as pipeline from "@anisofield/pipeline";
import { withDefaults } from "../plugins";
import { quoteAll } from "./covariates";
import { labelFit } from "./label";
import { requireLayers, requireWritable } from "./output";
import { parameterLayers, requireOneField } from "./parameters";
import { findPlaces } from "./places";
import { predictRepeated } from "./repeat";
import { askedTimes, cellsAlong, placeInTime, repeated } from "./times";
import type { Places, Prediction, PredictOptions } from "./types";

/** Predicts at given points, or else on a grid, averaging over the posterior of the parameters. */
export async function predict(fit: pipeline.Fit, options: PredictOptions = {}): Promise<Prediction> {
  // Only the label is checked here: `parseFit` checks what comes from a file.
  if (fit?.format !== "anisofield-fit" || ![1, 2].includes(fit.formatVersion)) await pipeline.parseFit(fit);
  const accepted = acceptDeclared(predictOptions(), options).options;
  accepted.signal?.throwIfAborted();
  const labelled = await labelFit(fit, accepted);
  const times = askedTimes(fit, "times", accepted);
  const inSpace = await findPlaces(labelled.fit, { ...accepted, along: cellsAlong(times ?? pipeline.timesOf(fit)) });
  const places = await placeInTime(labelled.fit, inSpace, times);
  return predictAt(labelled.fit, { ...places, checks: [...labelled.checks, ...places.checks] }, accepted);
}

export async function predictAt(fit: pipeline.Fit, places: Places, options: PredictOptions): Promise<Prediction> {
  const { sites, points, columns, lattice, times, repeats, fieldOnly, clip, checks } = places;
  const thresholds = [...new Set([options.exceed ?? []].flat())];
  const transform = fieldOnly ? "none" : fit.summary.model.transform;
  const { format, samples = 0 } = options;
  if (format) requireWritable(format, places, thresholds.length + samples);
  const layers = options.layers?.length ? options.layers : undefined;
  const trials = !fieldOnly && fit.data.columns?.trials !== undefined;
  if (layers) requireLayers(layers, { fieldOnly, transform, trials, thresholds, samples, local: options.parameters });
  if (options.parameters) requireOneField(fit);
  const plugins = withDefaults(options.plugins);
  const settings = { ...options, exceed: thresholds, fieldOnly, clip, plugins };
  const result = await (repeats
    ? predictRepeated(fit, sites, repeats, settings)
    : pipeline.predict(fit, sites, settings));
  return {
    ...result,
    ...{ frame: fit.data.frame, points, columns, lattice, thresholds },
    transform,
    ...(times && { times }),
    ...(trials && { trials }),
    ...(options.parameters && {
      parameters: await parameterLayers(fit, repeated(sites.points, repeats?.length ?? 1), result.mean),
    }),
    ...(layers && { layers }),
    summary: { ...result.summary, checks: [...checks, ...explainHoles(result.summary, places)] },
  };
}

/** A raster's holes are seas and borders more often than mistakes, so nobody is told to fill them in. */
function explainHoles({ checks, missing }: Prediction["summary"], { holes, repeats }: Places): readonly Check[] {
  if (holes.count === 0) return checks;
  const rasters = holes.names.length > 1 ? "One of the rasters" : "The raster";
  const points = holes.count === 1 ? "1 point, which is" : `${holes.count.toLocaleString("en")} points, which are`;
  const own = createCheck(
    "note",
    "rows-dropped",
    `${rasters} of ${quoteAll(holes.names)} has no value at ${points} left empty.`,
  );
  return [
    own,
    ...checks.filter(({ code }) => code !== "rows-dropped" || missing > holes.count * (repeats?.length ?? 1)),
  ];
}
