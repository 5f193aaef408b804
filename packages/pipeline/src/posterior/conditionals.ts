import { createPause, type Random } from "@anisofield/core";
import { paretoSmooth } from "@anisofield/inference";
import { mixtureMoments, mixtureQuantile } from "@anisofield/scoring";
import type { FitContext } from "../context";
import { rawCoefficients } from "../data/design";
import { rowShifts } from "../data/link";
import { clamp, sum } from "../numbers";
import { createScorer, LOWER, scoredIndices, UPPER } from "../predict/scores";
import { createPredictive, rowTermsOf } from "../predictive/create";
import { sideOf } from "../predictive/limits";
import { createLikelihood } from "../spec/model";
import type { CoefficientSummary, Fit, LooSummary, Pointwise } from "../types";
import type { ModelAnswers } from "./job";
import { refuseUnevaluable } from "./prior-faults";
import { drawEnsemble, sigmaEnsemble, type Ensemble } from "./sample";
import type { ModelSession } from "./session";
import { createReweighing } from "./sigma-points";

/** About a sixth of what the engine may spend, so that averaging never costs more than sampling. */
const AVERAGING_OPERATIONS = 2e11;
/** Leaving out one point of n moves the parameters by about 1/n, so the draws that it needs fall in proportion. */
const LOO_DRAWS = { timesPoints: 20_000, least: 100, leastIfCheap: 200, most: 1000 };
/** Draws beyond the least may take about a second. A cheap model takes about 10 ms for each. */
const LOO_OPERATIONS = { spare: 4e9, cheap: 3e7 };

function looDraws(count: number, operations: number): number {
  const least = operations < LOO_OPERATIONS.cheap ? LOO_DRAWS.leastIfCheap : LOO_DRAWS.least;
  return clamp(Math.min(LOO_DRAWS.timesPoints / count, LOO_OPERATIONS.spare / operations), least, LOO_DRAWS.most);
}

/** Leaves a Monte Carlo error of at most a tenth of an SD in a coefficient's mean, and usually far less. */
const COEFFICIENT_DRAWS = 100;
// A mixture's CRPS is quadratic in the draws.
const MOST_CRPS_TERMS = 2e8;
/** With fewer, the tail that a Pareto distribution is fitted to has under five weights. */
const LEAST_DRAWS_TO_SMOOTH = 25;

/** The answers at the draws that can be evaluated; failing all, the answer at the mode. */
async function askEnsemble<Kind extends keyof ModelAnswers>(
  session: ModelSession,
  kind: Kind,
  { thetas, counts }: Ensemble,
  mode: readonly number[],
  stage: string,
): Promise<{ answers: ModelAnswers[Kind][]; thetas: Ensemble["thetas"]; counts: number[] }> {
  const answers = await session.ask(kind, thetas, stage);
  const given = answers.filter((answer) => answer !== null);
  const answered = (_: unknown, s: number): boolean => answers[s] !== null;
  if (given.length > 0) return { answers: given, thetas: thetas.filter(answered), counts: counts.filter(answered) };
  const [atMode] = await session.ask(kind, [mode]);
  return { answers: [atMode ?? refuseUnevaluable()], thetas: [mode], counts: [1] };
}

export async function estimateCoefficients(
  { problem: { design } }: FitContext,
  session: ModelSession,
  posterior: Fit["posterior"],
  random: Random,
): Promise<{ coefficients: Record<string, CoefficientSummary>; covariance: number[][] }> {
  if (design.columns.length === 0) return { coefficients: {}, covariance: [] };
  const size = Math.min(COEFFICIENT_DRAWS, AVERAGING_OPERATIONS / 2 / session.model.operations);
  const ensemble = sigmaEnsemble(posterior, size) ?? drawEnsemble(posterior, size, random);
  const { answers, counts } = await askEnsemble(session, "coefficients", ensemble, posterior.mode, "Coefficients");
  const raw = answers.map((answer) => rawCoefficients(design, answer));
  const weights = counts.map((count) => count / sum(counts));
  const coefficients = Object.fromEntries(
    design.columns.map(({ name }, k) => {
      const mixture = { weights, means: raw.map((draw) => draw[k].mean), sds: raw.map((draw) => draw[k].sd) };
      const { mean, variance } = mixtureMoments(mixture);
      const [lower, upper] = [LOWER, UPPER].map((p) => mixtureQuantile(mixture, p));
      return [name, { mean, sd: Math.sqrt(variance), lower, upper }];
    }),
  );
  const average = (of: (answer: ModelAnswers["coefficients"]) => number): number =>
    sum(answers.map((answer, s) => weights[s] * of(answer)));
  const centre = design.columns.map((_, k) => average(({ mean }) => mean[k]));
  const covariance = centre.map((a, j) =>
    centre.map((b, k) => average(({ mean, covariance }) => covariance[j][k] + (mean[j] - a) * (mean[k] - b))),
  );
  return { coefficients, covariance };
}

export interface LeaveOneOut {
  readonly summary: LooSummary;
  readonly pointwise: Pointwise;
  /** Unless the likelihood is Gaussian, at each scored row: η given the others, and the probability of a zero where there can be one. */
  readonly rows: readonly { row: number; mean: number; variance: number; zero?: number }[];
}

export async function leaveOneOut(
  { problem, registry, options, spec, parts }: FitContext,
  session: ModelSession,
  posterior: Fit["posterior"],
  random: Random,
): Promise<LeaveOneOut> {
  const form = options.loo || "corrected";
  const { values, columns } = problem.observations;
  const { operations } = session.model;
  const affordable = AVERAGING_OPERATIONS / (3 * operations);
  const size = Math.min(looDraws(values.length, operations), affordable, Math.sqrt(MOST_CRPS_TERMS / values.length));
  const few = sigmaEnsemble(posterior, size);
  const ensemble = few ?? drawEnsemble(posterior, size, random);
  const { answers, thetas, counts } = await askEnsemble(
    session,
    "leaveOneOut",
    ensemble,
    posterior.mode,
    "Leave-one-out",
  );
  const draws = sum(counts);
  const shares = counts.map((count) => count / draws);
  const { offset } = problem.design;
  const likelihood = createLikelihood(registry, spec.likelihood);
  const rowTerms = rowTermsOf(parts, posterior.names);
  const settings = { likelihood, transform: problem.transform.name, rowTerms, offset, columns };
  const predictive = createPredictive(settings, thetas, shares);
  const atMode = form === "paper" ? createPredictive(settings, [posterior.mode], [1]) : undefined;
  const shifts = rowShifts(columns, values.length);
  const scorer = createScorer(registry, random.fork("pit"));
  const rows: LeaveOneOut["rows"][number][] = [];
  const pause = createPause(options.signal);
  const weigh = few ? createReweighing() : reweight;
  const paretoK: number[] = [];

  const skipped = problem.lone;
  for (const i of scoredIndices({ skipped }, values.length)) {
    if (i % 64 === 0) await pause();
    const means = answers.map((answer) => answer.means[i] + offset + shifts[i]);
    const sds = answers.map((answer, s) => Math.sqrt(answer.variances[i] + predictive.omitted(s, i)));
    // π(θ | y_−i) ∝ π(θ | y) / p(y_i | y_−i, θ), after Vehtari, Gelman and Gabry (2017).
    const surprises = atMode ? undefined : predictive.surprises(i, { means, sds }, values[i]);
    const smoothed = surprises && weigh(surprises, counts);
    if (smoothed && draws >= (few ? 2 : LEAST_DRAWS_TO_SMOOTH)) paretoK.push(smoothed.paretoK);
    const mixture = smoothed ? { weights: smoothed.weights, means, sds } : paperPrediction(shares, means, sds);
    const forecast = (atMode ?? predictive).forecast(i, mixture);
    scorer.add(forecast, values[i], sideOf(columns, i), surprises);
    if (!likelihood.gaussian) rows.push({ row: i, ...mixtureMoments(mixture), zero: forecast.zero?.() });
  }
  const { scores, pointwise } = scorer.result();
  return {
    rows,
    summary: { ...scores, form, draws },
    pointwise: { ...pointwise, ...(paretoK.length > 0 && { paretoK }), ...(skipped.length > 0 && { skipped }) },
  };
}

/** One Gaussian with the mean of the means and the mean of the variances. */
function paperPrediction(weights: readonly number[], means: readonly number[], sds: readonly number[]) {
  const average = (values: readonly number[]): number => sum(values.map((value, s) => value * weights[s]));
  return { weights: [1], means: [average(means)], sds: [Math.sqrt(average(sds.map((sd) => sd * sd)))] };
}

function reweight(logRatios: readonly number[], counts: readonly number[]): { weights: number[]; paretoK: number } {
  const { weights, paretoK } = paretoSmooth(logRatios.flatMap((ratio, s) => Array<number>(counts[s]).fill(ratio)));
  let next = 0;
  return { paretoK, weights: counts.map((count) => sum(weights.subarray(next, (next += count)))) };
}
