import type { GaussianMixture, Likelihood } from "@anisofield/core";
import { mixtureCdf, mixtureQuantile, normalCdf, normalQuantile } from "@anisofield/scoring";
import { TRANSFORMS, type Transform } from "../data/transform";
import { normalRule } from "./quadrature";
import type { Expected, MeanAndVariance } from "./types";

export type Link = NonNullable<Likelihood["link"]>;

/** For an expected value that is a function of η alone. */
export const expectedThrough = ({ accepts, forward, back, moments }: Transform): Expected => ({
  moments,
  quantile: (surface, probability) => back(mixtureQuantile(surface, probability)),
  exceedance: (surface, threshold) =>
    accepts(threshold) ? Math.max(1 - mixtureCdf(surface, forward(threshold)), 0) : 1,
  at: (_, eta) => back(eta),
});

/** The inverse link of η, averaged over the terms that each row has to itself. */
export function expectedOf(link: Link, rowVariances: readonly number[] = []): Expected {
  if (link === "logit") return expectedProbability(rowVariances.map(createLift));
  const plain = expectedThrough(link === "log" ? TRANSFORMS.log : TRANSFORMS.none);
  if (link === "identity" || !rowVariances.some(Boolean)) return plain;
  const lifted = ({ weights, means, sds }: GaussianMixture): GaussianMixture => ({
    ...{ weights, sds },
    means: rowVariances.map((variance, s) => means[s] + variance / 2),
  });
  return {
    moments: (surface) => plain.moments(lifted(surface)),
    quantile: (surface, probability) => plain.quantile(lifted(surface), probability),
    exceedance: (surface, threshold) => plain.exceedance(lifted(surface), threshold),
    at: (draw, eta) => plain.at(draw, eta + rowVariances[draw] / 2),
  };
}

const logistic = (x: number): number => 1 / (1 + Math.exp(-x));

/** From η to the logit of the probability, averaged over a row's own term. Undefined where the two are the same. */
type Lift = ((eta: number) => number) | undefined;

const LIFT = { step: 0.25, reach: 60 };

function createLift(variance: number): Lift {
  if (variance === 0) return undefined;
  const sd = Math.sqrt(variance);
  const { nodes, weights } = normalRule(sd);
  const table: number[] = [];
  // The function is odd, and the smaller of the two probabilities keeps its digits.
  function node(k: number): number {
    if (k < 0) return -node(-k);
    if (table[k] !== undefined) return table[k];
    const tilt = Math.min(sd, (k * LIFT.step) / sd);
    const term = (z: number): number => logistic(sd * (z + tilt) - k * LIFT.step) * Math.exp(-tilt * (z + tilt / 2));
    const small = nodes.reduce((total, z, j) => total + weights[j] * term(z), Number.MIN_VALUE);
    return (table[k] = Math.log1p(-small) - Math.log(small));
  }
  return (eta) => {
    const within = Math.min(Math.abs(eta), LIFT.reach + variance);
    const k = Math.floor(within / LIFT.step);
    const t = within / LIFT.step - k;
    const cubic =
      ((t * (t - 1)) / 6) * ((t + 1) * node(k + 2) - (t - 2) * node(k - 1)) +
      (((t + 1) * (t - 2)) / 2) * ((t - 1) * node(k) - t * node(k + 1));
    return Math.sign(eta) * (cubic + Math.abs(eta) - within);
  };
}

function expectedProbability(lifts: readonly Lift[]): Expected {
  const lifted = (draw: number, eta: number): number => lifts[draw]?.(eta) ?? eta;
  const crossings = new Map<number, number[]>();
  const bent = lifts.some(Boolean);

  function crossing(draw: number, logit: number): number {
    let [low, high] = [-1e4, 1e4];
    while (high - low > 1e-10) {
      const middle = (low + high) / 2;
      if (lifted(draw, middle) < logit) low = middle;
      else high = middle;
    }
    return low;
  }

  function moments({ weights, means, sds }: GaussianMixture): MeanAndVariance {
    // About a probability near the mean, so that a small variance keeps its digits.
    const origin = logistic(lifted(0, means[0]));
    let [first, second] = [0, 0];
    for (let s = 0; s < weights.length; s++) {
      const rule = normalRule(sds[s]);
      const lift = lifts[s];
      for (let k = 0; k < rule.nodes.length; k++) {
        const eta = means[s] + sds[s] * rule.nodes[k];
        const gap = logistic(lift ? lift(eta) : eta) - origin;
        first += weights[s] * rule.weights[k] * gap;
        second += weights[s] * rule.weights[k] * gap * gap;
      }
    }
    return { mean: Math.min(Math.max(origin + first, 0), 1), variance: Math.max(second - first * first, 0) };
  }

  return {
    moments,
    at: (draw, eta) => logistic(lifted(draw, eta)),
    quantile(surface, probability) {
      if (!bent) return logistic(mixtureQuantile(surface, probability));
      // Each draw's lift is nearly straight, and is taken as its chord about that draw's own quantile.
      const z = normalQuantile(probability);
      const [below, above] = [z - 0.5, z + 0.5].map((at) =>
        lifts.map((_, s) => lifted(s, surface.means[s] + at * surface.sds[s])),
      );
      const sds = above.map((value, s) => Math.max(value - below[s], 0));
      const means = sds.map((sd, s) => lifted(s, surface.means[s] + z * surface.sds[s]) - z * sd);
      return logistic(mixtureQuantile({ weights: surface.weights, means, sds }, probability));
    },
    exceedance({ weights, means, sds }, threshold) {
      if (threshold <= 0 || threshold >= 1) return Number(threshold <= 0);
      const logit = Math.log(threshold / (1 - threshold));
      const etas = crossings.get(threshold) ?? Array.from(weights, (_, s) => (bent ? crossing(s, logit) : logit));
      crossings.set(threshold, etas);
      return Math.min(
        etas.reduce((total, eta, s) => total + weights[s] * normalCdf((means[s] - eta) / sds[s]), 0),
        1,
      );
    },
  };
}
