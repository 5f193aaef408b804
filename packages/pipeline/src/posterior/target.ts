import type { Target, ValueAndGradient } from "@anisofield/core";
import { clamp } from "../numbers";
import type { JointPrior } from "./joint-prior";

const PRIOR_STEP = 1e-5;
/** Long enough to round off the tip that the PC prior has at isotropy. */
const PRIOR_CURVATURE_STEP = 0.1;

type Points = readonly (readonly number[])[];

/** A log likelihood over the free parameters, in batches. Null where it cannot be evaluated. */
export interface BatchLikelihood {
  values(points: Points): Promise<readonly (number | null)[]>;
  gradients?(points: Points): Promise<readonly (ValueAndGradient | null)[]>;
  readonly informationSuffices?: boolean;
}

/** A posterior density that has no start yet. */
export type Density = Omit<Target, "start"> & Required<Pick<Target, "support">>;

/** Workers evaluate the likelihood and the prior is added here, so a prior may be any closure. */
export function posteriorDensity(names: readonly string[], prior: JointPrior, likelihood: BatchLikelihood): Density {
  const { support, sample, improper } = prior;
  const { values, gradients, informationSuffices } = likelihood;

  async function withPrior<Answer>(ask: (points: Points) => Promise<readonly (Answer | null)[]>, points: Points) {
    const priors = points.map((point) => prior.logDensity(point));
    const answers = await ask(points.filter((_, i) => priors[i] > -Infinity));
    let next = 0;
    return priors.map((logPrior) => ({ logPrior, answer: logPrior > -Infinity ? answers[next++] : null }));
  }

  return {
    ...{ names, support, improper, informationSuffices },
    logDensity: async (points) =>
      (await withPrior(values, points)).map(({ logPrior, answer }) =>
        answer === null ? -Infinity : logPrior + answer,
      ),
    gradient:
      gradients &&
      (async (points) =>
        (await withPrior(gradients, points)).map(({ logPrior, answer }, i) => ({
          value: answer ? logPrior + answer.value : -Infinity,
          gradient: names.map((_, k) => (answer ? answer.gradient[k] + priorSlope(prior, points[i], k) : 0)),
          information: answer?.information?.map((row, k) =>
            row.with(k, Math.max(row[k], vanishingCurvature(answer.gradient[k])) + priorCurvature(prior, points[i], k)),
          ),
        }))),
    prior: sample && { logDensity: (point) => prior.logDensity(point), sample },
  };
}

/** A central difference, or a one-sided one at the edge of the support. */
export function priorSlope(prior: JointPrior, point: readonly number[], k: number): number {
  const [below, at, above] = [-1, 0, 1].map((side) => prior.logDensity(point.with(k, point[k] + side * PRIOR_STEP)));
  const slopes = [(above - below) / 2, above - at, at - below];
  return (slopes.find(Number.isFinite) ?? 0) / PRIOR_STEP;
}

/** As an SD eˣ vanishes so does its information, but the likelihood goes as e²ˣ and still bends twice as much as it slopes. */
export const vanishingCurvature = (slope: number): number => 2 * Math.abs(slope);

/** Along one coordinate. It matters only where the data says little, and there it keeps a step from running away. */
function priorCurvature(prior: JointPrior, point: readonly number[], k: number): number {
  const [below, at, above] = [-1, 0, 1].map((side) =>
    prior.logDensity(point.with(k, point[k] + side * PRIOR_CURVATURE_STEP)),
  );
  const curvature = (2 * at - below - above) / PRIOR_CURVATURE_STEP ** 2;
  return curvature > 0 && curvature < Infinity ? curvature : 0;
}

/** The nearest value that keeps clear of the bounds of coordinate k, where a density may fall to zero. */
export function wellInside({ support: { lower, upper } }: Pick<Density, "support">, value: number, k: number): number {
  const margin = Math.min((upper[k] - lower[k]) / 20, 0.5);
  return clamp(value, lower[k] + margin, upper[k] - margin);
}
