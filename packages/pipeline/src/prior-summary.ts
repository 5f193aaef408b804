import { ratio } from "@anisofield/anisotropy";
import { createRandom, type Observations } from "@anisofield/core";
import { prepareFit } from "./fit";
import { indices } from "./numbers";
import { DEFAULT_SEED, type FitOptions } from "./spec/options";
import { fieldParameters, nameTheta } from "./posterior/parameters";
import { jointPrior, type TailStatements } from "./posterior/priors";

const DRAWS = 20_000;
const BINS = 36;
const CLIPPED = 0.004;

/** One parameter's prior, estimated from draws. */
export interface PriorMarginal {
  readonly median: number;
  /** The ends of the central 95% interval. */
  readonly lower: number;
  readonly upper: number;
  /** The value in its tail statement, and the probability beyond it. Under a bounded prior that need not be `tail`. */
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
}

/** The tail statements that a fit would use, and what they imply before any parameter is held. Refuses as `fit` does. */
export function summarizePrior(observations: Observations, options: FitOptions): PriorSummary {
  const { context, statements } = prepareFit(observations, options);
  const names = context.blocks.flatMap((block) => block.names);
  const { sample } = jointPrior(context.blocks, names, {});
  if (!sample) return { statements, marginals: {} };

  const random = createRandom(options.seed ?? DEFAULT_SEED).fork("prior");
  const thetas = indices(DRAWS).map(() => nameTheta(names, sample(random)));
  const fields = thetas.map((theta) => fieldParameters(theta, ""));
  const [{ rangeBelow, ratioAbove, sigmaAbove }] = statements.fields;
  const marginal = <Draw>(draws: Draw[], read: (draw: Draw) => number, stated: number, side = 1): PriorMarginal =>
    summarizeDraws(Float64Array.from(draws, read).sort(), stated, side);
  const marginals = {
    range: marginal(fields, ({ range }) => range, rangeBelow, -1),
    ...(!options.isotropic && { ratio: marginal(fields, ({ v }) => ratio(v), ratioAbove) }),
    sigma: marginal(fields, ({ sigma }) => sigma, sigmaAbove),
    noise: marginal(thetas, ({ logNoise }) => Math.exp(logNoise), statements.noiseAbove),
  };
  return { statements, marginals };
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
