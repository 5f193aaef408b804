import type { Posterior, Random } from "@anisofield/core";
import { dot, eigenpairs, type Vector } from "./algebra";
import type { ModeWithCurvature } from "./curvature";
import { gaussian } from "./elliptical";
import type { Evaluator } from "./evaluator";
import { weigh } from "./pareto";
import { fitPolynomial, termCount, type PolynomialFit } from "./polynomial";
import { SAMPLING } from "./sampling";
import { findWarp, warpCost, type Warp } from "./warp";

/**
 * The widest SDs that are tried, on a scale where one is a sizeable step. One direction may be wide, as that of range and
 * variance together is.
 */
const WIDEST_SDS = [0.5, 0.25];
/** Where the second SD is below this, a vanishing variance lies at least 19 below the mode in log density. */
const TIGHT_SD = 0.08;
/**
 * Draws are wider than the Gaussian, so that the correction is measured where the intervals end. The widest axis gets the
 * most, since the posterior follows a curved ridge further than the straight axis shows.
 */
const WIDTHS = { widest: 1.7, others: 1.2 };
/**
 * Each degree is tried with so many evaluations for each of its terms. With an error in the log density below these, the
 * ends of the Norwegian rainfall's intervals are nearer to the truth than 1,000 exact draws bring them. A quadratic is tried
 * for a tight posterior alone.
 */
const STAGES = [
  { degree: 2, perTerm: 2, goodError: 0.12 },
  { degree: 3, perTerm: 2, goodError: 0.06 },
  { degree: 4, perTerm: 3, goodError: 0.08 },
];
/** A further degree divides the error by five or ten, so a larger one is not worth the evaluations. */
const HOPELESS_ERROR = 1;
/** Beyond these, sampling is as cheap as fitting the polynomial. */
const MOST_TERMS = 350;
const LEAST_BATCH = 20;
const DRAWS = 6000;
/** Less even weights than this mean a correction that is large where it was not measured. */
const LEAST_ESS = DRAWS / 4;

const principalSds = ({ covariance }: ModeWithCurvature): number[] =>
  eigenpairs(covariance)
    .map(({ value }) => Math.sqrt(value))
    .reverse();

/** Whether the posterior is too narrow to hide mass on a far ridge. */
export const isTight = (mode: ModeWithCurvature): boolean => (principalSds(mode).at(1) ?? Infinity) < TIGHT_SD;

/**
 * With much data the posterior is a Gaussian, skewed along its axes, times a smooth factor near one. A first batch of
 * importance weights then determines that factor, as a polynomial in the logarithm, and further draws need no evaluation.
 * The polynomial is accepted only if it predicts the weights that were left out of its fit.
 */
export async function correctGaussian(
  evaluator: Evaluator,
  mode: ModeWithCurvature,
  random: Random,
  cap: number,
  tight: boolean = isTight(mode),
): Promise<{ posterior?: Posterior; evaluations: number }> {
  const size = mode.point.length;
  const sds = principalSds(mode);
  const stages = STAGES.map(({ degree, perTerm, goodError }) => ({
    degree,
    goodError,
    count: Math.ceil(Math.max(perTerm * termCount(size, degree), LEAST_BATCH * (degree - 1))),
  })).filter(
    ({ degree, count }) => (degree > 2 || tight) && termCount(size, degree) <= MOST_TERMS && 1.5 * count <= cap,
  );
  const narrow = WIDEST_SDS.every((widest, k) => !(sds[k] > widest));
  if (!mode.converged || mode.flat.length > 0 || !narrow || stages.length === 0) return { evaluations: 0 };

  evaluator.expect(SAMPLING, warpCost(size) + stages[0].count);
  const warp = await findWarp(evaluator, mode);
  const draw = (count: number): number[][] =>
    Array.from({ length: count }, () => sds.map((_, k) => widthOf(k, size) * random.normal()));
  const batch: number[][] = [];
  const corrections: number[] = [];
  const spent = (): number => warpCost(size) + batch.length;
  if (!warp) return { evaluations: spent() };

  for (const { degree, count, goodError } of stages) {
    const fresh = draw(count - batch.length);
    evaluator.expect(SAMPLING, fresh.length);
    const values = await evaluator.values(fresh.map(warp.place));
    batch.push(...fresh);
    corrections.push(...values.map((value, i) => value - mode.value + dot(fresh[i], fresh[i]) / 2));
    // A wall, or a point above the mode, is for the general sampler.
    if (!values.every((value) => value > -Infinity && value < mode.value + 0.01)) break;

    const { weights } = weigh(
      batch.map((z, i) => logRatio(warp, z, corrections[i])),
      { smooth: false },
    );
    // The root of the weights gives the tails a say, but not one far draw.
    const fit = fitPolynomial(batch, corrections, Array.from(weights, Math.cbrt), degree);
    const error = Math.sqrt(fit?.errors.reduce((sum, each, i) => sum + weights[i] * each * each, 0) ?? Infinity);
    if (fit && error < goodError) {
      const reach = Math.max(...batch.map((z) => Math.hypot(...z)));
      const posterior = reweigh(
        mode,
        warp,
        fit,
        reach,
        draw(DRAWS).filter((z) => evaluator.contains(warp.place(z))),
      );
      if (posterior) return { posterior, evaluations: spent() };
    }
    if (degree > 2 && !(error < HOPELESS_ERROR)) break;
  }
  return { evaluations: spent() };
}

/** Of the density, relative to its mode, over that of the draws. */
const logRatio = (warp: Warp, z: Vector, correction: number): number =>
  z.reduce(
    (sum, x, k) => {
      const width = widthOf(k, z.length);
      return sum + Math.log(Math.sqrt(2 * Math.PI) * width) - ((x * x) / 2) * (1 - width ** -2);
    },
    correction + warp.logJacobian(z),
  );

const widthOf = (axis: number, size: number): number => (axis === size - 1 ? WIDTHS.widest : WIDTHS.others);

function reweigh(
  mode: ModeWithCurvature,
  warp: Warp,
  fit: PolynomialFit,
  reach: number,
  draws: readonly Vector[],
): Posterior | undefined {
  // A polynomial must not be trusted beyond its points, nor lift a draw above the mode.
  const corrections = draws.map((z) => {
    const radius = Math.hypot(...z);
    return Math.min(fit.at(z.map((x) => x * Math.min(1, reach / radius))), (radius * radius) / 2);
  });
  const { weights, ess, paretoK, logTotal } = weigh(
    draws.map((z, i) => logRatio(warp, z, corrections[i])),
    { smooth: true },
  );
  if (ess < LEAST_ESS) return undefined;
  const logMass = logTotal - Math.log(DRAWS);
  const points = draws.map(warp.place);
  const approximation = gaussian(mode.point, mode.covariance);
  const divergence = draws.reduce(
    (sum, z, i) => sum + weights[i] * (corrections[i] - dot(z, z) / 2 - logMass - approximation.logDensity(points[i])),
    0,
  );
  return {
    mode: mode.point,
    modeCovariance: mode.covariance,
    draws: points,
    weights: Array.from(weights),
    logEvidence: mode.value + logMass,
    diagnostics: { converged: true, flat: [], paretoK, ess, divergence: Math.max(divergence, 0), stopped: "target" },
  };
}
