import type { GaussianMixture, Likelihood } from "@anisofield/core";
import { clamp, indices, sum } from "../numbers";
import type { Draws } from "./types";

/** Draws whose measurements' variances are this near in the logarithm count as one. */
const LIKELIHOOD_BIN = 0.25;
const MOST_BINS_A_SIDE = 6;
/** In the log of the mean. Small counts are nearly Poisson, and hide how the draws differ. */
const ABOVE_TYPICAL = 2;
/** The same for the variance of η, and for its mean in SDs. Pooling keeps both moments, so these may be wider. */
const ETA_BINS = { logVariance: 0.5, mean: 1, aSide: 4 };

/** Draws in which the likelihood is nearly the same, and its mean parameters in each such group. */
export interface Groups {
  readonly of: readonly number[];
  readonly parameters: readonly (readonly number[])[];
}

export function groupDraws(likelihood: Likelihood, { parameters, weights, level }: Draws): Groups {
  const high = level + (likelihood.link === "log" ? ABOVE_TYPICAL : 0);
  const spreads = parameters.map((each) => Math.log(likelihood.at(each).variance(high)));
  const centre = sum(spreads.map((spread, s) => spread * weights[s]));
  const bins = spreads.map((spread) =>
    clamp(Math.round((spread - centre) / LIKELIHOOD_BIN) || 0, -2 * MOST_BINS_A_SIDE, MOST_BINS_A_SIDE),
  );
  const used = [...new Set(bins)];
  return {
    of: bins.map((bin) => used.indexOf(bin)),
    parameters: used.map((bin) => {
      const members = indices(bins.length).filter((s) => bins[s] === bin);
      const total = sum(members.map((s) => weights[s]));
      return parameters[0].map((_, k) => sum(members.map((s) => weights[s] * parameters[s][k])) / total);
    }),
  };
}

export interface Component {
  readonly group: number;
  readonly weight: number;
  readonly mean: number;
  readonly sd: number;
}

/** Merges the components that are nearly the same, keeping their mean and variance. A hundred draws leave a few. */
export function poolComponents({ weights, means, sds }: GaussianMixture, groups: Groups): Component[] {
  let [centre, variance] = [0, 0];
  for (let s = 0; s < weights.length; s++) {
    centre += weights[s] * means[s];
    variance += weights[s] * sds[s] * sds[s];
  }
  const { aSide } = ETA_BINS;
  const unit = ETA_BINS.mean * Math.sqrt(variance);
  const pools: { key: number; group: number; weight: number; first: number; second: number }[] = [];
  for (let s = 0; s < weights.length; s++) {
    const weight = weights[s];
    if (!(weight > 0)) continue;
    const gap = means[s] - centre;
    const own = sds[s] * sds[s];
    const across = clamp(Math.round(gap / unit), -aSide, aSide);
    const up = clamp(Math.round(Math.log(own / variance) / ETA_BINS.logVariance), -aSide, aSide);
    const key = (groups.of[s] * (2 * aSide + 1) + across) * (2 * aSide + 1) + up;
    let p = 0;
    while (p < pools.length && pools[p].key !== key) p++;
    const pool = (pools[p] ??= { key, group: groups.of[s], weight: 0, first: 0, second: 0 });
    pool.weight += weight;
    pool.first += weight * gap;
    pool.second += weight * (own + gap * gap);
  }
  return pools.map(({ group, weight, first, second }) => ({
    group,
    weight,
    mean: centre + first / weight,
    sd: Math.sqrt(Math.max(second / weight - (first / weight) ** 2, 0)),
  }));
}
