import { describeMatern } from "@anisofield/anisotropy";
import type { Posterior, Target } from "@anisofield/core";
import { weightedQuantiles } from "@anisofield/inference";
import type { Model } from "@anisofield/model";
import { highestMode, posteriorDensity, wellInside, type JointPrior } from "@anisofield/pipeline";
import { normalCdf, normalQuantile } from "@anisofield/scoring";
import { finiteOrNull, PARAMETERS } from "../numbers";
import type { CalibrationResult } from "./records";

const ENDS = [0.025, 0.975];
const CLIMBS = 3;
// Truths that are drawn from a prior spread further than real data does, so these guesses are wider than a fit's.
const RANGES = [0.05, 0.2, 0.7, 3, 15];
const NOISE_SHARES = [0.001, 0.05, 0.7];

/** The posterior, started at its mode. The search knows the data and not the truth. */
export async function targetOf(model: Model, prior: JointPrior, values: Float64Array, domain: number): Promise<Target> {
  const density = posteriorDensity(PARAMETERS, prior, {
    values: async (points) => points.map((point) => model.logLikelihood(point)),
  });
  const sd = (share: number): number => Math.hypot(...values) * Math.sqrt(share / values.length);
  const guesses = RANGES.flatMap((range) =>
    NOISE_SHARES.map((noise) => {
      const field = describeMatern().start?.({ range: range * domain, sd: sd(1 - noise) });
      const guess: Record<string, number> = { ...field, logNoise: Math.log(sd(noise)) };
      return PARAMETERS.map((name, k) => wellInside(density, guess[name] ?? 0, k));
    }),
  );
  const mode = await highestMode(density, guesses, { climbs: CLIMBS, margin: 0 });
  if (!mode) throw new Error("The posterior is zero wherever the fit could start.");
  return { ...density, start: mode.point };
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
