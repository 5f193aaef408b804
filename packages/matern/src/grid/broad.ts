import { InputError, option, type Random, say } from "@anisofield/core";
import type { Split } from "./split";

/** Waves past this (κ² + k²)T are left out. */
const LAST_EXPONENT = 14;
/** Near zero, neighbouring frequencies differ by the factor exp(GRADING). */
const GRADING = 0.5;
/** The finest spacing as a share of the widest. It is fixed for all usual ranges, so a seed keeps its waves. */
const CROWDING = 2e-3;
const MOST_OPERATIONS = 1e10;
const MOST_ENTRIES = 2e7;

/** The nodes from zero upward of a rule for even integrands, with weights for both signs together. */
interface Rule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

export interface Waves {
  readonly alongP: Float64Array;
  readonly alongQ: Float64Array;
  /** For each frequency along p, the SD of the wave with each ± frequency along q, as far as they matter. */
  readonly amplitudes: readonly Float64Array[];
}

/**
 * The trapezoidal rule in u, with k = (Δ/β) asinh(ε sinh βu). Far from zero its spacing Δ resolves the oscillation
 * across the grid; toward zero it shrinks geometrically, to resolve the spectrum's peak of width κ.
 */
function planRule(extent: number, decay: number): { count: number; build(): Rule } {
  const spacing = (2 * Math.PI) / (2 * extent + 6);
  const crowding = Math.min(CROWDING, (Math.sqrt(decay) * GRADING) / spacing);
  const count = Math.ceil(Math.sqrt(LAST_EXPONENT - decay) / spacing - Math.log(crowding) / GRADING) + 1;
  function build(): Rule {
    const [nodes, weights] = [new Float64Array(count), new Float64Array(count)];
    for (let u = 0; u < count; u++) {
      // The map is a straight line long before sinh overflows.
      const curved = Math.min(GRADING * u, 100);
      const inner = crowding * Math.sinh(curved);
      nodes[u] = (spacing / GRADING) * (Math.asinh(inner) + GRADING * u - curved);
      weights[u] = ((u === 0 ? 1 : 2) * spacing * crowding * Math.cosh(curved)) / Math.hypot(1, inner);
    }
    return { nodes, weights };
  }
  return { count, build };
}

export function broadWaves({ columns, rows, p, q, shear, decay }: Split): Waves {
  if (decay >= LAST_EXPONENT) return { alongP: new Float64Array(0), alongQ: new Float64Array(0), amplitudes: [] };
  const plans = [p * (columns + Math.abs(shear) * rows), q * rows].map((extent) => planRule(extent, decay));
  const [countP, countQ] = plans.map(({ count }) => count);
  if (countP * rows * (columns + 2 * countQ) > MOST_OPERATIONS || countQ * (countP + rows) > MOST_ENTRIES) {
    throw new InputError({
      code: "too-large",
      problem: `The ratio is too large for the FFT on a grid of ${columns} by ${rows} cells, at so long a range.`,
      remedy: say`Give a smaller ${option("ratio")} or ${option("range")}, or a larger ${option("cell")}.`,
    });
  }
  const [ruleP, ruleQ] = plans.map(({ build }) => build());
  const amplitudes = Array.from(ruleP.nodes, (kp, j) =>
    ruleQ.nodes
      .filter((kq) => decay + kp * kp + kq * kq < LAST_EXPONENT)
      .map((kq, l) => {
        const s = decay + kp * kp + kq * kq;
        const spectrum = (decay * Math.exp(-s) * (1 + s)) / (Math.PI * s * s);
        return Math.sqrt(spectrum * ruleP.weights[j] * ruleQ.weights[l]);
      }),
  );
  return { alongP: ruleP.nodes, alongQ: ruleQ.nodes, amplitudes };
}

/** Adds the waves, first summed along q for each row, and then spread along that row. */
export function addBroad(
  split: Split,
  { alongP, alongQ, amplitudes }: Waves,
  random: Random,
  field: Float64Array,
): void {
  const { columns, rows, p, q, shear } = split;
  const count = alongQ.length;
  // Phases count from the middle, so that a change of the parameters moves the picture least.
  const [middleColumn, middleRow] = [(columns - 1) / 2, (rows - 1) / 2];
  const [cosQ, sinQ] = [Math.cos, Math.sin].map((wave) =>
    new Float64Array(rows * count).map((_, k) => wave(alongQ[k % count] * q * (Math.floor(k / count) - middleRow))),
  );
  const [cosP, sinP] = [new Float64Array(columns), new Float64Array(columns)];
  const weights = new Float64Array(4 * count);
  amplitudes.forEach((sds, j) => {
    // A stream for each frequency: a wave keeps its weight when others come and go.
    const stream = random.fork(j);
    for (let k = 0; k < 4 * sds.length; k++) weights[k] = sds[k >> 2] * stream.normal();
    const frequency = alongP[j] * p;
    for (let i = 0; i < columns; i++) {
      cosP[i] = Math.cos(frequency * (i - middleColumn));
      sinP[i] = Math.sin(frequency * (i - middleColumn));
    }
    for (let row = 0; row < rows; row++) {
      let even = 0;
      let odd = 0;
      for (let l = 0, at = row * count; l < sds.length; l++, at++) {
        even += weights[4 * l] * cosQ[at] + weights[4 * l + 1] * sinQ[at];
        odd += weights[4 * l + 2] * cosQ[at] + weights[4 * l + 3] * sinQ[at];
      }
      const shift = frequency * shear * (row - middleRow);
      const ofCos = even * Math.cos(shift) - odd * Math.sin(shift);
      const ofSin = even * Math.sin(shift) + odd * Math.cos(shift);
      for (let i = 0, at = row * columns; i < columns; i++, at++) field[at] += ofCos * cosP[i] + ofSin * sinP[i];
    }
  });
}
