import type { Observations } from "@anisofield/core";
import { acceptOptions } from "../spec/options";
import { chooseModel } from "./choose";
import { comparePriors } from "./priors";
import type { CompareOptions, Comparison, ModelChoice, ModelChoiceOptions, Reread } from "./types";

/** Scores named models, or those that suit the data, by refits on the same folds, and recommends one. */
export function compare(observations: Observations, options: ModelChoiceOptions, reread?: Reread): Promise<ModelChoice>;
/** Fits one model under several priors on one mesh, and says whether the data supports anisotropy. */
export function compare(observations: Observations, options: CompareOptions): Promise<Comparison>;
export async function compare(
  observations: Observations,
  given: CompareOptions | ModelChoiceOptions,
  reread?: Reread,
): Promise<Comparison | ModelChoice> {
  const { options, checks } = acceptOptions({ models: undefined, ...given });
  const { models } = options;
  if (models === undefined || Array.isArray(models)) return comparePriors(observations, options as CompareOptions);
  const choice = await chooseModel(observations, options as ModelChoiceOptions, reread);
  return { ...choice, summary: { ...choice.summary, checks: [...checks, ...choice.summary.checks] } };
}
