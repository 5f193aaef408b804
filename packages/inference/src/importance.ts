import { API_VERSION, type EnginePlugin, type EngineSettings, type Posterior, type Target } from "@anisofield/core";
import { findModeWithCurvature } from "./curvature";
import { gaussian } from "./elliptical";
import { createEvaluator } from "./evaluator";
import { weigh } from "./pareto";
import { drawCount, drawWithin, finiteOrNull, SAMPLING, weightedDraws } from "./sampling";

const DEFAULT_DRAWS = 4000;

export const importanceEngine: EnginePlugin = {
  kind: "engine",
  name: "importance",
  apiVersion: API_VERSION,
  description: "Importance sampling from the Gaussian at the mode",
  run: (target, settings) => sampleFromGaussian(target, settings, { smooth: false }),
};

export const psisEngine: EnginePlugin = {
  kind: "engine",
  name: "psis",
  apiVersion: API_VERSION,
  description: "Importance sampling from the Gaussian at the mode, with Pareto-smoothed weights",
  run: (target, settings) => sampleFromGaussian(target, settings, { smooth: true }),
};

async function sampleFromGaussian(
  target: Target,
  settings: EngineSettings,
  smoothing: { smooth: boolean },
): Promise<Posterior> {
  const count = drawCount(settings, Math.min(DEFAULT_DRAWS, settings.budget ?? Infinity));
  const evaluator = createEvaluator(target, settings);
  const mode = await findModeWithCurvature(evaluator);
  const proposal = gaussian(mode.point, mode.covariance);
  const random = settings.random.fork("importance");
  const { points, attempts } = drawWithin(evaluator, count, () => proposal.sample(random));
  evaluator.expect(SAMPLING, points.length);
  const values = await evaluator.values(points);
  const logRatios = values.map((value, i) => value - proposal.logDensity(points[i]));
  const { weights, paretoK, ess, logTotal } = weigh(logRatios, smoothing);
  const divergence = weights.reduce(
    (sum, weight) => (weight > 0 ? sum + weight * Math.log(attempts * weight) : sum),
    0,
  );
  return {
    mode: mode.point,
    modeCovariance: mode.covariance,
    ...weightedDraws(mode, points, weights, values),
    logEvidence: target.improper ? null : finiteOrNull(logTotal - Math.log(attempts)),
    diagnostics: { converged: mode.converged, flat: mode.flat, paretoK, ess, divergence: Math.max(0, divergence) },
  };
}
