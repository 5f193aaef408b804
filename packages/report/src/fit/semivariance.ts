import { designMatrix, observationsOf, partsOf, responseOf, type Fit } from "@anisofield/pipeline";
import { group, range, sum } from "d3-array";
import type { Position } from "../draw/plane";
import { thin } from "../numbers";

/** The pairs at about one distance, in about one direction. */
export interface Lag {
  readonly distance: number;
  readonly semivariance: number;
  readonly pairs: number;
}

export interface Binning {
  /** Unit vectors. A pair belongs to one if it lies within `tolerance` radians of it. */
  readonly directions: readonly Position[];
  readonly tolerance: number;
  readonly cutoff: number;
  readonly bins: number;
}

/** About a twentieth of a second's work, and far more pairs than a dozen bins need. */
const MOST_PAIRS = 4e6;

/** The values on the model's scale, less their offsets and the covariates' effects. A constant is left in. */
function residualsOf(fit: Fit): number[] {
  const { summary, data, model } = fit;
  const { scale } = responseOf(summary);
  const forward = scale === "log" ? Math.log : scale === "sqrt" ? Math.sqrt : Number;
  const { columns } = model.design;
  const matrix = designMatrix(model.design, observationsOf(fit));
  const slopes = columns.map(({ name, scale: spread }) => summary.coefficients[name].mean * spread);
  return data.values.map(
    (value, i) =>
      forward(value) -
      (data.columns?.offset?.[i] ?? 0) -
      sum(slopes, (slope, k) => slope * matrix[i * slopes.length + k]),
  );
}

/**
 * Matheron's estimate for each direction, from pairs of the same time. The variance of known errors and of group
 * effects is taken off each pair, which leaves that of the fields and the noise.
 */
export function semivariances(fit: Fit, { directions, tolerance, cutoff, bins }: Binning): Lag[][] {
  const { points, columns: { time, error, group: groups } = {} } = fit.data;
  const residuals = residualsOf(fit);
  const between = sum(partsOf(fit.summary), ({ kind, perRow, sd }) =>
    kind === "term" && !perRow && sd ? fit.summary.parameters[sd.name].median ** 2 : 0,
  );
  const sets = [...group(range(residuals.length), (i) => time?.[i]).values()];
  const share = Math.min(Math.sqrt((2 * MOST_PAIRS) / sum(sets, ({ length }) => length ** 2)), 1);
  const least = Math.cos(tolerance);
  const totals = directions.map(() => range(bins).map(() => ({ distance: 0, semivariance: 0, pairs: 0 })));
  for (const set of sets) {
    const rows = thin(set, Math.ceil(share * set.length));
    for (let a = 0; a < rows.length; a++) {
      for (let b = 0; b < a; b++) {
        const i = rows[a];
        const j = rows[b];
        const dx = points[2 * i] - points[2 * j];
        const dy = points[2 * i + 1] - points[2 * j + 1];
        const distance = Math.sqrt(dx * dx + dy * dy);
        if (distance === 0 || distance >= cutoff) continue;
        const known = (error ? (error[i] ** 2 + error[j] ** 2) / 2 : 0) + (groups?.[i] === groups?.[j] ? 0 : between);
        for (let d = 0; d < directions.length; d++) {
          if (Math.abs(dx * directions[d][0] + dy * directions[d][1]) < least * distance) continue;
          const total = totals[d][Math.floor((bins * distance) / cutoff)];
          total.distance += distance;
          total.semivariance += (residuals[i] - residuals[j]) ** 2 / 2 - known;
          total.pairs++;
        }
      }
    }
  }
  return totals.map((lags) =>
    lags
      .filter(({ pairs }) => pairs > 0)
      .map(({ distance, semivariance, pairs }) => ({
        distance: distance / pairs,
        semivariance: semivariance / pairs,
        pairs,
      })),
  );
}
