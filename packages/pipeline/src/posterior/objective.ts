import { weightNames } from "@anisofield/anisotropy";
import type { Target } from "@anisofield/core";
import type { FitContext } from "../context";
import type { ModelRecipe } from "../spec/model";
import { nameTheta, type NamedTheta } from "../spec/quantities";
import { jointPrior, type JointPrior } from "./joint-prior";
import { watchForNaN, type PriorFault } from "./prior-faults";
import { openSession, type ModelSession } from "./session";
import { posteriorDensity, wellInside, type Density } from "./target";

/** About a second. Such a model has so much data that its information is within a few percent of its Hessian. */
const DEAR_OPERATIONS = 3e9;

/** The posterior of one model's free parameters. The caller closes its session. */
export interface Objective {
  readonly session: ModelSession;
  readonly free: readonly string[];
  readonly prior: JointPrior;
  readonly density: Density;
  /** Where a prior has so far given NaN. */
  readonly faults: readonly PriorFault[];
  /** All parameters, in the model's order, from the free ones. */
  expand(point: readonly number[]): number[];
  named(point: readonly number[]): NamedTheta;
  /** The free parameters, moved inside the prior's support. */
  pointOf(theta: NamedTheta): number[];
  target(start: readonly number[]): Target;
}

/** Of the context's own model on no mesh, but for what `recipe` says. */
export async function openObjective(context: FitContext, recipe: Partial<ModelRecipe>): Promise<Objective> {
  const { registry, options, spec, problem, held } = context;
  const whole = { spec, data: problem.data, solver: options.solver, meshes: [], ...recipe };
  const names = context.parts.flatMap(({ summary }) => [
    ...summary.quantities.map(({ parameter }) => parameter),
    ...weightNames(summary.surfaces),
  ]);
  const free = names.filter((name) => !(name in held));
  const places = names.map((name) => free.indexOf(name));
  const { blocks, faults } = watchForNaN(context.blocks);
  const prior = jointPrior(blocks, free, held);
  const expand = (point: readonly number[]): number[] => places.map((at, k) => (at < 0 ? held[names[k]] : point[at]));

  const session = await openSession(registry, whole, options);
  const ofFree = <Entry>(all: readonly Entry[]): Entry[] => all.filter((_, k) => places[k] >= 0);
  const gradients = async (points: readonly (readonly number[])[]) =>
    (await session.ask("gradient", points.map(expand))).map(
      (answer) =>
        answer && {
          value: answer.value,
          gradient: ofFree(answer.gradient),
          information: answer.information && ofFree(answer.information).map(ofFree),
        },
    );
  const density = posteriorDensity(free, prior, {
    values: (points) => session.ask("estimate", points.map(expand)),
    gradients: session.model.gradient && gradients,
    informationSuffices: session.model.operations > DEAR_OPERATIONS,
  });
  return {
    ...{ session, free, prior, density, faults, expand },
    named: (point) => nameTheta(names, expand(point)),
    pointOf: (theta) =>
      free.map((name, k) => {
        const value = theta[name] ?? 0;
        return value >= prior.support.lower[k] && value <= prior.support.upper[k] ? value : wellInside(prior, value, k);
      }),
    target: (start) => ({ ...density, start }),
  };
}

/** Closes the session when the work is done, or has failed. */
export async function withObjective<Result>(
  context: FitContext,
  recipe: Partial<ModelRecipe>,
  work: (objective: Objective) => Promise<Result>,
): Promise<Result> {
  const objective = await openObjective(context, recipe);
  return work(objective).finally(() => objective.session.close());
}
