import { createPause, type Random } from "@anisofield/core";
import { paretoSmooth } from "@anisofield/inference";
import { mixtureMoments, mixtureQuantile } from "@anisofield/scoring";
import type { FitContext } from "../context";
import { rawCoefficients } from "../data/design";
import { clamp, sum } from "../numbers";
import { createScorer, LOWER, scoredIndices, UPPER } from "../predict/scores";
import type { CoefficientSummary, Fit, LooSummary, Pointwise } from "../types";
import type { ModelAnswers } from "./jobs";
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
): Promise<{ answers: ModelAnswers[Kind][]; counts: number[] }> {
  const answers = await session.ask(kind, thetas, stage);
  const kept = counts.filter((_, s) => answers[s] !== null);
  if (kept.length > 0) return { answers: answers.filter((answer) => answer !== null), counts: kept };
  const [atMode] = await session.ask(kind, [mode]);
  return { answers: [atMode ?? refuseUnevaluable()], counts: [1] };
}

export async function estimateCoefficients(
  { problem: { design } }: FitContext,
  session: ModelSession,
  posterior: Fit["posterior"],
  random: Random,
): Promise<Record<string, CoefficientSummary>> {
  if (design.columns.length === 0) return {};
  const size = Math.min(COEFFICIENT_DRAWS, AVERAGING_OPERATIONS / 2 / session.model.operations);
  const ensemble = sigmaEnsemble(posterior, size) ?? drawEnsemble(posterior, size, random);
  const { answers, counts } = await askEnsemble(session, "coefficients", ensemble, posterior.mode, "Coefficients");
  const raw = answers.map((answer) => rawCoefficients(design, answer));
  const weights = counts.map((count) => count / sum(counts));
  return Object.fromEntries(
    design.columns.map(({ name }, k) => {
      const mixture = { weights, means: raw.map((draw) => draw[k].mean), sds: raw.map((draw) => draw[k].sd) };
      const { mean, variance } = mixtureMoments(mixture);
      const [lower, upper] = [LOWER, UPPER].map((p) => mixtureQuantile(mixture, p));
      return [name, { mean, sd: Math.sqrt(variance), lower, upper }];
    }),
  );
}

export async function leaveOneOut(
  { problem, registry, options }: FitContext,
  session: ModelSession,
  posterior: Fit["posterior"],
  random: Random,
): Promise<{ summary: LooSummary; pointwise: Pointwise }> {
  const form = options.loo || "corrected";
  const { values } = problem.data;
  const { operations } = session.model;
  const affordable = AVERAGING_OPERATIONS / (3 * operations);
  const size = Math.min(looDraws(values.length, operations), affordable, Math.sqrt(MOST_CRPS_TERMS / values.length));
  const few = sigmaEnsemble(posterior, size);
  const ensemble = few ?? drawEnsemble(posterior, size, random);
  const { answers, counts } = await askEnsemble(session, "leaveOneOut", ensemble, posterior.mode, "Leave-one-out");
  const draws = sum(counts);
  const shares = counts.map((count) => count / draws);
  const scorer = createScorer(registry, problem.transform);
  const pause = createPause(options.signal);
  const weigh = few ? createReweighing() : reweight;
  const paretoK: number[] = [];

  const skipped = problem.lone;
  for (const i of scoredIndices({ skipped }, values.length)) {
    if (i % 64 === 0) await pause();
    const means = answers.map((answer) => answer.means[i] + problem.design.offset);
    const sds = answers.map((answer) => Math.sqrt(answer.variances[i]));
    const observed = problem.observations.values[i];
    if (form === "paper") {
      scorer.add(paperPrediction(shares, means, sds), observed);
      continue;
    }
    // π(θ | y_−i) ∝ π(θ | y) / p(y_i | y_−i, θ), after Vehtari, Gelman and Gabry (2017).
    const logRatios = answers.map((answer, s) => ((values[i] - answer.means[i]) / sds[s]) ** 2 / 2 + Math.log(sds[s]));
    const smoothed = weigh(logRatios, counts);
    if (draws >= (few ? 2 : LEAST_DRAWS_TO_SMOOTH)) paretoK.push(smoothed.paretoK);
    scorer.add({ weights: smoothed.weights, means, sds }, observed);
  }
  const { scores, pointwise } = scorer.result();
  return {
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
