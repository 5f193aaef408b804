import type { Check, Points } from "@anisofield/core";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { nearestOthers } from "../data/neighbours";
import type { Problem } from "../data/problem";
import { formatNumber } from "../format";
import { canonicalPlane } from "../meshing/plane";
import { indices, mean, standardDeviation } from "../numbers";
import { publicName, suffixes } from "../posterior/parameters";
import type { Fit, FitSummary } from "../types";
import { note, ok, warning } from "./check";

// Shares of the prior's variance above which the data has said little.
const DIRECTION_SHARE = 0.6;
const TRANSECT_SHARE = 0.15;
const DOMINANT_SHARE = 0.6;
const WIDEST_RANGE_INTERVAL = 25;
const CONFLICT_TAIL = 0.002;

type Findings = Pick<FitSummary, "parameters" | "theta">;

/** Whether the data, and not the prior, decides the range and the direction. */
export function identificationChecks(
  problem: Problem,
  findings: Findings,
  posterior: Fit["posterior"],
  scales: number,
): Check[] {
  const priorValues = (name: string): number[] =>
    posterior.priorDraws.map((draw) => draw[posterior.names.indexOf(name)]);
  const perField = suffixes(scales).flatMap((suffix) => [
    ...rangeCheck(problem, findings, suffix),
    ...directionCheck(problem, findings, suffix, priorValues(`v1${suffix}`)),
  ]);
  return posterior.priorDraws.length > 0 ? [...perField, priorCheck(findings, priorValues)] : perField;
}

function rangeCheck({ diameter }: Problem, { parameters }: Findings, suffix: string): Check[] {
  const code = "range-unidentified";
  const name = `range${suffix}`;
  const { median, lower, upper, fixed } = parameters[name];
  if (fixed) return [];
  const interval = `${formatNumber(lower)} to ${formatNumber(upper)}`;
  const remedy = `Do not quote it; predictions among the data still hold. If you know it, give --fixed ${name}=VALUE.`;
  if (parameters[`sigma${suffix}`].lower < 0.1 * parameters.noise.median) {
    return [warning(code, `The data may be noise with no field, which leaves ${name} open (${interval}).`, remedy)];
  }
  if (median > diameter || upper > 1.5 * diameter) {
    const message = `The ${name} (${interval}) reaches beyond the data, which spans ${formatNumber(diameter)}.`;
    return [warning(code, message, `A trend may explain it: try the coordinates as --covariates. ${remedy}`)];
  }
  return upper > WIDEST_RANGE_INTERVAL * lower
    ? [warning(code, `The data says little about ${name}: it may be anywhere from ${interval}.`, remedy)]
    : [ok(code, `The data determines ${name}.`)];
}

function directionCheck({ data, diameter }: Problem, { theta }: Findings, suffix: string, prior: number[]): Check[] {
  const code = "direction-unidentified";
  const places = [`v1${suffix}`, `v2${suffix}`].map((name) => theta.names.indexOf(name)).filter((k) => k >= 0);
  if (places.length === 0) return [];
  const widest = Math.max(...eigenvalues(places.map((a) => places.map((b) => theta.covariance[a][b]))));
  const share = widest / (prior.length > 0 ? standardDeviation(prior) ** 2 : 1);
  const of = suffix ? " of the second field" : "";
  const remedy = "Measure in more directions, or fit with --isotropic.";

  // Two plots far apart also lie on a line, but each shows every direction.
  if (canonicalPlane(data.points, diameter).thickness < 0.02 && share > TRANSECT_SHARE) {
    return [warning(code, `The points lie on one line, so the prior decides the anisotropy${of}.`, remedy)];
  }
  if (onTransects(data.points)) {
    const lines = "The points lie along a few transects, so";
    return share > TRANSECT_SHARE
      ? [warning(code, `${lines} the prior decides much of the anisotropy${of}.`, remedy)]
      : [note(code, `${lines} the anisotropy${of} rests on the prior and on the correlation between them.`, remedy)];
  }
  return share > DIRECTION_SHARE
    ? [
        warning(
          code,
          `The data says little about direction, so the prior decides the anisotropy${of}.`,
          "Add points, or fit with --isotropic.",
        ),
      ]
    : [ok(code, `The data informs the anisotropy${of}.`)];
}

/** An ellipse needs near pairs in three directions: the moments of (1, cos 2φ, sin 2φ) must have full rank. */
function onTransects(points: Points): boolean {
  const count = points.length / 2;
  const centres = indices(Math.min(count, 200)).map((k, _, all) => Math.floor((k * count) / all.length));
  const harmonics = centres.map((i) =>
    nearestOthers(points, i, 6).map((j) => {
      const angle = 2 * Math.atan2(points[2 * j + 1] - points[2 * i + 1], points[2 * j] - points[2 * i]);
      return [1, Math.cos(angle), Math.sin(angle)];
    }),
  );
  const alongOneLine = harmonics.filter(
    (pairs) => Math.hypot(...[1, 2].map((a) => mean(pairs.map((h) => h[a])))) > 0.95,
  );
  if (alongOneLine.length < 0.6 * harmonics.length) return false;
  const pairs = alongOneLine.flat();
  const moments = indices(3).map((a) => indices(3).map((b) => mean(pairs.map((h) => h[a] * h[b]))));
  return Math.min(...eigenvalues(moments)) < 0.05;
}

const eigenvalues = (symmetric: number[][]): number[] =>
  new EigenvalueDecomposition(new Matrix(symmetric), { assumeSymmetric: true }).realEigenvalues;

function priorCheck({ theta, parameters }: Findings, priorValues: (name: string) => number[]): Check {
  const code = "prior-dominates";
  const remedy =
    "Set --range-below, --ratio-above, --sigma-above and --noise-above from what you know, and see what moves.";
  const those = (test: (prior: number[], k: number, name: string) => boolean): string[] =>
    theta.names.filter((name, k) => test(priorValues(name), k, name)).map(publicName);

  // The priors shrink toward a long range, isotropy and small SDs: only the other side is a conflict.
  const strained = those((prior, k, name) => {
    const size = name.startsWith("v") ? Math.abs : Number;
    return mean(prior.map((value) => Number(size(value) >= size(theta.mean[k])))) < CONFLICT_TAIL;
  });
  if (strained.length > 0) {
    const message = `The data pulls ${strained.join(", ")} far into the tail of the prior, which holds it back.`;
    const flags = new Set(strained.map((name) => widerStatement(name, parameters)));
    return warning(code, message, `Unless you meant that, give ${[...flags].join(" ")} and see what moves.`);
  }
  // A standard deviation near zero is wide on the log scale however well the data bounds it.
  const wide = those(
    (prior, k, name) =>
      name.startsWith("logKappa") && theta.covariance[k][k] > DOMINANT_SHARE * standardDeviation(prior) ** 2,
  );
  return wide.length > 0
    ? warning(code, `The posterior of ${wide.join(", ")} is nearly as wide as the prior.`, remedy)
    : ok(code, "The prior neither decides the range nor conflicts with the data.");
}

/** A flag and a value that leave room well beyond the posterior, which the prior has held back. */
function widerStatement(name: string, parameters: Findings["parameters"]): string {
  const [, stem, suffix] = /^([a-z]+)[12]?(_2|)$/.exec(name) ?? [];
  const second = suffix ? "-2" : "";
  if (stem === "range") return `--range-below${second} ${formatNumber(parameters[name].lower / 10, 1)}`;
  const shown = stem === "v" ? "ratio" : stem;
  const upper = parameters[`${shown}${suffix}`]?.upper;
  return upper ? `--${shown}-above${second} ${formatNumber(3 * upper, 1)}` : `${name} another prior`;
}
