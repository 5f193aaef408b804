import type { Posterior } from "@anisofield/core";
import { weightedMoments, weightedQuantiles } from "@anisofield/inference";
import { normalQuantile } from "@anisofield/scoring";
import { clamp, sum } from "../numbers";
import type { ModelPart } from "../spec/parts";
import { quantityAt, type ReportedQuantity } from "../spec/quantities";
import type { FitSummary, ParameterSummary } from "../types";
import type { Objective } from "./objective";

const LEVELS = [0.5, 0.025, 0.975];

// A flat direction's Gaussian can reach past what a double holds.
const finite = (value: number): number => clamp(value, -1e300, 1e300);

export function summarizeParameters(
  parts: readonly ModelPart[],
  { free, prior, named }: Pick<Objective, "free" | "prior" | "named">,
  posterior: Posterior,
): Record<string, ParameterSummary> {
  const { weights } = posterior;
  const mode = named(posterior.mode);
  const draws = posterior.draws.map(named);

  function parameterQuantiles(name: string): number[] {
    if (!posterior.gaussian)
      return weightedQuantiles(
        draws.map((theta) => theta[name]),
        weights,
        LEVELS,
      );
    const k = free.indexOf(name);
    const sd = Math.sqrt(posterior.modeCovariance[k][k]);
    return LEVELS.map((p) =>
      clamp(mode[name] + normalQuantile(p) * sd, prior.support.lower[k], prior.support.upper[k]),
    );
  }

  function summarize({ own, unit, parameters, of }: ReportedQuantity): ParameterSummary {
    const map = finite(of(mode));
    const fixed = !parameters.some((name) => free.includes(name));
    if (fixed) return { map, median: map, lower: map, upper: map, fixed };
    // The axis of an ellipse has no sign.
    if (!own && unit === "angle") return { map, ...axialQuantiles(draws.map(of), weights), fixed };
    const [median, ...ends] = own
      ? parameterQuantiles(own.parameter).map((value) => finite(quantityAt(own, value)))
      : weightedQuantiles(draws.map(of).map(finite), weights, LEVELS);
    return { map, median, lower: Math.min(...ends), upper: Math.max(...ends), fixed };
  }

  return Object.fromEntries(parts.flatMap((part) => part.quantities.map((each) => [each.name, summarize(each)])));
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

export function withoutParameters(theta: FitSummary["theta"], left: readonly string[]): FitSummary["theta"] {
  const keep = <Entry>(all: readonly Entry[]): Entry[] => all.filter((_, k) => !left.includes(theta.names[k]));
  return { names: keep(theta.names), mean: keep(theta.mean), covariance: keep(theta.covariance).map(keep) };
}
