import { clamp, type Vector } from "./algebra";
import type { ModeWithCurvature } from "./curvature";
import type { Evaluator } from "./evaluator";
import { mixtureDensity, sampleMixture } from "./mixture";
import { traceRidges, type Ridges } from "./ridges";
import { SAMPLING } from "./sampling";
import type { Random } from "@anisofield/core";

/** Draws from the prior bound every weight by a multiple of the likelihood, and find regions that the mode hides. */
const PRIOR_SHARE = 0.1;
/** Under a smaller cap, the draws are too few to measure a ridge. */
const LEAST_CAP_FOR_RIDGES = 1000;

/** A fixed proposal that takes a share of the draws, against what a fitted one may miss. */
export interface Defence {
  readonly share: number;
  sample(random: Random): number[];
  density(point: Vector): number;
}

/** The prior, where it can be sampled, and the posterior's ridges, where it has any. Spends at most a third of the cap. */
export async function findDefences(
  evaluator: Evaluator,
  mode: ModeWithCurvature,
  cap: number,
): Promise<{ defences: Defence[]; ridges?: Ridges; evaluations: number }> {
  const { prior } = evaluator.target;
  const defences: Defence[] = [];
  if (prior)
    defences.push({
      share: PRIOR_SHARE,
      sample: (random) => prior.sample(random),
      density: (point) => Math.exp(prior.logDensity(point)),
    });
  if (cap < LEAST_CAP_FOR_RIDGES) return { defences, evaluations: 0 };

  evaluator.expect(SAMPLING, Math.min(cap, 2000));
  const ridges = await traceRidges(evaluator, mode, cap / 3);
  const { mixture, mass, evaluations } = ridges;
  if (mixture.length > 0)
    defences.push({
      share: clamp(Math.sqrt(mass) / 2, 0.03, 0.15),
      sample: (random) => sampleMixture(mixture, random),
      density: (point) => mixtureDensity(mixture, point),
    });
  return { defences, ridges, evaluations };
}
