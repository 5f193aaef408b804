import type { GaussianMixture } from "@anisofield/core";
import { NODES_PER_SD, NORMAL_TABLE, TABLE_REACH } from "./normal-table";

/** CRPS = E|X − y| − E|X − X′|/2. The difference of two components is Gaussian, so each term has a closed form. */
export function mixtureCrps({ weights, means, sds }: GaussianMixture, observed: number): number {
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
function meanAbsolute(mean: number, sd: number): number {
  const distance = Math.abs(mean);
  const u = -distance / sd;
  if (!(u > -TABLE_REACH)) return distance + 0 * sd;
  const k = (u * NODES_PER_SD + (TABLE_REACH * NODES_PER_SD + 0.5)) | 0;
  const node = k * (1 / NODES_PER_SD) - TABLE_REACH;
  const d = u - node;
  const linear = node * d;
  const series = 1 + d * d * (0.5 - linear * (1 / 6) + (linear * linear - d * d) * (1 / 24));
  return distance + 2 * sd * (NORMAL_TABLE[2 * k + 1] * series + u * NORMAL_TABLE[2 * k]);
}
