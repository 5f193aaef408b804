import { createRegistry, inlineExecutor, type Mesh, type Plugin } from "@anisofield/core";
import { fitOptions, meshOptions, pluginsOptions, predictOptions, reportOptions } from "@anisofield/core/options";
import type { Comparison, Fit, ModelChoice } from "@anisofield/pipeline";
import * as portable from "../index";
import { withDefaults } from "../plugins";
import {
  acceptWithPaths,
  openData,
  openOptions,
  openRasters,
  readFit,
  type WithFiles,
  type WithMapFiles,
  type WithRasterFiles,
} from "./inputs";
import { nodePlugins, type NodeRuntime } from "./runtime";

export type FitOptions = WithRasterFiles<portable.FitOptions>;
export type MeshOptions = WithFiles<portable.MeshOptions>;
export type PredictOptions = WithMapFiles<portable.PredictOptions, "at">;
export type ReportOptions = WithMapFiles<portable.ReportOptions, "mapAt">;

export async function fit(data: portable.Data | string, options: FitOptions = {}): Promise<Fit> {
  const accepted = acceptWithPaths(fitOptions(), options).options;
  return portable.fit(await openData(data, accepted), {
    ...(await openOptions<Omit<portable.FitOptions, "raster">>(accepted)),
    raster: await openRasters(accepted.raster),
  });
}

export async function mesh(data: portable.Data | string | undefined, options: MeshOptions = {}): Promise<Mesh> {
  const accepted = acceptWithPaths(meshOptions(), options).options;
  return portable.mesh(await openData(data, accepted), await openOptions<portable.MeshOptions>(accepted));
}

/** Every plugin that a call with these options would have. */
export async function listPlugins(options?: NodeRuntime): Promise<readonly Plugin[]> {
  const accepted = acceptWithPaths(pluginsOptions(), options).options;
  return createRegistry([...withDefaults(await nodePlugins(accepted)), inlineExecutor]).plugins;
}

export async function predict(fit: Fit | string, options: PredictOptions = {}): Promise<portable.Prediction> {
  const accepted = acceptWithPaths(predictOptions(), options).options;
  return portable.predict(typeof fit === "string" ? await readFit(fit) : fit, {
    ...(await openOptions<Omit<portable.PredictOptions, "at" | "raster">>(accepted)),
    at: await openData(accepted.at, accepted),
    raster: await openRasters(accepted.raster),
  });
}

export async function report(
  subject: Fit | Comparison | ModelChoice | string,
  options: ReportOptions = {},
): Promise<portable.Report> {
  const accepted = acceptWithPaths(reportOptions(), options).options;
  return portable.report(typeof subject === "string" ? await readFit(subject) : subject, {
    ...(await openOptions<Omit<portable.ReportOptions, "mapAt" | "raster">>(accepted)),
    mapAt: await openData(accepted.mapAt, accepted),
    raster: await openRasters(accepted.raster),
  });
}
