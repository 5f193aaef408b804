import type { RadialTable } from "@anisofield/core";
import { besselK1, decorrelation } from "./bessel";

// z K1(z) as a piecewise polynomial in z². Each octave of z² is cut into 16 pieces, so the exponent and the first four
// mantissa bits of z² name its piece. The pieces shrink toward the logarithmic singularity at zero, and an evaluation
// needs no sqrt, log or exp.
const PIECES_PER_OCTAVE = 16;
const FIRST_OCTAVE = -22;
/** From z² = 2¹¹ on, the correlation is below 2e-19. */
const END_OCTAVE = 11;
const PIECES = (END_OCTAVE - FIRST_OCTAVE) * PIECES_PER_OCTAVE;
const TERMS = 8;
/** A piece holds its centre, then its coefficients. */
const STRIDE = TERMS + 1;

/** z K1(z) from z², to 1e-15 absolute, and to a unit in the last place near 1. */
export type Correlation = (square: number) => number;

let tabulated: Float64Array | undefined;
let built: Correlation | undefined;

/** Always the same pure function. Its table is made on first use, so that importing this package costs nothing. */
export function correlationFunction(): Correlation {
  return (built ??= build());
}

/** The function's own table, in the form that solvers read. */
export const correlationTable = (): Pick<RadialTable, "firstOctave" | "pieces"> => ({
  firstOctave: FIRST_OCTAVE,
  pieces: (tabulated ??= tabulate()),
});

function build(): Correlation {
  // The compiler folds a closure's constants into the loop, which it cannot do with those of a bundled module.
  const table = correlationTable().pieces;
  const bits = new DataView(new ArrayBuffer(8));
  const firstPiece = (1023 + FIRST_OCTAVE) * PIECES_PER_OCTAVE;
  const [pieces, stride] = [PIECES, STRIDE];
  return (square) => {
    bits.setFloat64(0, square, true);
    const piece = bits.getUint16(6, true) - firstPiece;
    if (piece < 0) return 1 - decorrelation(square);
    if (piece >= pieces) return square > 1 ? 0 : NaN;
    const at = piece * stride;
    const t = square - table[at];
    const tt = t * t;
    const low = table[at + 2] + t * table[at + 3] + tt * (table[at + 4] + t * table[at + 5]);
    const high = table[at + 6] + t * table[at + 7] + tt * table[at + 8];
    return table[at + 1] + t * (low + tt * tt * high);
  };
}

function tabulate(): Float64Array {
  const table = new Float64Array(PIECES * STRIDE);
  for (let piece = 0; piece < PIECES; piece++) {
    const octave = 2 ** (FIRST_OCTAVE + Math.floor(piece / PIECES_PER_OCTAVE));
    const radius = octave / (2 * PIECES_PER_OCTAVE);
    const centre = octave + (2 * (piece % PIECES_PER_OCTAVE) + 1) * radius;
    // Near zero, fit the difference from one: it is known to many more places.
    const near = centre < 2;
    const exact = (square: number): number =>
      near ? -decorrelation(square) : Math.sqrt(square) * besselK1(Math.sqrt(square));
    const coefficients = interpolate((t) => exact(centre + t), radius);
    if (near) coefficients[0] += 1;
    table[piece * STRIDE] = centre;
    table.set(coefficients, piece * STRIDE + 1);
  }
  return table;
}

/** The coefficients, lowest first, of the polynomial that meets f at the Chebyshev points of [−radius, radius]. */
function interpolate(f: (t: number) => number, radius: number): number[] {
  const nodes = Array.from({ length: TERMS }, (_, k) => radius * Math.cos((Math.PI * (k + 0.5)) / TERMS));
  const c = nodes.map(f);
  // Divided differences, and then Newton's form multiplied out.
  for (let k = 1; k < TERMS; k++) {
    for (let i = TERMS - 1; i >= k; i--) c[i] = (c[i] - c[i - 1]) / (nodes[i] - nodes[i - k]);
  }
  for (let k = TERMS - 2; k >= 0; k--) {
    for (let i = k; i < TERMS - 1; i++) c[i] -= nodes[k] * c[i + 1];
  }
  return c;
}
