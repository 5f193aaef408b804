import { createRegistry, inlineExecutor, type Mesh, type Plugin } from "@anisofield/core";
import type { Comparison, Fit } from "@anisofield/pipeline";
import * as portable from "../index";
import { withDefaults } from "../plugins";
import { openData, openOptions, openRasters, readFit, type WithFiles, type WithMapFiles } from "./inputs";
import { nodePlugins, type NodeRuntime } from "./runtime";

export type FitOptions = WithFiles<portable.FitOptions>;
export type CompareOptions = WithFiles<portable.CompareOptions>;
export type MeshOptions = WithFiles<portable.MeshOptions>;
export type PredictOptions = WithMapFiles<portable.PredictOptions, "at">;
export type ReportOptions = WithMapFiles<portable.ReportOptions, "mapAt">;

export async function fit(data: portable.Data | string, options: FitOptions = {}): Promise<Fit> {
  return portable.fit(await openData(data, options), await openOptions<portable.FitOptions>(options));
}

export async function compare(data: portable.Data | string, options: CompareOptions = {}): Promise<Comparison> {
  return portable.compare(await openData(data, options), await openOptions<portable.CompareOptions>(options));
}

export async function mesh(data: portable.Data | string | undefined, options: MeshOptions = {}): Promise<Mesh> {
  return portable.mesh(await openData(data, options), await openOptions<portable.MeshOptions>(options));
}

/** Every plugin that a call with these options would have. */
export async function listPlugins(options?: NodeRuntime): Promise<readonly Plugin[]> {
  return createRegistry([...withDefaults(await nodePlugins(options)), inlineExecutor]).plugins;
}

export async function predict(fit: Fit | string, options: PredictOptions = {}): Promise<portable.Prediction> {
  return portable.predict(typeof fit === "string" ? await readFit(fit) : fit, {
    ...(await openOptions<Omit<portable.PredictOptions, "at" | "raster">>(options)),
    at: await openData(options.at, options),
    raster: await openRasters(options.raster),
  });
}

export async function report(
  subject: Fit | Comparison | string,
  options: ReportOptions = {},
): Promise<portable.Report> {
  return portable.report(typeof subject === "string" ? await readFit(subject) : subject, {
    ...(await openOptions<Omit<portable.ReportOptions, "mapAt" | "raster">>(options)),
    mapAt: await openData(options.mapAt, options),
    raster: await openRasters(options.raster),
  });
}
