import type { Posterior, Random } from "@anisofield/core";
import { Matrix } from "ml-matrix";
import { indices, sum } from "../numbers";
import type { Objective } from "../posterior/objective";
import { wellInside } from "../posterior/target";
import { marginalOf, type Marginal } from "./amplitudes";
import type { VaryingMode } from "./climb";
import { gaussianOf } from "./quadratic";

/** They leave the ends of an interval about a tenth of an SD off. */
export const DRAWS = 1000;
/** An amplitude's marginal is summed over this many cells, from 0 to well beyond its mode and its prior. */
const MARGINAL = { cells: 2000, beyond: 1.5, times: 3 };

/** The covariance of the constants and the weights, over all free parameters. The amplitudes' rows are zero. */
export function modeCovariance({ layout, quadratic }: VaryingMode): number[][] {
  const { places, groups } = layout;
  const inverse = gaussianOf(
    quadratic,
    layout,
    groups.map(() => 1),
  ).factor.solve(Matrix.eye(places.length));
  const covariance = quadratic.point.map(() => quadratic.point.map(() => 0));
  places.forEach((a, i) => places.forEach((b, j) => (covariance[a][b] = inverse.get(i, j))));
  return covariance;
}

/**
 * The constants and the surfaces are the Gaussian at the mode, drawn in mirrored pairs. Each amplitude is drawn from
 * its own marginal, and its weights are restated in its units.
 */
export function varyingPosterior({ prior }: Objective, mode: VaryingMode, count: number, random: Random): Posterior {
  const { layout, quadratic, converged } = mode;
  const { point, value } = quadratic;
  const { places, constants, groups } = layout;
  const gaussian = gaussianOf(
    quadratic,
    layout,
    groups.map(() => 1),
  );
  const root = gaussian.factor.lowerTriangularMatrix;
  const pairs = Math.ceil(count / 2);
  // With precision LLᵀ, the solve of Lz is L⁻ᵀz.
  const normals = new Matrix(places.map(() => indices(pairs).map(() => random.normal())));
  const offsets = gaussian.factor.solve(root.mmul(normals));
  const draws = indices(2 * pairs).map((s) => {
    const draw = [...point];
    places.forEach((place, k) => (draw[place] += (s % 2 ? -1 : 1) * offsets.get(k, s >> 1)));
    for (const place of constants.map((k) => places[k])) {
      const inside = draw[place] >= prior.support.lower[place] && draw[place] <= prior.support.upper[place];
      if (!inside) draw[place] = wellInside(prior, draw[place], place);
    }
    return draw;
  });

  let logEvidence = value + sum(root.diagonal().map((entry) => Math.log(Math.sqrt(2 * Math.PI) / entry)));
  for (const group of groups.filter(({ amplitude }) => amplitude >= 0)) {
    const atMode = point[group.amplitude];
    const { logWidth, quantile } = tabulate(marginalOf(quadratic, layout, group, gaussian, 1), atMode);
    logEvidence += logWidth;
    for (const draw of draws) {
      draw[group.amplitude] = quantile(random.uniform());
      for (const k of group.members) draw[places[k]] *= atMode / draw[group.amplitude];
    }
  }
  const weights = draws.map(() => 1 / draws.length);
  const diagnostics = { converged, flat: [] };
  return { mode: point, modeCovariance: modeCovariance(mode), draws, weights, logEvidence, diagnostics };
}

/** `logWidth` is the log of the marginal's integral over its height at the mode. */
function tabulate(marginal: Marginal, mode: number): { logWidth: number; quantile: (probability: number) => number } {
  const cell = (MARGINAL.beyond + MARGINAL.times * mode) / MARGINAL.cells;
  const logs = indices(MARGINAL.cells).map((k) => marginal((k + 0.5) * cell));
  const top = Math.max(...logs);
  let total = 0;
  const cumulative = logs.map((log) => (total += Math.exp(log - top)));
  return {
    logWidth: Math.log(total * cell) + top - marginal(mode),
    quantile: (probability) => (cumulative.findIndex((below) => below >= probability * total) + 0.5) * cell,
  };
}
