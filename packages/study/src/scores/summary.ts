import type { Check } from "@anisofield/core";
import { intervalScore } from "@anisofield/scoring";
import { byParameter, estimate, present, type ByParameter, type Estimate } from "../numbers";
import { ISOTROPIC, type ScoreSettings } from "./settings";
import type { LooForm, ScoredFit } from "./records";

export const SCORES = ["rmse", "crps", "dss"] as const;

type ByScore = Readonly<Record<(typeof SCORES)[number], Estimate | null>>;

/** Means over the repeats that did not fail. */
export interface ScoreCell {
  readonly truth: string | null;
  readonly size: number;
  readonly model: string;
  readonly loo: LooForm;
  readonly fits: number;
  readonly failed: number;
  readonly scores: ByScore;
  /** This model minus the reference on the same data, where neither failed. Below zero is better. */
  readonly differences: ByScore;
  /** Of the parameters' 95% intervals, where the truth is known. */
  readonly intervalScores: ByParameter<Estimate | null> | null;
}

/** What `anisofield study subsample --json` and `study synthetic --json` print. */
export interface ScoreSummary {
  readonly study: "subsample" | "synthetic";
  readonly settings: ScoreSettings;
  /** The isotropic model, or else the first. */
  readonly reference: string;
  readonly truths: readonly { readonly name: string; readonly theta: ByParameter<number> }[];
  readonly cells: readonly ScoreCell[];
  /** What reading the data brought to light. */
  readonly checks: readonly Check[];
}

export interface ScoreStudy {
  readonly summary: ScoreSummary;
  readonly fits: readonly ScoredFit[];
}

export function intervalScoreOf({ theta, result }: ScoredFit, k: number): number | null {
  const [lower, upper] = [result?.lower[k] ?? null, result?.upper[k] ?? null];
  return theta && lower !== null && upper !== null ? intervalScore({ lower, upper, level: 0.95 }, theta[k]) : null;
}

export function summarizeScores(
  study: ScoreSummary["study"],
  settings: ScoreSettings,
  fits: readonly ScoredFit[],
  checks: readonly Check[] = [],
): ScoreStudy {
  const reference = settings.models.includes(ISOTROPIC) ? ISOTROPIC : settings.models[0];
  const keyOf = ({ truth, size, loo }: ScoredFit, model: string): string => JSON.stringify([truth, size, loo, model]);
  const groups = new Map<string, ScoredFit[]>();
  for (const fit of fits) if (!groups.get(keyOf(fit, fit.model))?.push(fit)) groups.set(keyOf(fit, fit.model), [fit]);

  const byScore = (of: (score: keyof ByScore) => (number | null | undefined)[]): ByScore =>
    Object.fromEntries(SCORES.map((score) => [score, estimate(present(of(score)))])) as ByScore;
  const cells = [...groups.values()].map((group): ScoreCell => {
    const [{ truth, size, model, loo }] = group;
    const others = groups.get(keyOf(group[0], reference)) ?? [];
    return {
      ...{ truth, size, model, loo, fits: group.length },
      failed: group.filter(({ result }) => !result).length,
      scores: byScore((score) => group.map(({ result }) => result?.[score])),
      differences: byScore((score) =>
        group.map(({ result }, r) => result && others[r].result && result[score] - others[r].result[score]),
      ),
      intervalScores:
        truth === null ? null : byParameter((k) => estimate(present(group.map((fit) => intervalScoreOf(fit, k))))),
    };
  });
  const thetas = new Map(fits.flatMap(({ truth, theta }) => (truth !== null && theta ? [[truth, theta]] : [])));
  const truths = [...thetas].map(([name, theta]) => ({ name, theta: byParameter((k) => theta[k]) }));
  return { summary: { study, settings, reference, truths, cells, checks }, fits };
}
