import type { RadialTable } from "@anisofield/core";
import { besselK1, decorrelation } from "./bessel";
import { besselPair, gamma } from "./bessel-k";

// The correlation as a piecewise polynomial in z². Each octave of z² is cut into 16 pieces, so the exponent and the first four
// mantissa bits of z² name its piece. The pieces shrink toward the singularity at zero, and an evaluation
// needs no sqrt, log or exp.
const PIECES_PER_OCTAVE = 16;
const FIRST_OCTAVE = -22;
/** From z² = 2¹¹ on, the correlation is below 2e-19 at ν = 1, and 1e-16 at ν = 3. */
const END_OCTAVE = 11;
const PIECES = (END_OCTAVE - FIRST_OCTAVE) * PIECES_PER_OCTAVE;
const TERMS = 8;
/** A piece holds its centre, then its coefficients. */
const STRIDE = TERMS + 1;
/** Below this z² the roughest correlation rounds to 1, and the smoothest one's K would soon overflow. */
const LEAST_SQUARE = 1e-100;
/** A gradient asks for two smoothnesses in turn, and a model may have two fields. */
const KEPT_TABLES = 4;

/** 2^(1−ν)/Γ(ν) z^ν K_ν(z) from z². At ν = 1 it is good to 1e-15, and to a unit in the last place near 1. */
export type Correlation = (square: number) => number;

/** The function, and its own table in the form that solvers read. */
export interface Tabulated extends Pick<RadialTable, "firstOctave" | "pieces"> {
  readonly correlation: Correlation;
}

let usual: Tabulated | undefined;
const recent = new Map<number, Tabulated>();

/** Tables are made on first use, so that importing this package costs nothing. */
export function tabulated(smoothness = 1): Tabulated {
  if (smoothness === 1) return (usual ??= build(tabulate(interpolated), (square) => 1 - decorrelation(square)));
  const found = recent.get(smoothness) ?? expand(smoothness);
  recent.delete(smoothness);
  recent.set(smoothness, found);
  if (recent.size > KEPT_TABLES) recent.delete([...recent.keys()][0]);
  return found;
}

export const correlationFunction = (smoothness = 1): Correlation => tabulated(smoothness).correlation;

function build(table: Float64Array, belowTable: Correlation): Tabulated {
  // The compiler folds a closure's constants into the loop, which it cannot do with those of a bundled module.
  const bits = new DataView(new ArrayBuffer(8));
  const firstPiece = (1023 + FIRST_OCTAVE) * PIECES_PER_OCTAVE;
  const [pieces, stride] = [PIECES, STRIDE];
  const correlation: Correlation = (square) => {
    bits.setFloat64(0, square, true);
    const piece = bits.getUint16(6, true) - firstPiece;
    if (piece < 0) return belowTable(square);
    if (piece >= pieces) return square > 1 ? 0 : NaN;
    const at = piece * stride;
    const t = square - table[at];
    const tt = t * t;
    const low = table[at + 2] + t * table[at + 3] + tt * (table[at + 4] + t * table[at + 5]);
    const high = table[at + 6] + t * table[at + 7] + tt * table[at + 8];
    return table[at + 1] + t * (low + tt * tt * high);
  };
  return { correlation, firstOctave: FIRST_OCTAVE, pieces: table };
}

function tabulate(coefficientsAt: (centre: number, radius: number) => ArrayLike<number>): Float64Array {
  const table = new Float64Array(PIECES * STRIDE);
  for (let piece = 0; piece < PIECES; piece++) {
    const octave = 2 ** (FIRST_OCTAVE + Math.floor(piece / PIECES_PER_OCTAVE));
    const radius = octave / (2 * PIECES_PER_OCTAVE);
    const centre = octave + (2 * (piece % PIECES_PER_OCTAVE) + 1) * radius;
    table[piece * STRIDE] = centre;
    table.set(coefficientsAt(centre, radius), piece * STRIDE + 1);
  }
  return table;
}

/**
 * An estimated ν needs a new table for each evaluation, so a piece takes a single Bessel function: f(s) = z^ν K_ν(z),
 * with s = z², solves 4s f″ + 4(1 − ν) f′ = f, which gives its Taylor series from its value and slope. It is good to 1e-13.
 */
function expand(smoothness: number): Tabulated {
  const bessel = besselPair(smoothness);
  const scale = 2 ** (1 - smoothness) / gamma(smoothness);
  const c = new Float64Array(TERMS);
  const table = tabulate((centre) => {
    const z = Math.sqrt(centre);
    const [lower, upper] = bessel(z);
    const factor = scale * z ** smoothness;
    c[0] = factor * upper;
    c[1] = (-factor * lower) / (2 * z);
    for (let k = 1; k < TERMS - 1; k++) {
      c[k + 1] = (c[k - 1] - 4 * k * (k - smoothness) * c[k]) / (4 * centre * k * (k + 1));
    }
    return c;
  });
  return build(table, (square) => {
    if (square < LEAST_SQUARE) return 1;
    return Math.min(scale * square ** (smoothness / 2) * bessel(Math.sqrt(square))[1], 1);
  });
}

/** A piece of z K1(z). */
function interpolated(centre: number, radius: number): number[] {
  // Near zero, fit the difference from one: it is known to many more places.
  const near = centre < 2;
  const exact = (square: number): number =>
    near ? -decorrelation(square) : Math.sqrt(square) * besselK1(Math.sqrt(square));
  const coefficients = interpolate((t) => exact(centre + t), radius);
  if (near) coefficients[0] += 1;
  return coefficients;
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
