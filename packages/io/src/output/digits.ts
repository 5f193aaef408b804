import { POWERS_OF_TEN, productError } from "../exact";

/** The most bytes that a number takes. */
export const NUMBER_BYTES = 25;
const DOUBT = 1e-6;
const ZERO = 48;
const POINT = 46;
const MINUS = 45;

const double = /* @__PURE__ */ new DataView(new ArrayBuffer(8));
/** Half the gap between doubles, for each binary exponent from −20 on. */
const HALF_GAPS = /* @__PURE__ */ Float64Array.from({ length: 70 }, (_, k) => 2 ** (k - 73));
/** The characters of 00 to 99. */
const PAIRS = /* @__PURE__ */ Uint16Array.from(
  { length: 100 },
  (_, k) => 257 * ZERO + 256 * Math.floor(k / 10) + (k % 10),
);

/**
 * Writes the characters of `String(values[index])`, and returns where they end. Making the string would take most of the
 * time of a large table. The value is scaled exactly to 17 digits, and rounded to the fewest that still mean the same double.
 */
export function writeNumber(values: Float64Array, index: number, out: DataView, start: number): number {
  const size = Math.abs(values[index]);
  if (!(size >= 1e-5 && size < 1e15)) return writeSlowly(values[index], out, start);
  double.setFloat64(0, size, true);
  const exponent = (double.getUint16(6, true) >> 4) - 1023;
  // How many digits stand before the point: the exponent times log10(2) tells it to within one.
  let whole = ((exponent * 78913) >> 18) + 1;
  whole += +(size * POWERS_OF_TEN[17 - whole] >= 1e17);
  const scale = POWERS_OF_TEN[17 - whole];
  const reach = HALF_GAPS[exponent + 20] * scale;
  let head = (size * scale * 1e-8) | 0;
  const rest = size * scale - head * 1e8 + productError(size, scale);

  const by100 = 100 * Math.floor(rest * 0.01 + 0.5);
  const by10 = 10 * Math.floor(rest * 0.1 + 0.5);
  const by1 = Math.floor(rest + 0.5);
  const off100 = Math.abs(by100 - rest);
  const off10 = Math.abs(by10 - rest);
  const doubt = Math.min(Math.abs(off100 - reach), Math.abs(off10 - reach), 5 - off10, 0.5 - Math.abs(by1 - rest));
  // Arithmetic in place of branches, which would go either way at random.
  let tail = (by1 + +(off10 < reach) * (by10 - by1) + +(off100 < reach) * (by100 - by10)) | 0;
  if (tail < 0 || tail >= 1e8) {
    head += tail < 0 ? -1 : 1;
    tail += tail < 0 ? 1e8 : -1e8;
  }
  if (doubt < DOUBT || head < 1e8 || head >= 1e9) return writeSlowly(values[index], out, start);

  out.setUint8(start, MINUS);
  let at = start + +(values[index] < 0);
  if (whole <= 0) {
    out.setUint8(at++, ZERO);
    out.setUint8(at++, POINT);
    for (let k = whole; k < 0; k++) out.setUint8(at++, ZERO);
  }
  const first = whole > 0 ? at + 1 : at;
  const leading = (head / 100_000_000) | 0;
  out.setUint8(first, ZERO + leading);
  writeEight(head - 100_000_000 * leading, out, first + 1);
  writeEight(tail, out, first + 9);
  if (whole > 0) {
    for (let k = at; k < at + whole; k++) out.setUint8(k, out.getUint8(k + 1));
    out.setUint8(at + whole, POINT);
  }
  let end = first + 17;
  while (out.getUint8(end - 1) === ZERO) end--;
  return out.getUint8(end - 1) === POINT ? end - 1 : end;
}

function writeEight(integer: number, out: DataView, at: number): void {
  const high = ((integer | 0) / 10_000) | 0;
  const low = (integer - 10_000 * high) | 0;
  const first = (high / 100) | 0;
  const third = (low / 100) | 0;
  out.setInt32(at, (PAIRS[first] << 16) | PAIRS[high - 100 * first]);
  out.setInt32(at + 4, (PAIRS[third] << 16) | PAIRS[low - 100 * third]);
}

function writeSlowly(value: number, out: DataView, start: number): number {
  const text = String(value);
  for (let k = 0; k < text.length; k++) out.setUint8(start + k, text.charCodeAt(k));
  return start + text.length;
}
