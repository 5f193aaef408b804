import type { Points, Series } from "@anisofield/core";

/** A wave with this many half waves to the longer side has half the SD of a flat one. */
const HALF_SD_WAVE = 2;

export interface Wave {
  /** Half waves along each side. */
  readonly orders: readonly [number, number];
  /** With these, and standard normal weights, the series has a mean variance of one over the box. */
  readonly sd: number;
}

export function wavesOf({ sides, order }: Series): Wave[] {
  const shares = sides.map((side) => side / Math.max(...sides));
  const [first, second] = shares.map((share) => Math.round(order * share));
  const waves: Wave[] = [];
  let variance = 0;
  for (let i = 0; i <= first; i++) {
    for (let j = i === 0 ? 1 : 0; j <= second; j++) {
      const length = Math.hypot(i && i / shares[0], j && j / shares[1]);
      const sd = 1 / (1 + (length / HALF_SD_WAVE) ** 2);
      waves.push({ orders: [i, j], sd });
      variance += (sd * sd) / (i > 0 && j > 0 ? 4 : 2);
    }
  }
  return waves.map(({ orders, sd }) => ({ orders, sd: sd / Math.sqrt(variance) }));
}

/** Σ weight · sd · cos(π i s) cos(π j t) at each point, where s and t run from 0 to 1 across the box. */
export function sumSeries(series: Series, weights: ArrayLike<number>, points: Points): Float64Array {
  const { centre, angle, sides, order } = series;
  const waves = wavesOf(series);
  const factors = Float64Array.from(waves, ({ sd }, k) => sd * weights[k]);
  const [firsts, seconds] = [0, 1].map((side) => Int32Array.from(waves, ({ orders }) => orders[side]));
  const [along, across] = [new Float64Array(order + 1), new Float64Array(order + 1)];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const sums = new Float64Array(points.length / 2);
  for (let i = 0; i < sums.length; i++) {
    const x = points[2 * i] - centre[0];
    const y = points[2 * i + 1] - centre[1];
    fillCosines(cos * x + sin * y, sides[0], along);
    fillCosines(cos * y - sin * x, sides[1], across);
    let sum = 0;
    for (let k = 0; k < factors.length; k++) sum += factors[k] * along[firsts[k]] * across[seconds[k]];
    sums[i] = sum;
  }
  return sums;
}

function fillCosines(offset: number, side: number, out: Float64Array): void {
  const share = side > 0 ? Math.min(Math.max(0.5 + offset / side, 0), 1) : 0;
  out[0] = 1;
  out[1] = Math.cos(Math.PI * share);
  for (let k = 2; k < out.length; k++) out[k] = 2 * out[1] * out[k - 1] - out[k - 2];
}
