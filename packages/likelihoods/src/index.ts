import type { LikelihoodPlugin } from "@anisofield/core";
import { binomialLikelihood } from "./binomial";
import { gammaLikelihood } from "./gamma";
import { negativeBinomialLikelihood } from "./negative-binomial";
import { poissonLikelihood } from "./poisson";
import { tweedieLikelihood } from "./tweedie";

export { binomialLikelihood, gammaLikelihood, negativeBinomialLikelihood, poissonLikelihood, tweedieLikelihood };

/** From the narrowest kind of value to the widest, which is the order in which a refusal suggests them. */
export const likelihoods: readonly LikelihoodPlugin[] = [
  binomialLikelihood,
  poissonLikelihood,
  negativeBinomialLikelihood,
  gammaLikelihood,
  tweedieLikelihood,
];
