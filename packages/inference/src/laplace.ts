import { API_VERSION, type EnginePlugin } from "@anisofield/core";
import { findModeWithCurvature } from "./curvature";
import { gaussian } from "./elliptical";
import { createEvaluator } from "./evaluator";
import { drawCount, drawWithin, finiteOrNull } from "./sampling";

const DEFAULT_DRAWS = 4000;

export const laplaceEngine: EnginePlugin = {
  kind: "engine",
  name: "laplace",
  apiVersion: API_VERSION,
  description: "A Gaussian at the mode: the fastest, and too narrow on little data",
  async run(target, settings) {
    const count = drawCount(settings, DEFAULT_DRAWS);
    const evaluator = createEvaluator(target, settings);
    const { point, value, covariance, converged, flat } = await findModeWithCurvature(evaluator);
    const approximation = gaussian(point, covariance);
    const random = settings.random.fork("laplace");
    const { points, attempts } = drawWithin(evaluator, count, () => approximation.sample(random));
    const draws = points.length > 0 ? points : [point];
    const logEvidence = value - approximation.logDensity(point) + Math.log(points.length / attempts);
    return {
      mode: point,
      modeCovariance: covariance,
      gaussian: true,
      draws,
      weights: draws.map(() => 1 / draws.length),
      // A flat direction's variance is a stand-in, and the evidence would be proportional to its root.
      logEvidence: target.improper || flat.length > 0 ? null : finiteOrNull(logEvidence),
      diagnostics: { converged, flat },
    };
  },
};
