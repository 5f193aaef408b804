import { InputError } from "@anisofield/core";
import { validateLevel } from "./validate";

/** Above this sample size the corrected limiting distribution is within 3e-5 of the exact one. */
const EXACT_UP_TO = 1000;
/** 1/k! is below 1e-23 from here on. */
const POISSON_TERMS = 24;

/** The two-sided Kolmogorov–Smirnov test that independent values are uniform on [0, 1]. */
export function ksUniform(values: ArrayLike<number>): { statistic: number; p: number } {
  const sorted = Float64Array.from(values).sort();
  const n = sorted.length;
  validateSize(n);
  // A sum of weights may pass an end by rounding. NaN sorts last.
  const stray = [sorted[0], sorted[n - 1]].find((value) => !(value >= -1e-9 && value <= 1 + 1e-9));
  if (stray !== undefined) {
    throw new InputError({
      code: "invalid-probability",
      problem: `The value ${stray} is not between 0 and 1, so it cannot be tested for uniformity.`,
      remedy: "Give probabilities, such as PIT values.",
    });
  }
  let statistic = 0;
  sorted.forEach((value, i) => (statistic = Math.max(statistic, (i + 1) / n - value, value - i / n)));
  return { statistic, p: exceedance(n, statistic) };
}

/** The half-width of the band around the diagonal that holds the whole ECDF of n uniforms with probability `level`. */
export function ksBand(n: number, level: number): number {
  validateSize(n);
  validateLevel(level);
  // The Dvoretzky–Kiefer–Wolfowitz inequality bounds it from above.
  let [low, high] = [0, Math.min(1, Math.sqrt(Math.log(2 / (1 - level)) / (2 * n)))];
  while (high - low > 1e-10 * high) {
    const middle = (low + high) / 2;
    if (exceedance(n, middle) > 1 - level) low = middle;
    else high = middle;
  }
  return high;
}

function validateSize(n: number): void {
  if (Number.isInteger(n) && n > 0) return;
  throw new InputError({
    code: "too-few-values",
    problem: `A Kolmogorov–Smirnov test cannot be made of ${n} values.`,
    remedy: "Give one value or more.",
  });
}

/** P[Dₙ ≥ d]. */
function exceedance(n: number, d: number): number {
  if (d <= 0.5 / n) return 1;
  if (d >= 1) return 0;
  // Crossing both sides of the band is impossible in the first case, and has a share of about e⁻²⁴ in the second.
  if (d >= 0.5 || n * d * d > 4) return Math.min(1, 2 * oneSided(n, d));
  return n <= EXACT_UP_TO ? Math.max(0, 1 - insideBand(n, d)) : limiting(n, d);
}

/** The finite sum of Birnbaum and Tingey for one side. */
function oneSided(n: number, d: number): number {
  let sum = 0;
  let logBinomial = 0;
  for (let j = 0; d + j / n < 1; j++) {
    const reach = d + j / n;
    sum += Math.exp(logBinomial + (n - j) * Math.log1p(-reach) + (j - 1) * Math.log(reach));
    logBinomial += Math.log((n - j) / (j + 1));
  }
  return d * sum;
}

/** Durbin's formula: n!/nⁿ times the central entry of Tⁿ, for a banded T of Poisson steps that stay in the band. */
function insideBand(n: number, d: number): number {
  const k = Math.ceil(n * d);
  const size = 2 * k - 1;
  const h = k - n * d;
  const transitions = Array.from({ length: size }, (_, i) => {
    let factorial = 1;
    return Float64Array.from({ length: Math.min(i + 2, POISSON_TERMS) }, (_, jump) => {
      factorial *= Math.max(jump, 1);
      const [first, last] = [jump === i + 1, i === size - 1];
      const corner = first && last ? Math.max(0, 2 * h - 1) ** size : 0;
      return (1 - (Number(first) + Number(last)) * h ** jump + corner) / factorial;
    });
  });
  // One spare entry, always zero, stands for the column past the last.
  let [state, next] = [new Float64Array(size + 1), new Float64Array(size + 1)];
  state[k - 1] = 1;
  for (let step = 1; step <= n; step++) {
    for (let i = 0; i < size; i++) {
      const row = transitions[i];
      let sum = 0;
      for (let jump = 0; jump < row.length; jump++) sum += row[jump] * state[i + 1 - jump];
      next[i] = (sum * step) / n;
    }
    [state, next] = [next, state];
  }
  return state[k - 1];
}

/** Kolmogorov's series, with its argument shifted to absorb the leading errors in 1/√n. */
function limiting(n: number, d: number): number {
  const scaled = d * Math.sqrt(n);
  const x = scaled + 1 / (6 * Math.sqrt(n)) + (scaled - 1) / (4 * n);
  if (x < 0.15) return 1;
  let sum = 0;
  for (let k = 40; k >= 1; k--) sum = Math.exp(-2 * (k * x) ** 2) - sum;
  return Math.min(1, 2 * sum);
}
