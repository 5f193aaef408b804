import type { GaussianMixture } from "@anisofield/core";
import { NODES_PER_SD, NORMAL_TABLE, TABLE_REACH } from "./normal-table";
import { validateMixture } from "./validate";

/** CRPS = E|X − y| − E|X − X′|/2. The difference of two components is Gaussian, so each term has a closed form. */
export function mixtureCrps(mixture: GaussianMixture, observed: number): number {
  validateMixture(mixture);
  const { weights, means, sds } = mixture;
  let sum = 0;
  for (let i = 0; i < weights.length; i++) {
    const mean = means[i];
    const sd = sds[i];
    // Half of the pair (i, i), and each other pair once.
    let spread = weights[i] * sd * (1 / Math.sqrt(Math.PI));
    for (let j = 0; j < i; j++) {
      spread += weights[j] * meanAbsolute(mean - means[j], Math.sqrt(sd * sd + sds[j] * sds[j]));
    }
    sum += weights[i] * (meanAbsolute(mean - observed, sd) - spread);
  }
  return sum;
}

/** E|N(mean, sd²)| = |mean| + 2 sd (φ(u) + u Φ(u)) at u = −|mean|/sd. The bracket's second derivative is φ. */
const meanAbsolute = /* @__PURE__ */ createMeanAbsolute();

function createMeanAbsolute(): (mean: number, sd: number) => number {
  // The compiler folds a closure's constants into the loop, which it cannot do with those of a bundled module.
  const [table, reach, nodesPerSd] = [NORMAL_TABLE, TABLE_REACH, NODES_PER_SD];
  return (mean, sd) => {
    const distance = Math.abs(mean);
    const u = -distance / sd;
    if (!(u > -reach)) return Number.isNaN(sd) ? NaN : distance;
    const k = (u * nodesPerSd + (reach * nodesPerSd + 0.5)) | 0;
    const node = k * (1 / nodesPerSd) - reach;
    const d = u - node;
    const linear = node * d;
    const series = 1 + d * d * (0.5 - linear * (1 / 6) + (linear * linear - d * d) * (1 / 24));
    return distance + 2 * sd * (table[2 * k + 1] * series + u * table[2 * k]);
  };
}
