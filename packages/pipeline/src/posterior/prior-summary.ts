import { createRandom, type Observations } from "@anisofield/core";
import { prepareFit } from "../context";
import { indices } from "../numbers";
import { DEFAULT_SEED, type FitOptions } from "../spec/options";
import { noiseOf } from "../spec/parts";
import type { TailStatements } from "../spec/priors";
import { nameTheta } from "../spec/quantities";
import { jointPrior } from "./joint-prior";

const DRAWS = 20_000;
const BINS = 36;
const CLIPPED = 0.004;

/** One parameter's prior, estimated from draws. */
export interface PriorMarginal {
  readonly median: number;
  /** The ends of the central 95% interval. */
  readonly lower: number;
  readonly upper: number;
  /** Its prior threshold, and the probability beyond it. Under a bounded prior that need not be `tail`. */
  readonly stated: number;
  readonly beyond: number;
  /** A histogram with bins of equal width in the logarithm: the probability between each edge and the next. */
  readonly edges: readonly number[];
  readonly shares: readonly number[];
}

export interface PriorSummary {
  readonly statements: TailStatements;
  /** Of the first field's range, ratio and sigma, and of the noise. Empty where the prior cannot be sampled. */
  readonly marginals: Readonly<Partial<Record<"range" | "ratio" | "sigma" | "noise", PriorMarginal>>>;
  /** The priors that no threshold sets, such as that of a likelihood's shape, in words. */
  readonly others: readonly string[];
}

/** The prior thresholds that a fit would use, and what they imply before any parameter is held. Refuses as `fit` does. */
export function summarizePrior(observations: Observations, options: FitOptions): PriorSummary {
  const {
    statements,
    blocks,
    fields: [{ shape, sd }],
    parts,
  } = prepareFit(observations, options);
  const names = blocks.flatMap((block) => block.names);
  const { sample } = jointPrior(blocks, names, {});
  const others = blocks.flatMap((block) => block.state().text ?? []);
  if (!sample) return { statements, marginals: {}, others };

  const random = createRandom(options.seed ?? DEFAULT_SEED).fork("prior");
  const thetas = indices(DRAWS).map(() => nameTheta(names, sample(random)));
  const [{ rangeBelow, ratioAbove, sigmaAbove }] = statements.fields;
  const wanted = [
    ["range", shape?.range, rangeBelow, -1],
    ["ratio", options.isotropic ? undefined : shape?.direction?.ratio, ratioAbove, 1],
    ["sigma", sd, sigmaAbove, 1],
    ["noise", noiseOf(parts), statements.noiseAbove, 1],
  ] as const;
  const marginals = wanted.flatMap(([role, quantity, stated, side]) =>
    quantity
      ? [[role, summarizeDraws(Float64Array.from(thetas, (theta) => quantity.of(theta)).sort(), stated, side)]]
      : [],
  );
  return { statements, marginals: Object.fromEntries(marginals), others };
}

function summarizeDraws(sorted: Float64Array, stated: number, side: number): PriorMarginal {
  const at = (share: number): number => sorted[Math.round(share * (sorted.length - 1))];
  const [low, high] = [Math.min(at(CLIPPED), stated), Math.max(at(1 - CLIPPED), stated)].map(Math.log);
  const shares = new Array<number>(BINS).fill(0);
  for (const value of sorted) {
    const bin = Math.floor((BINS * (Math.log(value) - low)) / (high - low));
    if (bin >= 0 && bin < BINS) shares[bin] += 1 / sorted.length;
  }
  return {
    ...{ median: at(0.5), lower: at(0.025), upper: at(0.975), stated, shares },
    beyond: sorted.filter((value) => side * (value - stated) > 0).length / sorted.length,
    edges: indices(BINS + 1).map((k) => Math.exp(low + (k * (high - low)) / BINS)),
  };
}
