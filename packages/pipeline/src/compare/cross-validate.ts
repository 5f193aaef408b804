import { createRandom, InputError, isInputError, option, say, type Observations } from "@anisofield/core";
import { diameter } from "@anisofield/mesh";
import { pickObservations } from "../data/rows";
import { fit } from "../fit";
import { indices, sum } from "../numbers";
import { DEFAULT_SEED, isPositive, requireCount, requireOption, type FitOptions } from "../spec/options";
import { predict } from "../predict/predict";
import { scoredIndices, type PointwiseColumn } from "../predict/scores";
import type { Pointwise, Scores } from "../types";
import { assignFolds, keepRareLevels, NO_FOLD } from "./folds";

export interface FoldOptions {
  /** The number of folds; 10 by default. */
  readonly folds?: number;
  /** Leaves out whole squares of this side, which tests prediction across gaps. "auto" is a fifth of the data's diameter. */
  readonly blockSize?: number | "auto";
}

export interface CrossValidation {
  readonly scores: Scores;
  readonly pointwise: Pointwise;
}

export function planFolds(
  { points, covariates = [] }: Observations,
  { folds = 10, blockSize, seed }: FoldOptions & FitOptions,
): number[] {
  requireCount("folds", folds, 2, 1000);
  requireOption("blockSize", blockSize, (size) => size === "auto" || isPositive(size), "a length above 0, or auto");
  const side = blockSize === "auto" ? diameter(points) / 5 : blockSize;
  const random = createRandom(seed ?? DEFAULT_SEED).fork("folds");
  return keepRareLevels(assignFolds(points, folds, side, random), covariates);
}

/** Refits without each fold and predicts it. The mesh in `options` must cover all of the data. */
export async function crossValidate(
  observations: Observations,
  folds: readonly number[],
  options: FitOptions,
): Promise<CrossValidation> {
  const all = indices(folds.length);
  const skipped = all.filter((i) => folds[i] === NO_FOLD);
  const scored = scoredIndices({ skipped }, folds.length);
  const used = [...new Set(scored.map((i) => folds[i]))].sort((a, b) => a - b);
  const total = used.length;
  const quiet = { ...options, onProgress: undefined };
  const parts: { held: number[]; scores: Scores; pointwise: Pointwise }[] = [];
  for (const [done, fold] of used.entries()) {
    options.onProgress?.({ stage: "Cross-validating", done, total });
    const [held, kept] = [true, false].map((side) => all.filter((i) => (folds[i] === fold) === side));
    try {
      const fitted = await fit(pickObservations(observations, kept), { ...quiet, loo: false, meshCheck: false });
      const { summary, pointwise } = await predict(fitted, pickObservations(observations, held), {
        ...quiet,
        draws: undefined,
      });
      if (!summary.scores || pointwise?.mean.length !== held.length)
        throw new Error("The mesh misses a left-out point.");
      parts.push({ held, scores: summary.scores, pointwise });
    } catch (error) {
      if (!isInputError(error)) throw error;
      const problem = `Without fold ${done + 1} of ${total} the model cannot be used. ${error.problem}`;
      throw new InputError({
        code: error.code,
        problem,
        remedy: say`Raise ${option("folds")}, or leave out a covariate that varies in few rows.`,
      });
    }
  }

  const average = (of: (scores: Scores) => number): number =>
    sum(parts.map(({ held, scores }) => held.length * of(scores))) / scored.length;
  const gatherBy = (read: (pointwise: Pointwise) => readonly number[]): number[] => {
    const column = all.map(() => 0);
    for (const { held, pointwise } of parts) held.forEach((i, k) => (column[i] = read(pointwise)[k]));
    return scored.map((i) => column[i]);
  };
  const gather = (name: PointwiseColumn): number[] => gatherBy((pointwise) => pointwise[name]);
  const extra = Object.keys(parts[0].scores.plugins);
  const plugins = extra.map((name) => [name, average((s) => s.plugins[name])]);
  const pluginColumns = extra.map((name) => [name, gatherBy((pointwise) => pointwise.plugins?.[name] ?? [])]);
  return {
    scores: {
      rmse: Math.sqrt(average(({ rmse }) => rmse * rmse)),
      mae: average(({ mae }) => mae),
      crps: average(({ crps }) => crps),
      dss: average(({ dss }) => dss),
      log: average(({ log }) => log),
      interval: average(({ interval }) => interval),
      coverage: average(({ coverage }) => coverage),
      plugins: Object.fromEntries(plugins),
    },
    pointwise: {
      ...{ mean: gather("mean"), sd: gather("sd"), lower: gather("lower"), upper: gather("upper") },
      ...{ pit: gather("pit"), crps: gather("crps"), dss: gather("dss"), log: gather("log") },
      ...(extra.length > 0 && { plugins: Object.fromEntries(pluginColumns) }),
      ...(skipped.length > 0 && { skipped }),
    },
  };
}
