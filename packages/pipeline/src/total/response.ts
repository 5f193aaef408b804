import type { Likelihood, Points } from "@anisofield/core";
import { TRANSFORMS } from "../data/transform";
import { partsOf } from "../file/description";
import { sum } from "../numbers";
import { rowTermsOf } from "../predictive/create";
import { expectedOf, expectedThrough } from "../predictive/expected";
import { quantityAt } from "../spec/quantities";
import type { Fit } from "../types";

/** Beyond any linear predictor. */
const FARTHEST = 1e100;
/** Keeps the square of an absurd draw finite. */
const LARGEST_EXPONENT = 300;

/** E[y | η] at some sites, at one value of the parameters. */
export interface Response {
  /** Replaces each η by it. */
  apply(etas: Float64Array): void;
  /** Its mean over a Gaussian η. */
  mean(site: number, eta: number, variance: number): number;
  /** For each threshold, the η above which the surface passes it. */
  readonly crossings: readonly number[];
}

/** Whether the expected value is η itself. Otherwise it is never negative. */
export const isLinear = ({ summary }: Fit, { link = "identity" }: Likelihood): boolean =>
  link === "identity" && summary.model.transform === "none";

function crossing(surface: (eta: number) => number, threshold: number): number {
  let [low, high] = [-FARTHEST, FARTHEST];
  for (let middle = 0; low < middle && middle < high; middle = (low + high) / 2) {
    if (surface(middle) > threshold) high = middle;
    else low = middle;
  }
  return low;
}

function exponentiate(etas: Float64Array, noise: Float64Array): void {
  for (let i = 0; i < etas.length; i++) etas[i] = Math.exp(Math.min(etas[i] + noise[i] / 2, LARGEST_EXPONENT));
}

export function responseAt(
  fit: Fit,
  likelihood: Likelihood,
  theta: readonly number[],
  thresholds: readonly number[],
  points: Points,
): Response {
  if (isLinear(fit, likelihood)) return { apply: () => {}, mean: (_, eta) => eta, crossings: thresholds };
  const terms = rowTermsOf(partsOf(fit.summary), fit.posterior.names);
  const ofRow = sum(terms.map(({ quantity, place }) => quantityAt(quantity, theta[place]) ** 2));
  const { gaussian, link = "identity", parameters } = likelihood;
  const transform = TRANSFORMS[fit.summary.model.transform];
  const expected = gaussian ? expectedThrough(transform) : expectedOf(link, [ofRow]);
  const surface = (eta: number): number => expected.at(0, eta);
  const crossings = thresholds.map((threshold) => crossing(surface, threshold));
  // Under a transform the noise adds to a measurement's mean, though not to the surface of a map.
  const own = theta.slice(theta.length - parameters.length);
  const [usual, factors] = [gaussian?.variance(own) ?? 0, gaussian?.local?.factors(own, points)];
  const noise =
    factors?.map((factor) => factor * usual + ofRow) ?? new Float64Array(points.length / 2).fill(usual + ofRow);

  if (link === "log" || transform.name === "log") {
    const { back } = TRANSFORMS.log;
    return {
      apply: (etas) => exponentiate(etas, noise),
      mean: (site, eta, variance) => back(eta + (noise[site] + variance) / 2),
      crossings,
    };
  }
  const one = { weights: Float64Array.of(1), means: new Float64Array(1), sds: new Float64Array(1) };
  function mean(site: number, eta: number, variance: number): number {
    one.means[0] = eta;
    one.sds[0] = Math.sqrt(variance + (gaussian ? noise[site] : 0));
    return expected.moments(one).mean;
  }
  function apply(etas: Float64Array): void {
    for (let i = 0; i < etas.length; i++) etas[i] = gaussian ? mean(i, etas[i], 0) : surface(etas[i]);
  }
  return { apply, mean, crossings };
}
