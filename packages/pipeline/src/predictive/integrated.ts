import type { Columns, GaussianMixture, Likelihood, Measurement, Row } from "@anisofield/core";
import { rowMeasurements } from "@anisofield/model";
import { clamp } from "../numbers";
import { createCurve, type Curve } from "./curves";
import { expectedOf, type Link } from "./expected";
import { ladderCrps, ladderQuantile, type Ladder } from "./ladder";
import { groupDraws, poolComponents, type Component } from "./pool";
import { LONGEST_LINK_STEP, mixedSurprise, normalRule, surprise } from "./quadrature";
import type { Draws, Forecast, MeanAndVariance, Predictive } from "./types";

/** Numbers in the tables, beyond which they start afresh: 64 MB. */
const MOST_KEPT = 8e6;
/** Between rungs, on a log or logit scale. */
const LONGEST_RUNG = 1 / 3;
/** The square of exp(this) is still finite. */
const HIGHEST_LOG = 300;

/** What the rows with the same columns share. */
interface Kind {
  /** These two have an entry for each group of draws. */
  readonly measurements: readonly Measurement[];
  readonly curves: Map<number, Curve[]>;
  readonly whole: boolean;
  readonly signed: boolean;
  readonly takesZero: boolean;
}

/** For any likelihood: its distribution is integrated against that of η. */
export function integratedPredictive(likelihood: Likelihood, draws: Draws, columns: Columns = {}): Predictive {
  const { link = "identity" } = likelihood;
  const names = (likelihood.columns ?? []).filter((name) => name in columns);
  const ofDraws = draws.parameters.map((each) => rowMeasurements(likelihood, each, columns));
  const groups = groupDraws(likelihood, draws);
  const ofGroups = groups.parameters.map((each) => rowMeasurements(likelihood, each, columns));
  const inverseLink = expectedOf(link);
  const kinds = new Map<string, Kind>();
  let kept = 0;
  const onGrowth = (size: number): void => void (kept += size);

  function kindOf(row: number): Kind {
    if (kept > MOST_KEPT) {
      kinds.clear();
      kept = 0;
    }
    const key = names.length > 0 ? names.map((name) => columns[name][row]).join() : "";
    let kind = kinds.get(key);
    if (kind) return kind;
    const cells: Row = Object.fromEntries(names.map((name) => [name, columns[name][row]]));
    const takes = (value: number): boolean => likelihood.accepts(value, cells);
    kind = {
      ...{ measurements: ofGroups.map((of) => of(row)), curves: new Map() },
      ...{ whole: takes(1) && !takes(0.5) && !takes(1.5), signed: takes(-1), takesZero: takes(0) },
    };
    kinds.set(key, kind);
    onGrowth(100);
    return kind;
  }

  const surprises: Predictive["surprises"] = (row, { means, sds }, observed) => {
    const longest = link === "identity" ? Infinity : LONGEST_LINK_STEP;
    return ofDraws.map((of, s) => surprise(of(row).logDensity(observed), means[s], sds[s], longest));
  };

  function forecast(row: number, mixture: GaussianMixture): Forecast {
    const kind = kindOf(row);
    const { measurements, whole, signed, takesZero } = kind;
    const components = poolComponents(mixture, groups);

    function cdf(value: number, shared = true): number {
      if (!signed && (value < 0 || (value === 0 && !takesZero))) return 0;
      let curves = kind.curves.get(value);
      if (!curves && shared) kind.curves.set(value, (curves = []));
      let total = 0;
      for (const { group, weight, mean, sd } of components) {
        const curve = curves?.[group] ?? createCurve(measurements[group], link, value, curves && onGrowth);
        if (curves) curves[group] = curve;
        total += weight * curve(mean, sd);
      }
      return clamp(total, 0, 1);
    }

    let atZero: number | undefined;
    const zero = signed ? undefined : (): number => (atZero ??= cdf(0));
    const ladder: Ladder = { cdf, whole, zero, ...rungsOf(components, measurements, link, whole) };
    return {
      moments: () => momentsOf(inverseLink.moments(mixture), components, measurements, link),
      quantile: (probability) => ladderQuantile(ladder, probability),
      zero: takesZero ? zero : undefined,
      judge(observed, known = surprises(row, mixture, observed)) {
        const to = cdf(observed, whole || observed === 0);
        const from = whole ? Math.min(cdf(observed - 1), to) : observed === 0 && !signed ? 0 : to;
        return { from, to, crps: ladderCrps(ladder, observed), log: mixedSurprise(mixture.weights, known) };
      },
    };
  }

  return {
    expected: expectedOf(link, draws.rowVariances),
    noise: (draw) => draws.rowVariances[draw],
    omitted: () => 0,
    surprises,
    forecast,
  };
}

function rungsOf(
  components: readonly Component[],
  measurements: readonly Measurement[],
  link: Link,
  whole: boolean,
): Omit<Ladder, "cdf" | "whole" | "zero"> {
  const [first] = measurements;
  const linked = link !== "identity";
  const smoothAt = (place: number): number => first.mean(linked ? clamp(place, -HIGHEST_LOG, HIGHEST_LOG) : place);
  const centre = components.reduce((total, { weight, mean }) => total + weight * mean, 0);
  const slope = linked ? (smoothAt(centre + 0.01) - smoothAt(centre - 0.01)) / 0.02 : 1;
  let variance = 0;
  for (const { group, weight, mean, sd } of components) {
    const own = measurements[group].variance(centre) / (slope * slope);
    // Where few events are expected, a measurement has no SD on a link's scale.
    variance += weight * (sd * sd + (mean - centre) ** 2 + (!linked || own < 1 ? own : 1));
  }
  const spread = Math.sqrt(variance);
  const halvings = Math.ceil(Math.log2((2 * LONGEST_RUNG) / spread));
  const step = LONGEST_RUNG * 2 ** -(linked ? Math.max(halvings, 0) : halvings);
  return { centre, spread, step, smoothAt, valueAt: whole ? (place) => Math.round(smoothAt(place)) : smoothAt };
}

/** The variance of the mean given η, which `ofLink` has for one trial, plus the mean of the variance. */
function momentsOf(
  ofLink: MeanAndVariance,
  components: readonly Component[],
  measurements: readonly Measurement[],
  link: Link,
): MeanAndVariance {
  const trials = link === "logit" ? 2 * measurements[0].mean(0) : 1;
  let [within, pooledMean] = [0, 0];
  for (const { group, weight, mean, sd } of components) {
    const { nodes, weights } = normalRule(link === "identity" ? 1 : sd);
    // A variance between μ and μ² has its weight this many SDs up.
    const tilt = link === "log" ? 1.5 * sd : 0;
    for (let k = 0; k < nodes.length; k++) {
      const eta = mean + sd * (nodes[k] + tilt);
      const share = weight * weights[k] * Math.exp(-tilt * (nodes[k] + tilt / 2));
      within += share * measurements[group].variance(tilt ? Math.min(eta, HIGHEST_LOG) : eta);
    }
    pooledMean += weight * Math.exp(Math.min(mean + (sd * sd) / 2, HIGHEST_LOG));
  }
  // Pooling thins a lognormal's tail, by as much as the mean shows.
  if (link === "log" && pooledMean > 0) within *= ofLink.mean / pooledMean;
  return { mean: trials * ofLink.mean, variance: Math.min(trials * trials * ofLink.variance + within, 1e300) };
}
