import { InputError, type Registry, type Target, type ValueAndGradient } from "@anisofield/core";
import type { Problem } from "../data/problem";
import { clamp } from "../numbers";
import type { FitOptions } from "../spec/options";
import type { Evaluator } from "./evaluator";
import { nameTheta, type NamedTheta } from "./parameters";
import { jointPrior, type JointPrior, type PriorBlock } from "./priors";

const PRIOR_STEP = 1e-5;

/** All that the steps of one fit share. */
export interface FitContext {
  readonly registry: Registry;
  readonly options: FitOptions;
  readonly problem: Problem;
  readonly blocks: readonly PriorBlock[];
  readonly held: NamedTheta;
  readonly scales: number;
}

/** The posterior of one model's free parameters. */
export interface Objective {
  readonly evaluator: Evaluator;
  readonly free: readonly string[];
  readonly prior: JointPrior;
  /** All parameters, in the model's order, from the free ones. */
  expand(point: readonly number[]): number[];
  named(point: readonly number[]): NamedTheta;
  /** The free parameters, moved inside the prior's support. */
  pointOf(theta: NamedTheta): number[];
  target(start: readonly number[]): Target;
}

/** Workers evaluate the likelihood and the prior is added here, so a prior may be any closure. */
export function createObjective({ blocks, held }: FitContext, evaluator: Evaluator): Objective {
  const names = evaluator.model.parameters;
  const free = names.filter((name) => !(name in held));
  const places = names.map((name) => free.indexOf(name));
  const prior = jointPrior(blocks, free, held);
  const { support, sample, improper } = prior;
  const expand = (point: readonly number[]): number[] => places.map((at, k) => (at < 0 ? held[names[k]] : point[at]));

  async function withPrior<Kind extends "estimate" | "gradient">(kind: Kind, points: readonly (readonly number[])[]) {
    const priors = points.map((point) => prior.logDensity(point));
    const answers = await evaluator.ask(kind, points.filter((_, i) => priors[i] > -Infinity).map(expand));
    let next = 0;
    return priors.map((logPrior) => ({ logPrior, answer: logPrior > -Infinity ? answers[next++] : null }));
  }

  const logDensity = async (points: readonly (readonly number[])[]): Promise<number[]> =>
    (await withPrior("estimate", points)).map(({ logPrior, answer }) =>
      answer === null ? -Infinity : logPrior + answer,
    );

  const gradient = async (points: readonly (readonly number[])[]): Promise<ValueAndGradient[]> =>
    (await withPrior("gradient", points)).map(({ logPrior, answer }, i) => ({
      value: answer ? logPrior + answer.value : -Infinity,
      gradient: free.map((name, k) =>
        answer ? answer.gradient[names.indexOf(name)] + priorSlope(prior, points[i], k) : 0,
      ),
    }));

  return {
    evaluator,
    free,
    prior,
    expand,
    named: (point) => nameTheta(names, expand(point)),
    pointOf: (theta) =>
      free.map((name, k) => {
        const [lower, upper] = [support.lower[k], support.upper[k]];
        const value = theta[name] ?? 0;
        const margin = Math.min((upper - lower) / 20, 0.5);
        return value >= lower && value <= upper ? value : clamp(value, lower + margin, upper - margin);
      }),
    target: (start) => ({
      names: free,
      start,
      logDensity,
      gradient: evaluator.model.gradient && gradient,
      support,
      prior: sample && { logDensity: (point) => prior.logDensity(point), sample },
      improper,
    }),
  };
}

/** A central difference, or a one-sided one at the edge of the support. */
function priorSlope(prior: JointPrior, point: readonly number[], k: number): number {
  const [below, at, above] = [-1, 0, 1].map((side) => prior.logDensity(point.with(k, point[k] + side * PRIOR_STEP)));
  const slopes = [(above - below) / 2, above - at, at - below];
  return (slopes.find(Number.isFinite) ?? 0) / PRIOR_STEP;
}

export function refuseUnevaluable(): never {
  throw new InputError({
    code: "extreme-parameters",
    problem: "The posterior is zero, or too extreme to compute, wherever the fit could start.",
    remedy: "Check the units of --fixed and of the tail statements, and that the prior allows the fixed values.",
  });
}
