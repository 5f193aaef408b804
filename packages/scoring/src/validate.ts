import { type GaussianMixture, InputError } from "@anisofield/core";

const WEIGHT_TOLERANCE = 1e-6;

/** Refuses what is no distribution, since that would get a score too, often a good one. NaN passes, and gives NaN. */
export function validateMixture(mixture: GaussianMixture): void {
  const { weights, sds } = mixture;
  let total = 0;
  for (let i = 0; i < weights.length; i++) {
    total += weights[i];
    if (weights[i] < 0 || sds[i] < 0) total = -Infinity;
  }
  validateTotal(mixture, total);
}

/** The same for a hot loop that has summed the weights on its way: to −Infinity if a weight or an SD is negative. */
export function validateTotal({ weights, means, sds }: GaussianMixture, total: number): void {
  if (means.length !== weights.length || sds.length !== weights.length) {
    refuseMixture(`has ${weights.length} weights, ${means.length} means and ${sds.length} SDs`);
  }
  if (total === -Infinity) refuseMixture("has a negative weight or SD");
  if (Math.abs(total - 1) > WEIGHT_TOLERANCE) refuseMixture(`has weights that sum to ${total}`);
}

function refuseMixture(fault: string): never {
  throw new InputError({
    code: "invalid-mixture",
    problem: `The mixture ${fault}.`,
    remedy: "Give each component a weight, a mean and an SD of 0 or more, with weights that sum to one.",
  });
}

export function validateLevel(level: number): void {
  if (level > 0 && level < 1) return;
  throw new InputError({
    code: "invalid-level",
    problem: `The level ${level} is not strictly between 0 and 1.`,
    remedy: "Give it as a probability, such as 0.95.",
  });
}
