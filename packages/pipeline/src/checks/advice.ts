import { option, say, type Likelihood, type Phrase } from "@anisofield/core";
import type { FitContext } from "../context";
import { likelihoodsThat, rowOf } from "../data/support";
import { createLikelihood } from "../spec/model";

export const likelihoodOf = ({ registry, spec }: FitContext): Likelihood => createLikelihood(registry, spec.likelihood);

/** Known errors are on the values' own scale. */
export const canTransform = (context: FitContext): boolean =>
  likelihoodOf(context).gaussian !== undefined && !context.problem.data.columns?.error;

/** Whether every row is one yes or no. Its mean then decides its whole distribution. */
export function isPresence(context: FitContext): boolean {
  const { values, columns } = context.problem.observations;
  const likelihood = likelihoodOf(context);
  return values.every((_, i) => ![0.5, 2].some((value) => likelihood.accepts(value, rowOf(columns, i))));
}

/** The models of the same values that let them vary in another way. */
export function otherModels(context: FitContext): Phrase {
  const { registry, spec, parts, problem } = context;
  const { values, columns } = problem.observations;
  const own = likelihoodOf(context);
  if (own.gaussian) return say`Check that the column of ${option("error")} holds SDs, in the unit of the values.`;
  // A density and a probability do not compare, so counts are offered likelihoods of counts alone.
  const [rival] = likelihoodsThat(
    registry,
    (other) =>
      other.link === own.link &&
      other.parameters.length > 0 &&
      other.accepts(0.5) === own.accepts(0.5) &&
      values.every((value, i) => other.accepts(value, other.columns && rowOf(columns, i))),
  ).filter((name) => name !== spec.likelihood.name);
  const [first, second] = [
    ...(rival ? [option("likelihood", rival)] : []),
    ...(parts.some(({ perRow }) => perRow) || isPresence(context) ? [] : [option("overdispersed")]),
  ];
  if (!first) return say`A missing covariate may be the cause: see ${option("covariates")}.`;
  return say`Try ${first}${second ? say` or ${second}` : ""}, and compare the log scores.`;
}
