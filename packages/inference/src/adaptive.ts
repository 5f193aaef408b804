import { API_VERSION, type EnginePlugin, type EngineSettings, type Posterior, type Target } from "@anisofield/core";
import { clamp, type Rows } from "./algebra";
import { correctGaussian, isTight } from "./correction";
import { findModeWithCurvature, higherModeIfSeen } from "./curvature";
import { findDefences } from "./defences";
import { gaussian, Student } from "./elliptical";
import { createEvaluator } from "./evaluator";
import { refitMixture, type Mixture } from "./mixture";
import { weigh } from "./pareto";
import { createPool, FOLDS } from "./pool";
import { drawCount, finiteOrNull, refuseImproper, SAMPLING, weightedDraws } from "./sampling";

const DEFAULT_CAP = 40_000;
const WANTED_ESS = 1000;
const LARGEST_PARETO_K = 0.7;
const FIRST_ROUND = 400;
const SMALLEST_ROUND = 100;
/** The correction reaches far along the widest axis alone. A ridge elsewhere must be too light to move an interval. */
const MOST_RIDGE_MASS = { all: 0.03, aside: 0.004 };

export const adaptiveEngine: EnginePlugin = {
  kind: "engine",
  name: "adaptive",
  apiVersion: API_VERSION,
  description: "Importance sampling from Student-t mixtures, refitted until the weights are reliable",
  run,
};

async function run(target: Target, settings: EngineSettings): Promise<Posterior> {
  refuseImproper(target, "adaptive");
  const allowed = drawCount(settings, settings.budget ?? DEFAULT_CAP);
  const evaluator = createEvaluator(target, settings);
  const firstMode = await findModeWithCurvature(evaluator);
  // Tracing ridges costs more than the correction does, so it comes first only where one could hide. A model so dear
  // that its budget cannot reach the wanted sample has much data, and gains more from the correction.
  const tight = isTight(firstMode) || (settings.draws === undefined && allowed < WANTED_ESS);
  const correct = (cap: number) =>
    correctGaussian(evaluator, firstMode, settings.random.fork("correction"), cap, tight);
  const early = tight ? await correct(allowed) : { evaluations: 0 };
  if (early.posterior) return early.posterior;
  const { defences, ridges, evaluations } = await findDefences(evaluator, firstMode, allowed - early.evaluations);
  const plain = ridges && ridges.mass < MOST_RIDGE_MASS.all && ridges.massAside < MOST_RIDGE_MASS.aside;
  const late = !tight && plain ? await correct(allowed - evaluations) : { evaluations: 0 };
  if (late.posterior) return late.posterior;
  const cap = allowed - early.evaluations - evaluations - late.evaluations;
  const pool = createPool(evaluator, defences, settings.random.fork("adaptive"));
  const leastEss = 5 * (target.start.length + 1);

  const first: Mixture = [{ share: 1, student: new Student(firstMode.point, firstMode.covariance) }];
  let proposals = Array.from({ length: FOLDS }, () => first);
  let round = Math.min(cap, clamp(Math.ceil(cap / 3), SMALLEST_ROUND, FIRST_ROUND));
  let remaining = 2 * WANTED_ESS;
  let [spent, earlierEss] = [0, 0];
  for (;;) {
    if (cap - spent < round + SMALLEST_ROUND / 2) round = cap - spent;
    evaluator.expect(SAMPLING, clamp(remaining, round, cap - spent));
    await pool.add(proposals, round);
    spent += round;
    const logRatios = pool.logRatios();
    const { weights, paretoK, ess, logTotal } = weigh(logRatios, { smooth: true });
    const reached = ess >= WANTED_ESS && paretoK < LARGEST_PARETO_K;

    if (reached || spent >= cap) {
      const mode = await higherModeIfSeen(evaluator, firstMode, pool.points, pool.values);
      const approximation = gaussian(mode.point, mode.covariance);
      const divergence = weights.reduce((sum, weight, i) => {
        const logRatio = pool.values[i] - logTotal - approximation.logDensity(pool.points[i]);
        return weight > 0 && Number.isFinite(logRatio) ? sum + weight * logRatio : sum;
      }, 0);
      return {
        mode: mode.point,
        modeCovariance: mode.covariance,
        ...weightedDraws(mode, pool.points, weights, pool.values),
        logEvidence: finiteOrNull(logTotal),
        diagnostics: {
          converged: mode.converged,
          flat: mode.flat,
          paretoK,
          ess,
          divergence: Math.max(0, divergence),
          stopped: reached ? "target" : "cap",
        },
      };
    }

    proposals = proposals.map((proposal, fold) => {
      const others = logRatios.map((logRatio, i) => (pool.folds[i] === fold ? -Infinity : logRatio));
      return refit(proposal, pool.points, others, leastEss);
    });
    // The next round is sized to finish, at the yield of the last, but stays small enough to learn from.
    const yieldPerDraw = clamp(Math.max((ess - earlierEss) / round, ess / spent), 0.1, 1);
    remaining = ess < WANTED_ESS ? (1.03 * (WANTED_ESS - ess)) / yieldPerDraw : spent / 4;
    const largest = Math.max(Math.min(spent, FIRST_ROUND), spent * (ess < leastEss ? 0.25 : 0.75));
    round = Math.ceil(Math.min(Math.max(remaining, SMALLEST_ROUND, spent / 20), largest));
    earlierEss = ess;
  }
}

/** Degenerate weights are tempered, so that the fit moves toward the target and does not collapse on a few draws. */
function refit(proposal: Mixture, points: Rows, logRatios: Float64Array, leastEss: number): Mixture {
  let fitted = weigh(logRatios, { smooth: false });
  for (let power = 0.8; fitted.ess < leastEss && power > 1e-6; power *= 0.7) {
    const tempered = logRatios.map((logRatio) => power * logRatio);
    fitted = weigh(tempered, { smooth: false });
  }
  return fitted.ess > 0 ? refitMixture(proposal, points, fitted.weights, fitted.ess) : proposal;
}
