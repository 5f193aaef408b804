import type { Likelihood } from "@anisofield/core";
import { TRANSFORMS } from "../data/transform";
import { partsOf } from "../file/description";
import { sum } from "../numbers";
import { rowTermsOf } from "../predictive/create";
import { expectedOf, expectedThrough } from "../predictive/expected";
import { quantityAt } from "../spec/quantities";
import type { Fit } from "../types";

/** Beyond any linear predictor. */
const FARTHEST = 1e100;

/** E[y | η] at one value of the parameters. */
export interface Response {
  at(eta: number): number;
  /** Its mean over a Gaussian η. */
  mean(eta: number, variance: number): number;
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

export function responseAt(
  fit: Fit,
  likelihood: Likelihood,
  theta: readonly number[],
  thresholds: readonly number[],
): Response {
  if (isLinear(fit, likelihood)) return { at: (eta) => eta, mean: (eta) => eta, crossings: thresholds };
  const terms = rowTermsOf(partsOf(fit.summary), fit.posterior.names);
  const ofRow = sum(terms.map(({ quantity, place }) => quantityAt(quantity, theta[place]) ** 2));
  const { gaussian, link = "identity", parameters } = likelihood;
  const transform = TRANSFORMS[fit.summary.model.transform];
  const expected = gaussian ? expectedThrough(transform) : expectedOf(link, [ofRow]);
  // Under a transform the noise adds to a measurement's mean, though not to the surface of a map.
  const noise = gaussian ? gaussian.variance(theta.slice(theta.length - parameters.length)) + ofRow : 0;
  const surface = (eta: number): number => expected.at(0, eta);
  const crossings = thresholds.map((threshold) => crossing(surface, threshold));

  if (link === "log" || transform.name === "log") {
    const lift = (gaussian ? noise : ofRow) / 2;
    const { back } = TRANSFORMS.log;
    return { at: (eta) => back(eta + lift), mean: (eta, variance) => back(eta + lift + variance / 2), crossings };
  }
  const one = { weights: Float64Array.of(1), means: new Float64Array(1), sds: new Float64Array(1) };
  function mean(eta: number, variance: number): number {
    one.means[0] = eta;
    one.sds[0] = Math.sqrt(variance + noise);
    return expected.moments(one).mean;
  }
  return { at: gaussian ? (eta) => mean(eta, 0) : surface, mean, crossings };
}
