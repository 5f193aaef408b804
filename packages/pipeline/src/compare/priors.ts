import { InputError, option, say, type Observations, type Progress } from "@anisofield/core";
import { skippedCheck } from "../checks/loo";
import { scoringChecks } from "../checks/scoring";
import { prepareFit } from "../context";
import { finishFit } from "../fit";
import { formatNumber } from "../format";
import { twinInstead } from "../meshing/fallback";
import { settleModel, settleOn } from "../meshing/settle";
import { prepareWithTransform } from "../meshing/transform";
import { scoredIndices } from "../predict/scores";
import { sideOf } from "../predictive/limits";
import { createLikelihood } from "../spec/model";
import type { FitOptions } from "../spec/options";
import type { Fit } from "../types";
import { asFitted, choicesOf, crossValidate, quickEngine, type CrossValidation } from "./cross-validate";
import { differencesOf } from "./differences";
import { asksForFolds, planFolds } from "./plan";
import type { ComparedModel, CompareOptions, Comparison, ComparisonSummary } from "./types";

const FOLDS = 10;

/** Fits one model under several priors, on one mesh. They are scored by leave-one-out, unless folds are asked for. */
export async function comparePriors(observations: Observations, options: CompareOptions): Promise<Comparison> {
  const { models: names = [...new Set([options.prior ?? "pc", "eg", "isotropic"])] } = options;
  if (names.length < 2 || new Set(names).size < names.length || options.isotropic) {
    const problem = say`A comparison needs two or more different models, and takes no ${option("isotropic")}.`;
    throw new InputError({
      code: "invalid-option",
      problem,
      remedy: say`For instance, give ${option("models", "pc,eg,isotropic")} or ${option("models", "auto")}.`,
    });
  }
  const refit = asksForFolds(options);
  const variants = names.map((name): FitOptions => ({
    ...options,
    ...(name === "isotropic" ? { isotropic: true } : { prior: name }),
    loo: refit ? false : options.loo || "corrected",
    onProgress: (progress: Progress) => options.onProgress?.({ ...progress, stage: `${name}: ${progress.stage}` }),
  }));
  const leading = await prepareWithTransform(observations, variants[0]);
  const transform = leading.problem.transform.name;
  const prepared = variants.map((variant) => ({
    ...prepareFit(observations, variant, transform),
    checks: leading.checks,
    scoresFile: "compare.csv",
  }));
  const plan = refit ? planFolds(observations, options, FOLDS) : undefined;
  // A mesh that is stretched for one kind of model is coarse for the other, and would tilt the comparison.
  const rival = prepared.find((context) => context.options.isotropic !== variants[0].isotropic);
  const first = await settleModel(prepared[0], rival ? [rival] : []);
  const instead = await twinInstead(prepared[0], first);
  if (instead) return comparePriors(observations, { ...options, field: instead.field });

  const fits: Fit[] = [];
  const validations: CrossValidation[] = [];
  for (const [m, variant] of variants.entries()) {
    const fitted = await finishFit(prepared[m], m === 0 ? first : await settleOn(prepared[m], first.meshes));
    fits.push(fitted);
    if (plan) {
      const refits = { ...asFitted(choicesOf(fitted), variant), engine: quickEngine(options) };
      validations.push(await crossValidate(observations, plan, refits));
    } else if (fitted.summary.loo && fitted.loo) {
      validations.push({ scores: fitted.summary.loo, pointwise: fitted.loo });
    }
  }

  const pointwise = validations.map((validation) => validation.pointwise);
  const sides = scoredIndices(pointwise[0], observations.values.length).map((i) => sideOf(observations.columns, i));
  const { registry, spec } = leading;
  const { validation = "leave-one-out", heldOut, units } = plan ?? {};
  const skipped = heldOut === "last-times" ? [] : skippedCheck(observations, pointwise[0]);
  const notes = plan
    ? [...skipped, ...scoringChecks(registry, createLikelihood(registry, spec.likelihood), sides)]
    : [];
  const models = names.map((name, m): ComparedModel => {
    const differences = differencesOf(observations, pointwise[m], pointwise[0], units);
    const summary = { ...fits[m].summary, checks: [...fits[m].summary.checks, ...notes] };
    return { name, logEvidence: summary.logEvidence, scores: validations[m].scores, differences, fit: summary };
  });
  return { summary: { validation, ...(heldOut && { heldOut }), models, ...judge(models) }, fits, pointwise };
}

/** By the Bayes factor, at the thresholds of 3 and 20 of Kass and Raftery (1995). */
function judge(models: readonly ComparedModel[]): Pick<ComparisonSummary, "logBayesFactor" | "favours" | "verdict"> {
  const [round, stretched] = [true, false].map(
    (isotropic) => models.find((model) => model.fit.model.isotropic === isotropic)?.logEvidence ?? null,
  );
  if (round === null || stretched === null) {
    const verdict =
      "Whether the data supports anisotropy is open: that takes the evidence of an isotropic and an anisotropic model.";
    return { logBayesFactor: null, favours: "neither", verdict };
  }
  const logBayesFactor = stretched - round;
  const size = Math.abs(logBayesFactor);
  const times = size > Math.log(1e6) ? "over a million" : formatNumber(Math.exp(size), 2);
  const odds = `it is ${times} times as likely ${logBayesFactor > 0 ? "with it as without" : "without it as with it"}`;
  if (size < Math.log(3)) {
    return {
      logBayesFactor,
      favours: "neither",
      verdict: `The data does not settle whether there is anisotropy: ${odds}.`,
    };
  }
  if (logBayesFactor < 0) {
    return { logBayesFactor, favours: "isotropy", verdict: `The data does not support anisotropy: ${odds}.` };
  }
  const verdict = `The data ${size > Math.log(20) ? "strongly " : ""}supports anisotropy: ${odds}.`;
  return { logBayesFactor, favours: "anisotropy", verdict };
}
