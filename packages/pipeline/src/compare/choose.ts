import {
  createRegistry,
  InputError,
  isInputError,
  phrasesOf,
  say,
  type Check,
  type Observations,
  type Registry,
} from "@anisofield/core";
import { commandLine, fitOptions } from "@anisofield/core/options";
import { warning } from "../checks/check";
import { skippedCheck } from "../checks/loo";
import { scoringChecks } from "../checks/scoring";
import { specOfFit } from "../file/description";
import { createLikelihood } from "../spec/model";
import type { FitOptions } from "../spec/options";
import type { Fit } from "../types";
import { fieldModels, valueModels } from "./automatic";
import { admit, onCommonRows, type Admitted, type Failure } from "./candidates";
import { choicesOf, foldsIn, gatherFolds, quickEngine, type FoldScores } from "./cross-validate";
import { openComparison } from "./job";
import { namedModels } from "./named";
import { planFolds, type FoldPlan } from "./plan";
import { rank, type ScoredModel } from "./rank";
import type { ModelChoice, ModelChoiceOptions, Reread } from "./types";

/** Half the time of ten, and each refit still has four fifths of the data. */
const FOLDS = 5;

/** Scores whole models by refits on the same folds, and recommends one. */
export async function chooseModel(
  given: Observations,
  options: ModelChoiceOptions,
  reread?: Reread,
): Promise<ModelChoice> {
  const { models: asked, ...shared } = options;
  const registry = createRegistry(options.plugins);
  const failures: Failure[] = [];
  const first = asked === "auto" ? valueModels(registry, given, shared) : namedModels(asked);
  const admitted = await admit(first, given, shared, failures, reread);
  if (admitted.length === 0) throw refusalOf(failures);
  const { candidates, observations, checks: notes } = onCommonRows(admitted);
  const plan = planFolds(observations, options, FOLDS);

  const scored = await scoreAll(registry, candidates, plan, shared, failures);
  if (scored.length === 0) throw refusalOf(failures);
  if (asked === "auto") {
    const second = fieldModels(given, shared, rank(registry, observations, plan, scored).choice);
    scored.push(...(await scoreAll(registry, await admit(second, given, shared, failures), plan, shared, failures)));
  }

  const { score, models, verdict, choice, scored: ranked } = rank(registry, observations, plan, scored);
  const { validation, heldOut, folds } = plan;
  const likelihood = createLikelihood(registry, specOfFit(choice.fit).likelihood);
  const checks = [
    ...failures.map(failureCheck),
    ...(observations.checks ?? []),
    ...notes,
    ...(heldOut === "last-times" ? [] : skippedCheck(observations, choice.pointwise)),
    ...scoringChecks(registry, likelihood, [...(observations.columns?.censored ?? [])]),
  ];
  const command = commandLine(fitOptions(), given.source, { ...shared, ...choice.own });
  return {
    summary: {
      ...{ validation, ...(heldOut && { heldOut }), folds: foldsIn(folds).length, score, verdict },
      recommended: { name: choice.name, options: choice.own, command },
      models,
      failed: failures.map(({ name, error }) =>
        isInputError(error)
          ? { name, code: error.code, problem: error.problem }
          : { name, code: "internal", problem: error.message },
      ),
      checks,
    },
    fits: ranked.map(({ fit }) => fit),
    pointwise: ranked.map(({ pointwise }) => pointwise),
  };
}

/** First each model's fit to all of the data, and then its refits, which keep that fit's mesh. */
async function scoreAll(
  registry: Registry,
  candidates: readonly Admitted[],
  plan: FoldPlan,
  shared: FitOptions,
  failures: Failure[],
): Promise<ScoredModel[]> {
  // Later models tend to be slower, and no thread should be left with a slow one at the end.
  const order = [...candidates.keys()].reverse();
  const quick = candidates.map(({ options, ...candidate }) => ({
    ...candidate,
    options: { ...options, engine: quickEngine(options), loo: false as const },
  }));
  const session = await openComparison(registry, quick, plan, shared);
  try {
    const fits = await session.run<Fit>(
      order.map((candidate) => ({ candidate })),
      "Fitting the models",
    );
    const tasks = order.flatMap((candidate, k) => {
      const fit = fits[k];
      if (fit instanceof Error) return [];
      return foldsIn(plan.folds).map((fold) => ({ candidate, refit: { fold, fitted: choicesOf(fit) } }));
    });
    const refits = await session.run<FoldScores>(tasks, "Cross-validating");
    return candidates.flatMap(({ name, own }, c) => {
      const fit = fits[order.indexOf(c)];
      const parts = refits.filter((_, t) => tasks[t].candidate === c);
      const error = [fit, ...parts].find((each) => each instanceof Error);
      if (!error) return [{ name, own, fit: fit as Fit, ...gatherFolds(plan.folds, parts as FoldScores[]) }];
      failures.push({ name, error });
      return [];
    });
  } finally {
    await session.close();
  }
}

function failureCheck({ name, error }: Failure): Check {
  const { cause, remedy } = isInputError(error)
    ? phrasesOf(error)
    : { cause: `The program failed: ${error.message}`, remedy: "Fit that model alone to see where." };
  return warning("model-failed", say`The model "${name}" is left out. ${cause}`, remedy);
}

/** Where no model is left, the first one's failure stands for all. */
function refusalOf([{ name, error }, ...others]: readonly Failure[]): Error {
  if (!isInputError(error) || others.length === 0) return error;
  const { cause, remedy } = phrasesOf(error);
  const problem = say`None of the models can be scored. For "${name}": ${cause}`;
  return new InputError({ code: error.code, problem, remedy });
}
