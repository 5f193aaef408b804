import { InputError, option, say, type Observations, type Progress } from "@anisofield/core";
import { parseMesh } from "@anisofield/mesh";
import { skippedCheck } from "../checks/loo";
import { scoringChecks } from "../checks/scoring";
import { prepareFit } from "../context";
import { finishFit } from "../fit";
import { formatNumber } from "../format";
import { twinInstead } from "../meshing/fallback";
import { settleModel, settleOn } from "../meshing/settle";
import { prepareWithTransform } from "../meshing/transform";
import { mean, standardDeviation, sum } from "../numbers";
import { scoredIndices } from "../predict/scores";
import { nearestAllowed, sideOf } from "../predictive/limits";
import { createLikelihood } from "../spec/model";
import { acceptOptions, type FitOptions } from "../spec/options";
import type { Fit, FitSummary, Pointwise, Scores } from "../types";
import { crossValidate, planFolds, type FoldOptions } from "./cross-validate";

export interface CompareOptions extends FitOptions, FoldOptions {
  /** Names of priors, and "isotropic". The others are compared with the first. */
  readonly models?: readonly string[];
}

/** The mean over the points of a model's score minus the first model's. Below zero is better. */
export interface Difference {
  readonly mean: number;
  readonly se: number;
}

export interface ComparedModel {
  readonly name: string;
  readonly logEvidence: number | null;
  readonly scores: Scores;
  readonly differences: Readonly<Record<"se" | "crps" | "dss" | "log", Difference>>;
  readonly fit: FitSummary;
}

/** What `anisofield compare --json` prints. */
export interface ComparisonSummary {
  readonly validation: "leave-one-out" | "k-fold" | "spatial-block";
  readonly models: readonly ComparedModel[];
  /** Of the first anisotropic model against the isotropic one. Null unless both have an evidence. */
  readonly logBayesFactor: number | null;
  readonly favours: "anisotropy" | "isotropy" | "neither";
  readonly verdict: string;
}

export interface Comparison {
  readonly summary: ComparisonSummary;
  /** In the order of `summary.models`. */
  readonly fits: readonly Fit[];
  readonly pointwise: readonly Pointwise[];
}

/** Fits several models on one mesh. With `folds` or `blockSize` they are scored by refits, not by leave-one-out. */
export async function compare(observations: Observations, options: CompareOptions): Promise<Comparison> {
  ({ options } = acceptOptions({ models: undefined, ...options }));
  const { models: names = [...new Set([options.prior ?? "pc", "eg", "isotropic"])] } = options;
  if (names.length < 2 || new Set(names).size < names.length || options.isotropic) {
    const problem = say`A comparison needs two or more different models, and takes no ${option("isotropic")}.`;
    throw new InputError({
      code: "invalid-option",
      problem,
      remedy: say`For instance, give ${option("models", "pc,eg,isotropic")}.`,
    });
  }
  const refit = options.folds !== undefined || options.blockSize !== undefined;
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
  }));
  const folds = refit ? planFolds(observations, options) : undefined;
  // A mesh that is stretched for one kind of model is coarse for the other, and would tilt the comparison.
  const rival = prepared.find((context) => context.options.isotropic !== variants[0].isotropic);
  const first = await settleModel(prepared[0], rival ? [rival] : []);
  const instead = await twinInstead(prepared[0], first);
  if (instead) return compare(observations, { ...options, field: instead.field });

  const fits: Fit[] = [];
  const validations: { scores: Scores; pointwise: Pointwise }[] = [];
  for (const [m, variant] of variants.entries()) {
    const fitted = await finishFit(prepared[m], m === 0 ? first : await settleOn(prepared[m], first.meshes));
    fits.push(fitted);
    if (folds) {
      // The Gaussian posterior keeps dozens of refits quick, and predictions hardly notice.
      const quick = options.plugins.find(({ kind, name }) => kind === "engine" && name === "laplace");
      const engine = options.engine ?? quick?.name;
      validations.push(await crossValidate(observations, folds, { ...onMeshOf(fits[0], variant), engine, transform }));
    } else if (fitted.summary.loo && fitted.loo) {
      validations.push({ scores: fitted.summary.loo, pointwise: fitted.loo });
    }
  }

  const pointwise = validations.map((validation) => validation.pointwise);
  const scored = scoredIndices(pointwise[0], observations.values.length);
  const sides = scored.map((i) => sideOf(observations.columns, i));
  const squares = pointwise.map((points) =>
    points.mean.map((guess, k) => (guess - nearestAllowed(observations.values[scored[k]], sides[k], guess)) ** 2),
  );
  const { registry, spec } = leading;
  const likelihood = createLikelihood(registry, spec.likelihood);
  const notes = folds
    ? [...skippedCheck(observations, pointwise[0]), ...scoringChecks(registry, likelihood, sides)]
    : [];
  // Points in one block share their errors, so there the folds are the independent units.
  const groups = options.blockSize === undefined || !folds ? undefined : scored.map((i) => folds[i]);
  const models = names.map((name, m): ComparedModel => {
    const of = (score: "crps" | "dss" | "log"): Difference =>
      difference(pointwise[m][score], pointwise[0][score], groups);
    const differences = {
      se: difference(squares[m], squares[0], groups),
      crps: of("crps"),
      dss: of("dss"),
      log: of("log"),
    };
    const summary = { ...fits[m].summary, checks: [...fits[m].summary.checks, ...notes] };
    return { name, logEvidence: summary.logEvidence, scores: validations[m].scores, differences, fit: summary };
  });
  const validation = groups ? "spatial-block" : refit ? "k-fold" : "leave-one-out";
  return { summary: { validation, models, ...judge(models) }, fits, pointwise };
}

function onMeshOf({ model }: Fit, options: FitOptions): FitOptions {
  const [mesh, mesh2] = model.meshes.map((json) => parseMesh(json));
  const unset = { maxEdge: undefined, outerEdge: undefined, extension: undefined, minAngle: undefined };
  return { ...options, ...unset, maxVertices: undefined, maxEdge2: undefined, mesh, mesh2 };
}

function difference(scores: readonly number[], reference: readonly number[], groups?: readonly number[]): Difference {
  const gaps = scores.map((score, i) => score - reference[i]);
  const average = mean(gaps);
  if (!groups) return { mean: average, se: standardDeviation(gaps) / Math.sqrt(gaps.length) };
  const totals = [...new Set(groups)].map((g) => sum(gaps.map((gap, i) => (groups[i] === g ? gap - average : 0))));
  return { mean: average, se: (standardDeviation(totals) * Math.sqrt(totals.length)) / gaps.length };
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
