import { createRegistry, inlineExecutor, type Mesh, type Plugin } from "@anisofield/core";
import type { Comparison, Fit } from "@anisofield/pipeline";
import * as portable from "../index";
import { withDefaults } from "../plugins";
import { openData, openOptions, type WithFiles } from "./inputs";
import { nodePlugins, type NodeRuntime } from "./runtime";

export type FitOptions = WithFiles<portable.FitOptions>;
export type CompareOptions = WithFiles<portable.CompareOptions>;
export type MeshOptions = WithFiles<portable.MeshOptions>;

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
