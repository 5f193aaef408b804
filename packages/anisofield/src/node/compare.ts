import { existsSync } from "node:fs";
import { InputError } from "@anisofield/core";
import { commandLine, compareOptions, fitOptions } from "@anisofield/core/options";
import { readJsonFile } from "@anisofield/io/node";
import type { Comparison, ModelChoice } from "@anisofield/pipeline";
import * as portable from "../index";
import { acceptWithPaths, openData, openOptions, openRasters, type WithRasterFiles } from "./inputs";

export type CompareOptions = WithRasterFiles<portable.CompareOptions>;
export type ModelChoiceOptions = Omit<WithRasterFiles<portable.ModelChoiceOptions>, "models"> & {
  /** Also the path of a JSON file that has them. */
  readonly models: portable.ModelChoiceOptions["models"] | string;
};

/** One prior makes no comparison, so a single name is a path. */
async function openModels(models: unknown): Promise<unknown> {
  const [path] = Array.isArray(models) && models.length === 1 ? (models as string[]) : [];
  if (path === undefined || !(/[./\\]/.test(path) || existsSync(path))) return models;
  const content = await readJsonFile(path, { what: "a file of models" });
  if (typeof content === "object" && content !== null && !Array.isArray(content)) return content;
  const remedy = `Give each model's options under its name, as in {"plain": {}, "rough": {"smoothness": 0.5}}.`;
  throw new InputError({ code: "invalid-option", problem: `${path} holds no object of models.`, remedy });
}

/** Scores named models, or those that suit the data, by refits on the same folds, and recommends one. */
export function compare(data: portable.Data | string, options: ModelChoiceOptions): Promise<ModelChoice>;
/** Fits one model under several priors on one mesh, and says whether the data supports anisotropy. */
export function compare(data: portable.Data | string, options?: CompareOptions): Promise<Comparison>;
export async function compare(
  data: portable.Data | string,
  options: CompareOptions | ModelChoiceOptions = {},
): Promise<Comparison | ModelChoice> {
  const accepted = acceptWithPaths(compareOptions(), options).options;
  const models = await openModels(accepted.models);
  const result: Comparison | ModelChoice = await portable.compare(await openData(data, accepted), {
    ...(await openOptions<Omit<portable.FitOptions, "raster">>(accepted)),
    raster: await openRasters(accepted.raster),
    models: models as portable.ModelChoiceOptions["models"],
  });
  if (!("recommended" in result.summary)) return result;
  // Only here are the paths of the files known.
  const { recommended } = result.summary;
  const path = typeof data === "string" ? data : undefined;
  const command = commandLine(fitOptions(), path, { ...accepted, ...recommended.options });
  return { ...result, summary: { ...result.summary, recommended: { ...recommended, command } } };
}
