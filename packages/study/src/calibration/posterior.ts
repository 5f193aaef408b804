import { kappaFromRange } from "@anisofield/anisotropy";
import type { Posterior, Target } from "@anisofield/core";
import { findMode, weightedQuantiles } from "@anisofield/inference";
import type { Model } from "@anisofield/model";
import type { JointPrior } from "@anisofield/pipeline";
import { normalCdf, normalQuantile } from "@anisofield/scoring";
import { finiteOrNull, PARAMETERS } from "../numbers";
import type { CalibrationResult } from "./records";

const ENDS = [0.025, 0.975];
const CLIMBS = 3;

/** The posterior, started at its mode. The search knows the data and not the truth. */
export async function targetOf(model: Model, prior: JointPrior, values: Float64Array, domain: number): Promise<Target> {
  const { support, sample, improper } = prior;
  const logDensity = async (points: readonly (readonly number[])[]): Promise<number[]> =>
    points.map((point) => {
      const logPrior = prior.logDensity(point);
      return logPrior > -Infinity ? logPrior + model.logLikelihood(point) : -Infinity;
    });
  const from = (start: readonly number[]): Target => ({
    ...{ names: PARAMETERS, start, logDensity, support, improper },
    prior: sample && { logDensity: (point) => prior.logDensity(point), sample },
  });

  const logSd = (share: number): number => Math.log(Math.hypot(...values) * Math.sqrt(share / values.length));
  const inside = (value: number, k: number): number => {
    const margin = Math.min((support.upper[k] - support.lower[k]) / 20, 0.5);
    return Math.min(Math.max(value, support.lower[k] + margin), support.upper[k] - margin);
  };
  const guesses = [0.05, 0.2, 0.7, 3, 15].flatMap((range) =>
    [0.001, 0.05, 0.7].map((noise) =>
      [Math.log(kappaFromRange(range * domain)), 0, 0, logSd(1 - noise), logSd(noise)].map(inside),
    ),
  );
  const ranked = (await logDensity(guesses))
    .map((value, i) => ({ value, point: guesses[i] }))
    .filter(({ value }) => value > -Infinity)
    .sort((a, b) => b.value - a.value);
  if (ranked.length === 0) throw new Error("The posterior is zero wherever the fit could start.");

  let best: { value: number; point: readonly number[] } = ranked[0];
  for (const { point } of ranked.slice(0, CLIMBS)) {
    const mode = await findMode(from(point));
    if (mode.value > best.value) best = mode;
  }
  return from(best.point);
}

/** d = f(|v|) κ, the distance to the base model. */
const complexityOf = (theta: readonly number[]): number =>
  Math.exp(theta[0]) * Math.sqrt(Math.PI * (Math.cosh(2 * Math.hypot(theta[1], theta[2])) + 1 / 3));

export function judge(
  posterior: Posterior,
  truth: readonly number[],
): Omit<CalibrationResult, "evaluations" | "interpolationError"> {
  const { mode, modeCovariance, draws, weights, diagnostics } = posterior;
  const marginals = truth.map((value, k) => {
    if (posterior.gaussian) {
      const sd = Math.sqrt(modeCovariance[k][k]);
      return [...ENDS.map((p) => mode[k] + sd * normalQuantile(p)), normalCdf((value - mode[k]) / sd)];
    }
    const column = draws.map((draw) => draw[k]);
    const below = column.reduce((sum, drawn, s) => (drawn <= value ? sum + weights[s] : sum), 0);
    return [...weightedQuantiles(column, weights, ENDS), Math.min(below, 1)];
  });
  if (![...mode, ...marginals.flat()].every(Number.isFinite)) throw new Error("The posterior is not finite.");
  const [lower, upper, rank] = [0, 1, 2].map((part) => marginals.map((marginal) => marginal[part]));
  return {
    ...{ map: mode, lower, upper, rank },
    complexity: finiteOrNull(draws.reduce((sum, draw, s) => sum + weights[s] * complexityOf(draw), 0)),
    paretoK: finiteOrNull(diagnostics.paretoK),
    ess: finiteOrNull(diagnostics.ess),
    divergence: finiteOrNull(diagnostics.divergence),
    converged: diagnostics.converged,
  };
}
