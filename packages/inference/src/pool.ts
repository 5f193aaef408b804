import type { Random } from "@anisofield/core";
import type { Rows, Vector } from "./algebra";
import type { Defence } from "./defences";
import type { Evaluator } from "./evaluator";
import { mixtureDensity, sampleMixture, type Mixture } from "./mixture";
import { drawWithin } from "./sampling";

/**
 * A proposal is too dense at the very draws that it was fitted to, which would thin the tails and lower the evidence.
 * So the draws are dealt into folds, and each fold has proposals of its own, fitted to the other folds.
 */
export const FOLDS = 3;

/**
 * The draws of all rounds, each weighted against the sum of all its fold's proposals, whichever it came from: Cornuet,
 * Marin, Mira and Robert (2012), "Adaptive multiple importance sampling".
 */
export interface Pool {
  readonly points: Rows;
  readonly values: Vector;
  readonly folds: Vector;
  /** Makes `count` evaluations in all, given one proposal for each fold. */
  add(proposals: readonly Mixture[], count: number): Promise<void>;
  /** Their exponentials sum to the evidence. */
  logRatios(): Float64Array;
}

interface Fold {
  readonly rounds: { readonly proposal: Mixture; readonly attempts: number }[];
  /** For each defence. */
  readonly attempts: number[];
  size: number;
}

export function createPool(evaluator: Evaluator, defences: readonly Defence[], random: Random): Pool {
  const history = Array.from({ length: FOLDS }, (): Fold => ({ rounds: [], attempts: defences.map(() => 0), size: 0 }));
  const points: number[][] = [];
  const values: number[] = [];
  const folds: number[] = [];
  /** At each point: Σ nₖqₖ over its fold's rounds, and each defence's density. */
  const proposed: number[] = [];
  const defended = defences.map((): number[] => []);

  function draw(fold: Fold, proposal: Mixture, count: number): number[][] {
    const defensive = defences.flatMap((defence, k) => {
      const { points, attempts } = drawWithin(evaluator, Math.round(defence.share * count), () =>
        defence.sample(random),
      );
      fold.attempts[k] += attempts;
      return points;
    });
    const fitted = drawWithin(evaluator, count - defensive.length, () => sampleMixture(proposal, random));
    fold.rounds.push({ proposal, attempts: fitted.attempts });
    fold.size += count;
    return [...fitted.points, ...defensive];
  }

  async function add(proposals: readonly Mixture[], count: number): Promise<void> {
    const fresh = history.flatMap((fold, f) =>
      draw(fold, proposals[f], Math.floor((count + f) / FOLDS)).map((point) => ({ point, fold: f })),
    );
    const freshValues = await evaluator.values(fresh.map(({ point }) => point));

    const latest = history.map(({ rounds }) => rounds[rounds.length - 1].attempts);
    for (let i = 0; i < points.length; i++)
      proposed[i] += latest[folds[i]] * mixtureDensity(proposals[folds[i]], points[i]);
    fresh.forEach(({ point, fold }, i) => {
      if (freshValues[i] === -Infinity) return;
      points.push(point);
      values.push(freshValues[i]);
      folds.push(fold);
      proposed.push(
        history[fold].rounds.reduce((sum, round) => sum + round.attempts * mixtureDensity(round.proposal, point), 0),
      );
      defences.forEach((defence, k) => defended[k].push(defence.density(point)));
    });
  }

  function logRatios(): Float64Array {
    const total = history.reduce((sum, { size }) => sum + size, 0);
    const ratios = new Float64Array(values.length);
    for (let i = 0; i < ratios.length; i++) {
      const { attempts, size } = history[folds[i]];
      let density = proposed[i];
      for (let k = 0; k < attempts.length; k++) density += attempts[k] * defended[k][i];
      ratios[i] = values[i] - Math.log((density * total) / size);
    }
    return ratios;
  }

  return { points, values, folds, add, logRatios };
}
