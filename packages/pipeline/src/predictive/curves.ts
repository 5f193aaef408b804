import type { Measurement } from "@anisofield/core";
import { normalCdf } from "@anisofield/scoring";
import type { Link } from "./expected";
import { LONGEST_LINK_STEP, productMode } from "./quadrature";

/** In SDs of η, and in widths of the curve. */
const REACH = 6.5;
const SETTLED = 1e-11;
/** An SD below the step over 2^this moves no probability by 1e-4, and is raised to that. */
const MOST_HALVINGS = 6;
/** Of the Gaussian that keeps the curve's centre finite for a zero. */
const WIDE = 10;

/** P[Y ≤ value] for η ~ N(mean, sd²). It depends on nothing that was asked before. */
export type Curve = (mean: number, sd: number) => number;

/**
 * As a function of η, P[Y ≤ value] falls from 1 to 0, and for a large count it does so abruptly. A Gaussian step of the
 * same place and width integrates in closed form. The rest is a short, smooth ripple, which the trapezoidal rule takes
 * on a lattice that all rows share. `onGrowth` hears how many numbers are newly kept.
 */
export function createCurve(
  measurement: Measurement,
  link: Link,
  value: number,
  onGrowth?: (size: number) => void,
): Curve {
  const linked = link !== "identity";
  const guess = link === "log" ? Math.log(value || 1) : linked ? 0 : value;
  const wide = linked ? WIDE : WIDE * Math.sqrt(measurement.variance(value));
  const { mode: centre, width } = productMode(measurement.logDensity(value), guess, wide);
  const longest = Math.min(0.7 * width, linked ? LONGEST_LINK_STEP : 0.4 * width);
  const ripple = (offset: number): number => measurement.cdf(value, centre + offset) - normalCdf(-offset / width) || 0;

  // How far the ripple reaches on each side, which is found only as far as it is asked for.
  const ends = [REACH * width, REACH * width];
  const settled = [false, false];
  function reach(side: number, wanted: number): number {
    while (wanted > ends[side] && !settled[side]) {
      if (Math.abs(ripple(side ? ends[side] : -ends[side])) < SETTLED) settled[side] = true;
      else ends[side] *= 1.5;
    }
    return Math.min(wanted, ends[side]);
  }

  const levels: { first: number; values: Float64Array }[] = [];
  function cover(level: number, from: number, to: number): (typeof levels)[number] {
    const old = levels.at(level);
    if (old && from >= old.first && to < old.first + old.values.length) return old;
    const spare = old ? old.values.length >> 1 : 0;
    const first = Math.min(from - spare, old?.first ?? from);
    const last = Math.max(to + spare, old ? old.first + old.values.length - 1 : to);
    const values = new Float64Array(last - first + 1).fill(NaN);
    if (old) values.set(old.values, old.first - first);
    onGrowth?.(values.length + 50);
    return (levels[level] = { first, values });
  }

  return (mean, given) => {
    let [level, step] = [0, longest];
    for (; step > 0.8 * given && level < MOST_HALVINGS; level++) step /= 2;
    const sd = Math.max(given, step / 0.8);
    const offset = mean - centre;
    const smooth = normalCdf(-offset / Math.sqrt(sd * sd + width * width));
    const from = Math.ceil(-reach(0, REACH * sd - offset) / step);
    const to = Math.floor(reach(1, REACH * sd + offset) / step);
    if (!(from <= to)) return smooth;

    const { first, values } = cover(level, from, to);
    // The Gaussian's heights at even steps follow by two products each.
    const [z, d] = [(from * step - offset) / sd, step / sd];
    const shrink = Math.exp(-d * d);
    let height = Math.exp(-(z * z) / 2);
    let ratio = Math.exp(-d * (z + d / 2));
    let total = 0;
    for (let k = from - first; k <= to - first; k++) {
      if (Number.isNaN(values[k])) values[k] = ripple((k + first) * step);
      total += height * values[k];
      height *= ratio;
      ratio *= shrink;
    }
    return smooth + (total * d) / Math.sqrt(2 * Math.PI);
  };
}
