import type { Random } from "@anisofield/core";
import FFT from "fft.js";
import type { Split } from "./split";

/** The fine covariance is tabulated over log c, with c = d²/4T, and is below 1e-10 of its variance past the end. */
const [LEAST_C, MOST_C] = [1e-12, 20];
const TABLE_STEP = 0.04;
const MIXTURE_STEP = 0.35;

/** c ↦ b ∫ exp(−bτ − c/τ) dτ over (0, 1), with b = κ²T, by cubic Hermite interpolation. */
function fineCovariance(decay: number): (c: number) => number {
  const first = Math.log(LEAST_C);
  const size = Math.ceil((Math.log(MOST_C) - first) / TABLE_STEP) + 2;
  const nodes = new Float64Array(size).map((_, i) => Math.exp(first + i * TABLE_STEP));
  const [values, slopes] = [new Float64Array(size), new Float64Array(size)];
  // The trapezoidal rule in the logit of τ.
  for (let logit = -28; logit < 24; logit += MIXTURE_STEP) {
    const tau = 1 / (1 + Math.exp(-logit));
    const weight = (MIXTURE_STEP * decay * Math.exp(-decay * tau) * tau) / (1 + Math.exp(logit));
    for (let i = 0; i < size && nodes[i] < 36 * tau; i++) {
      const term = weight * Math.exp(-nodes[i] / tau);
      values[i] += term;
      slopes[i] -= (TABLE_STEP * term * nodes[i]) / tau;
    }
  }
  return (c) => {
    if (c <= LEAST_C) return values[0];
    const position = (Math.log(c) - first) / TABLE_STEP;
    const i = Math.floor(position);
    const t = position - i;
    const rise = values[i + 1] - values[i];
    return values[i] + t * (rise + (1 - t) * ((1 - t) * (slopes[i] - rise) + t * (rise - slopes[i + 1])));
  };
}

/** Replaces the first columns of a real array by the real plus the imaginary part of its Fourier transform. */
function hartleyTransform(values: Float64Array, { width, height }: Split, columns: number): void {
  const [alongRows, alongColumns] = [new FFT(width), new FFT(height)];
  // A real row's transform is symmetric, so half of it is kept, column by column.
  const half = new Float64Array((width + 2) * height);
  const line = new Float64Array(2 * Math.max(width, height));
  for (let row = 0; row < height; row++) {
    alongRows.realTransform(line, values.subarray(row * width, (row + 1) * width));
    for (let column = 0; column <= width / 2; column++) {
      half[2 * (column * height + row)] = line[2 * column];
      half[2 * (column * height + row) + 1] = line[2 * column + 1];
    }
  }
  for (let column = 0; column <= width / 2; column++) {
    alongColumns.transform(line, half.subarray(2 * column * height, 2 * (column + 1) * height));
    const mirrored = column > 0 && width - column < columns;
    for (let row = 0; row < height; row++) {
      if (mirrored) values[((height - row) % height) * width + width - column] = line[2 * row] - line[2 * row + 1];
      if (column < columns && !(mirrored && 2 * column === width))
        values[row * width + column] = line[2 * row] + line[2 * row + 1];
    }
  }
}

/**
 * The SD of each wave on the torus. By Poisson's formula, the transform of the sampled and wrapped covariance is the
 * spectrum summed over all of its aliases, so it is positive but for rounding.
 */
export function fineAmplitudes(split: Split): Float64Array {
  const { width, height, p, q, shear } = split;
  const covariance = fineCovariance(split.decay);
  const torus = new Float64Array(width * height);
  const lastRow = Math.floor(Math.sqrt(4 * MOST_C) / q);
  for (let j = 0; j <= lastRow; j++) {
    const reach = Math.sqrt(Math.max(4 * MOST_C - (q * j) ** 2, 0)) / p;
    const [below, above] = [(j & (height - 1)) * width, (-j & (height - 1)) * width];
    for (let i = Math.ceil(shear * j - reach); i <= shear * j + reach; i++) {
      const value = covariance(((p * (i - shear * j)) ** 2 + (q * j) ** 2) / 4);
      torus[below + (i & (width - 1))] += value;
      if (j > 0) torus[above + (-i & (width - 1))] += value;
    }
  }
  hartleyTransform(torus, split, width);
  for (let k = 0; k < torus.length; k++) torus[k] = Math.sqrt(Math.max(torus[k], 0) / torus.length);
  return torus;
}

/** With a symmetric spectrum, waves cos + sin with real normal weights have the stationary covariance. */
export function drawFine(split: Split, amplitudes: Float64Array, random: Random): Float64Array {
  const { columns, rows, width } = split;
  const torus = new Float64Array(amplitudes.length);
  for (let k = 0; k < torus.length; k++) torus[k] = amplitudes[k] * random.normal();
  hartleyTransform(torus, split, columns);
  const field = new Float64Array(columns * rows);
  for (let row = 0; row < rows; row++) field.set(torus.subarray(row * width, row * width + columns), row * columns);
  return field;
}
