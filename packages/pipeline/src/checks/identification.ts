import { option, say, type Check, type Points } from "@anisofield/core";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { distinctPlaces, nearestOthers } from "../data/neighbours";
import type { Problem } from "../data/problem";
import { formatNumber } from "../format";
import { canonicalPlane } from "../meshing/plane";
import { indices, mean, pickRows, standardDeviation } from "../numbers";
import { fieldsAmong, noiseOf, type ModelPart } from "../spec/parts";
import type { ReportedQuantity } from "../spec/quantities";
import type { Fit, FitSummary } from "../types";
import { note, ok, warning } from "./check";

// Shares of the prior's variance above which the data has said little.
const DIRECTION_SHARE = 0.6;
const TRANSECT_SHARE = 0.15;
const WIDEST_RANGE_INTERVAL = 25;

type Findings = Pick<FitSummary, "parameters" | "theta">;

/** Whether the data, and not the prior, decides the range and the direction. */
export function identificationChecks(
  problem: Problem,
  parts: readonly ModelPart[],
  findings: Findings,
  { names, priorDraws }: Fit["posterior"],
): Check[] {
  return fieldsAmong(parts).flatMap(({ shape, sd, suffix }) => {
    if (!shape) return [];
    const v = shape.direction?.ratio.parameters ?? [];
    const prior = priorDraws.map((draw) => draw[names.indexOf(v[0])]);
    return [
      ...rangeCheck(problem, findings, shape.range, sd, noiseOf(parts)),
      ...directionCheck(problem, findings, v, prior, suffix ? " of the second field" : ""),
    ];
  });
}

function rangeCheck(
  { diameter }: Problem,
  { parameters }: Findings,
  { name }: ReportedQuantity,
  sd?: ReportedQuantity,
  noise?: ReportedQuantity,
): Check[] {
  const code = "range-unidentified";
  const { median, lower, upper, fixed } = parameters[name];
  if (fixed) return [];
  const interval = `${formatNumber(lower)} to ${formatNumber(upper)}`;
  const remedy = say`Do not quote it; predictions among the data still hold. If you know it, give ${option("fixed", `${name}=VALUE`)}.`;
  if (sd && noise && parameters[sd.name].lower < 0.1 * parameters[noise.name].median) {
    return [
      warning(
        code,
        `The data may be only noise, with no spatial pattern, so it does not determine ${name} (${interval}).`,
        remedy,
      ),
    ];
  }
  if (median > diameter || upper > 1.5 * diameter) {
    const message = `The ${name} (${interval}) reaches beyond the data, which spans ${formatNumber(diameter)}.`;
    return [
      warning(code, message, say`A trend may explain it: try the coordinates as ${option("covariates")}. ${remedy}`),
    ];
  }
  return upper > WIDEST_RANGE_INTERVAL * lower
    ? [warning(code, `The data says little about ${name}: it may be anywhere from ${interval}.`, remedy)]
    : [ok(code, `The data determines ${name}.`)];
}

function directionCheck(
  { data, diameter, layout }: Problem,
  { theta }: Findings,
  v: readonly string[],
  prior: number[],
  of: string,
): Check[] {
  const code = "direction-unidentified";
  const places = v.map((name) => theta.names.indexOf(name)).filter((k) => k >= 0);
  if (places.length === 0) return [];
  const widest = Math.max(...eigenvalues(places.map((a) => places.map((b) => theta.covariance[a][b]))));
  const share = widest / (prior.length > 0 ? standardDeviation(prior) ** 2 : 1);
  const remedy = say`Measure in more directions, or fit with ${option("isotropic")}.`;

  // Two plots far apart also lie on a line, but each shows every direction.
  const thickness = (group: readonly number[]): number =>
    canonicalPlane(pickRows(data.points, 2, group), diameter).thickness;
  if (!layout.groups.some((group) => thickness(group) >= 0.02) && share > TRANSECT_SHARE) {
    return [warning(code, `The points lie on one line, so the prior decides the anisotropy${of}.`, remedy)];
  }
  if (onTransects(data.columns?.time ? distinctPlaces(data.points) : data.points)) {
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
          say`Add points, or fit with ${option("isotropic")}.`,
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
