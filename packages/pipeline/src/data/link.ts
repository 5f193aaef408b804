import type { Columns, Likelihood } from "@anisofield/core";
import { rowMeasurements } from "@anisofield/model";

/** No mean of finite data lies further out on a log or logit scale than about this. */
const FARTHEST = 200;

/** What a row adds to its linear predictor. An absent column adds nothing. */
export const rowShifts = (columns: Columns | undefined, count: number): Float64Array =>
  new Float64Array(count).map((_, i) => (columns?.offset?.[i] ?? 0) + Math.log(columns?.exposure?.[i] ?? 1));

/** The η that fits all rows best, which is the link of the overall mean. Undefined where none does, as for all zeros. */
export function overallLevel(
  likelihood: Likelihood,
  parameters: readonly number[],
  values: Float64Array,
  columns?: Columns,
): number | undefined {
  const measurementOf = rowMeasurements(likelihood, parameters, columns);
  const densities = Array.from(values, (value, i) => measurementOf(i).logDensity(value));
  const shifts = rowShifts(columns, values.length);
  const derivatives = new Float64Array(3);
  const slope = (eta: number): number =>
    densities.reduce((sum, density, i) => (density(eta + shifts[i], derivatives), sum + derivatives[0]), 0);
  // A slope that underflows to 0 has not turned.
  let [low, high] = [-FARTHEST, FARTHEST];
  if (!(slope(low) > 0 && slope(high) < 0)) return undefined;
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (slope(middle) > 0) low = middle;
    else high = middle;
  }
  return low;
}
