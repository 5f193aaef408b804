import { azimuth, ellipse, rangeFromKappa, ratio } from "@anisofield/anisotropy";
import type { Posterior } from "@anisofield/core";
import { weightedMoments, weightedQuantiles } from "@anisofield/inference";
import { normalQuantile } from "@anisofield/scoring";
import { clamp, sum } from "../numbers";
import type { FitSummary, ParameterSummary } from "../types";
import { fieldParameters, publicName, suffixes, type NamedTheta } from "./parameters";
import type { Objective } from "./target";

const LEVELS = [0.5, 0.025, 0.975];

// A flat direction's Gaussian can reach past what a double holds.
const finite = (value: number): number => clamp(value, -1e300, 1e300);

/** The map from a parameter to the quantity that users know, which is monotone. */
function publicScale(name: string): (value: number) => number {
  if (name.startsWith("logKappa")) return (value) => rangeFromKappa(Math.exp(value));
  return publicName(name) === name ? (value) => value : Math.exp;
}

export function summarizeParameters(
  objective: Objective,
  posterior: Posterior,
  scales: number,
): Record<string, ParameterSummary> {
  const { free, prior } = objective;
  const { weights } = posterior;
  const mode = objective.named(posterior.mode);
  const draws = posterior.draws.map(objective.named);
  const summary = (map: number, [median, ...ends]: readonly number[], fixed: boolean): ParameterSummary => ({
    map: finite(map),
    median: finite(median),
    lower: finite(Math.min(...ends)),
    upper: finite(Math.max(...ends)),
    fixed,
  });
  const quantiles = (of: (theta: NamedTheta) => number, fixed: boolean): number[] =>
    fixed ? LEVELS.map(() => of(mode)) : weightedQuantiles(draws.map(of), weights, LEVELS);

  function basic(name: string): [string, ParameterSummary] {
    const k = free.indexOf(name);
    const gaussian = (p: number): number =>
      clamp(
        mode[name] + normalQuantile(p) * Math.sqrt(posterior.modeCovariance[k][k]),
        prior.support.lower[k],
        prior.support.upper[k],
      );
    const values = posterior.gaussian && k >= 0 ? LEVELS.map(gaussian) : quantiles((theta) => theta[name], k < 0);
    const scale = publicScale(name);
    return [publicName(name), summary(scale(mode[name]), values.map(scale), k < 0)];
  }

  function derived(suffix: string): [string, ParameterSummary][] {
    const field = (theta: NamedTheta) => fieldParameters(theta, suffix);
    const round = !free.includes(`v1${suffix}`) && !free.includes(`v2${suffix}`);
    const still = round && !free.includes(`logKappa${suffix}`);
    const entry = (of: (theta: NamedTheta) => number, fixed: boolean): ParameterSummary =>
      summary(
        of(mode),
        quantiles((theta) => finite(of(theta)), fixed),
        fixed,
      );
    const direction = (theta: NamedTheta): number => azimuth(field(theta).v);
    const angles = axialQuantiles(round ? [direction(mode)] : draws.map(direction), round ? [1] : weights);
    return [
      [`ratio${suffix}`, entry((theta) => ratio(field(theta).v), round)],
      [`azimuth${suffix}`, { map: direction(mode), ...angles, fixed: round }],
      [`rangeMajor${suffix}`, entry((theta) => ellipse(field(theta)).major, still)],
      [`rangeMinor${suffix}`, entry((theta) => ellipse(field(theta)).minor, still)],
    ];
  }

  const fields = suffixes(scales);
  return Object.fromEntries(
    Object.keys(mode).flatMap((name) => [
      basic(name),
      ...fields.filter((suffix) => name === `v2${suffix}`).flatMap(derived),
    ]),
  );
}

/** Quantiles of directions without a sign, in degrees, around their mean on the doubled angle. */
export function axialQuantiles(
  degrees: readonly number[],
  weights: readonly number[],
): { median: number; lower: number; upper: number } {
  const wrap = (angle: number): number => ((angle % 180) + 180) % 180;
  const moment = (part: (angle: number) => number): number =>
    sum(degrees.map((angle, i) => weights[i] * part((angle * Math.PI) / 90)));
  const centre = (Math.atan2(moment(Math.sin), moment(Math.cos)) * 90) / Math.PI;
  const offsets = degrees.map((angle) => wrap(angle - centre + 90) - 90);
  const [median, lower, upper] = weightedQuantiles(offsets, weights, LEVELS).map((offset) => wrap(centre + offset));
  return { median, lower, upper };
}

export function summarizeTheta(names: readonly string[], posterior: Posterior): FitSummary["theta"] {
  if (posterior.gaussian || names.length === 0) {
    return { names, mean: posterior.mode, covariance: posterior.modeCovariance };
  }
  const { mean, covariance } = weightedMoments(posterior.draws, posterior.weights);
  return { names, mean: Array.from(mean), covariance: covariance.map((row) => Array.from(row)) };
}
