import { acceptDeclared, predictOptions } from "@anisofield/core/options";
import * as pipeline from "@anisofield/pipeline";
import { withDefaults } from "../plugins";
import { requireWritable } from "./output";
import { findPlaces, type Places } from "./places";
import type { Prediction, PredictOptions } from "./types";

/** Predicts at given points, or else on a grid, averaging over the posterior of the parameters. */
export async function predict(fit: pipeline.Fit, options: PredictOptions = {}): Promise<Prediction> {
  // Only the label is checked here: `parseFit` checks what comes from a file.
  if (fit?.format !== "anisofield-fit" || ![1, 2].includes(fit.formatVersion)) await pipeline.parseFit(fit);
  const accepted = acceptDeclared(predictOptions(), options).options;
  accepted.signal?.throwIfAborted();
  return predictAt(fit, await findPlaces(fit, accepted), accepted);
}

export async function predictAt(fit: pipeline.Fit, places: Places, options: PredictOptions): Promise<Prediction> {
  const { sites, points, columns, lattice, fieldOnly, clip, checks } = places;
  const thresholds = [...new Set([options.exceed ?? []].flat())];
  if (options.format) requireWritable(options.format, places, thresholds.length + (options.samples ?? 0));
  const plugins = withDefaults(options.plugins);
  const result = await pipeline.predict(fit, sites, { ...options, exceed: thresholds, fieldOnly, clip, plugins });
  return {
    ...result,
    ...{ frame: fit.data.frame, points, columns, lattice, thresholds },
    transform: fieldOnly ? "none" : fit.summary.model.transform,
    summary: { ...result.summary, checks: [...checks, ...result.summary.checks] },
  };
}
