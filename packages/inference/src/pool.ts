import type { Random } from "@anisofield/core";
import type { Rows, Vector } from "./algebra";
import type { Evaluator } from "./evaluator";
import { mixtureDensity, sampleMixture, type Mixture } from "./mixture";
import { drawWithin } from "./sampling";

/** Draws from the prior bound every weight by a multiple of the likelihood, and find regions that the mode hides. */
export const PRIOR_SHARE = 0.1;

/**
 * The draws of all rounds, each weighted against the sum of all proposals, whichever it came from: Cornuet, Marin,
 * Mira and Robert (2012), "Adaptive multiple importance sampling".
 */
export interface Pool {
  readonly points: Rows;
  readonly values: Vector;
  add(proposal: Mixture, count: number): Promise<void>;
  /** log p − log Σ nₖqₖ, so that the ratios sum to the evidence. */
  logRatios(): Float64Array;
}

export function createPool(evaluator: Evaluator, random: Random): Pool {
  const { prior } = evaluator.target;
  const points: number[][] = [];
  const values: number[] = [];
  const rounds: { proposal: Mixture; attempts: number }[] = [];
  /** At each point: Σ nₖqₖ over the rounds, and the prior's density. */
  const proposed: number[] = [];
  const priorDensities: number[] = [];
  let priorAttempts = 0;

  async function add(proposal: Mixture, count: number): Promise<void> {
    const priorCount = prior ? Math.floor(PRIOR_SHARE * count) : 0;
    const fromProposal = drawWithin(evaluator, count - priorCount, () => sampleMixture(proposal, random));
    const fromPrior = prior
      ? drawWithin(evaluator, priorCount, () => prior.sample(random))
      : { points: [], attempts: 0 };
    const fresh = [...fromProposal.points, ...fromPrior.points];
    const freshValues = await evaluator.values(fresh);

    priorAttempts += fromPrior.attempts;
    rounds.push({ proposal, attempts: fromProposal.attempts });
    for (let i = 0; i < points.length; i++) proposed[i] += fromProposal.attempts * mixtureDensity(proposal, points[i]);
    fresh.forEach((point, i) => {
      if (freshValues[i] === -Infinity) return;
      points.push(point);
      values.push(freshValues[i]);
      proposed.push(rounds.reduce((sum, round) => sum + round.attempts * mixtureDensity(round.proposal, point), 0));
      priorDensities.push(prior ? Math.exp(prior.logDensity(point)) : 0);
    });
  }

  function logRatios(): Float64Array {
    const ratios = new Float64Array(values.length);
    for (let i = 0; i < ratios.length; i++)
      ratios[i] = values[i] - Math.log(proposed[i] + priorAttempts * priorDensities[i]);
    return ratios;
  }

  return { points, values, add, logRatios };
}
