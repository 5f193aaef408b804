import type { Observations, Registry } from "@anisofield/core";
import { rowOf } from "../data/support";
import { TRANSFORMS } from "../data/transform";
import { specOfFit } from "../file/description";
import { formatNumber } from "../format";
import { createLikelihood } from "../spec/model";
import type { Fit } from "../types";
import type { CrossValidation } from "./cross-validate";
import { differencesOf } from "./differences";
import type { NamedModel } from "./named";
import type { FoldPlan } from "./plan";
import type { ModelChoiceSummary, RankedModel } from "./types";

export interface ScoredModel extends NamedModel, CrossValidation {
  readonly fit: Fit;
}

export interface Ranking extends Pick<ModelChoiceSummary, "score" | "models" | "verdict"> {
  /** In the order of `models`. */
  readonly scored: readonly ScoredModel[];
  readonly choice: ScoredModel;
}

/** What a model's log score is the logarithm of. Only scores of one kind can be compared. */
function logScoreKind(registry: Registry, { values, columns }: Observations, fit: Fit): string {
  const likelihood = createLikelihood(registry, specOfFit(fit).likelihood);
  const row = rowOf(columns, 0);
  if (!likelihood.accepts(values[0] + 0.5, row)) return "probabilities";
  if (!values.some((value, i) => value === 0 && !columns?.censored?.[i])) return "densities";
  if (!likelihood.accepts(-1, row)) return "densities, and probabilities of zeros";
  const transform = TRANSFORMS[fit.summary.model.transform];
  return transform.accepts(-1) ? "densities" : `densities, and those of zeros under ${transform.name}`;
}

const sizeOf = ({ summary }: Fit): number => summary.theta.names.length + Object.keys(summary.coefficients).length;

/** Orders the models by their held-out score, and chooses by the one-standard-error rule of Breiman and others (1984). */
export function rank(
  registry: Registry,
  observations: Observations,
  { units }: FoldPlan,
  given: readonly ScoredModel[],
): Ranking {
  const kindOf = ({ fit }: ScoredModel): string => logScoreKind(registry, observations, fit);
  // The CRPS is in the values' unit under every likelihood and transform, but it is no proper score of a limit.
  const limits = observations.columns?.censored?.some(Boolean);
  const score = limits && new Set(given.map(kindOf)).size === 1 ? "log" : "crps";
  const scored = given.toSorted((a, b) => a.scores[score] - b.scores[score]);
  const [best] = scored;
  const gaps = scored.map(({ pointwise }) => differencesOf(observations, pointwise, best.pointwise, units));
  const models = scored.map((model, m): RankedModel => {
    const { name, own, fit, scores } = model;
    const differences = { ...gaps[m], log: kindOf(model) === kindOf(best) ? gaps[m].log : null };
    return { name, options: own, size: sizeOf(fit), scores, differences, fit: fit.summary };
  });

  const near = scored.filter((_, m) => gaps[m][score].mean <= gaps[m][score].se);
  const choice = near.reduce((simplest, model) => (sizeOf(model.fit) < sizeOf(simplest.fit) ? model : simplest));
  const title = score === "crps" ? "CRPS" : "log score";
  const { mean, se } = gaps[scored.indexOf(choice)][score];
  const reason =
    scored.length === 1
      ? "It is the only one that could be scored."
      : choice !== best
        ? `It is simpler than "${best.name}", which has the best ${title}, and within one standard error of it (${formatNumber(mean, 2)} ± ${formatNumber(se, 2)}).`
        : `It has the best ${title}, and no simpler model is within one standard error of it.`;
  return { score, models, scored, choice, verdict: `The recommended model is "${choice.name}". ${reason}` };
}
