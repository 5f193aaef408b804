import { normalQuantile } from "@anisofield/scoring";
import { clamp } from "../numbers";

/** A distribution, with rungs of values that are the same for many rows, so that work at a rung is done once. */
export interface Ladder {
  /** The value at a place on the scale of η. Whole, for counts. */
  valueAt(place: number): number;
  /** The same before rounding. */
  smoothAt(place: number): number;
  cdf(value: number): number;
  /** The middle and the SD of the distribution on that scale, roughly. */
  readonly centre: number;
  readonly spread: number;
  /** Between rungs: a power of two times a constant. */
  readonly step: number;
  readonly whole: boolean;
  /** P[Y = 0] where no value is negative. */
  readonly zero?: () => number;
}

/** Up to here a count's quantile is searched to the unit. Beyond, it is interpolated as for an amount. */
const EXACT_COUNTS = 500;
const HALVINGS = 2;
const MOST_RUNGS = 2000;

export function ladderQuantile(ladder: Ladder, probability: number): number {
  const { valueAt, cdf, step, whole } = ladder;
  if (ladder.zero && ladder.zero() >= probability) return 0;
  const z = normalQuantile(probability);
  const rung = (k: number) => {
    const value = valueAt(k * step);
    return { k, value, below: cdf(value) };
  };
  let low = rung(Math.round((ladder.centre + z * ladder.spread) / step));
  let high = low;
  for (let leap = 1; low.below >= probability && leap < MOST_RUNGS; leap *= 2) [low, high] = [rung(low.k - leap), low];
  for (let leap = 1; high.below < probability && leap < MOST_RUNGS; leap *= 2)
    [low, high] = [high, rung(high.k + leap)];

  for (let gap = high.k - low.k; gap > 1e-9; gap = high.k - low.k) {
    if (whole && high.value - low.value <= 1) return high.value;
    if (gap <= 2 ** -HALVINGS && !(whole && (low.value < EXACT_COUNTS || high.value - low.value < 8))) break;
    const middle = rung((low.k + high.k) / 2);
    if (middle.below < probability) low = middle;
    else high = middle;
  }
  // The normal score is nearly straight between two near rungs.
  const [from, to] = [low, high].map(({ below }) => normalQuantile(clamp(below, 1e-15, 1 - 1e-15)));
  const share = clamp((z - from) / (to - from) || 0, 0, 1);
  const bend = ladder.smoothAt((low.k + share * (high.k - low.k)) * step) - ladder.smoothAt(low.k * step);
  const length = ladder.smoothAt(high.k * step) - ladder.smoothAt(low.k * step);
  const value = low.value + (bend / length || 0) * (high.value - low.value);
  return whole ? Math.ceil(value) : value;
}

/** A tail that adds less than this share to the score is left out. */
const TAIL = 1e-5;

/** The rungs between which the distribution function matters to the score, in order. */
function knotsOf(ladder: Ladder, observed: number): { values: number[]; belows: number[] } {
  const { valueAt, cdf, step } = ladder;
  const middle = Math.round(ladder.centre / step);
  const start = valueAt(middle * step);
  const [values, belows] = [[start], [cdf(start)]];
  const zero = ladder.zero?.();
  // ∫ F (1 − F), which is the score's expectation.
  let size = 0;
  for (const side of [1, -1]) {
    for (let k = 1; k < MOST_RUNGS; k++) {
      const [last, reached] = [values[values.length - 1], belows[belows.length - 1]];
      const tail = side > 0 ? 1 - reached : reached;
      const passed = side * (last - observed) >= 0;
      if (tail < TAIL ** 2 || (tail < TAIL && k > 1)) break;
      if (passed && tail < 0.01 && last !== start && tail * tail * Math.abs(last - start) < TAIL * size) break;
      const flat = side < 0 && zero !== undefined && (reached - zero) * last <= 30 * TAIL * size;
      if (flat && last === 0) break;
      const value = flat ? 0 : valueAt((middle + side * k) * step);
      if (value === last || !Number.isFinite(value)) continue;
      const below = flat ? zero : cdf(value);
      size += Math.abs(value - last) * below * (1 - below);
      values.push(value);
      belows.push(below);
    }
    // This puts the start last, for the walk down, and after that walk the least value first.
    values.reverse();
    belows.reverse();
  }
  return { values, belows };
}

/** ∫ (F(y) − 1[y ≥ observed])² dy, with F cubic between rungs. For counts the integral is a sum. */
export function ladderCrps(ladder: Ladder, observed: number): number {
  const { values, belows } = knotsOf(ladder, observed);
  const count = values.length;

  function between(cell: number, at: number): number {
    const first = clamp(cell - 1, 0, Math.max(count - 4, 0));
    const end = Math.min(first + 4, count);
    let total = 0;
    for (let a = first; a < end; a++) {
      let term = belows[a];
      for (let b = first; b < end; b++) if (b !== a) term *= (at - values[b]) / (values[a] - values[b]);
      total += term;
    }
    return clamp(total, belows[cell], belows[cell + 1]);
  }

  // Gauss's rule of two points, for an interval or for the whole numbers in it.
  function piece(cell: number, from: number, to: number, target: number): number {
    const length = to - from;
    if (!(length > 0)) return 0;
    const unit = Number(ladder.whole);
    const [middle, half] = [(from + to - unit) / 2, length * Math.sqrt((1 - unit / length / length) / 12)];
    return (length / 2) * ((between(cell, middle - half) - target) ** 2 + (between(cell, middle + half) - target) ** 2);
  }

  let total = Math.max(values[0] - observed, 0) + Math.max(observed - values[count - 1], 0);
  for (let cell = 0; cell + 1 < count; cell++) {
    const split = clamp(observed, values[cell], values[cell + 1]);
    total += piece(cell, values[cell], split, 0) + piece(cell, split, values[cell + 1], 1);
  }
  return total;
}
