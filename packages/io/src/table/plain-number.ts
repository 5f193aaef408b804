import { POWERS_OF_TEN, productError } from "../exact";

/**
 * What `Number` gives for digits with an optional minus and decimal mark, in a third of the time that a pattern and
 * `Number` take. NaN for any other text, for over 18 digits, and where the rounding is too close to call.
 */
export function plainNumber(text: string, mark: number): number {
  const negative = text.charCodeAt(0) === 45;
  const length = text.length;
  // The first nine digits, and the others.
  let head = 0;
  let tail = 0;
  let digits = 0;
  let point = -1;
  for (let at = negative ? 1 : 0; at < length; at++) {
    const code = text.charCodeAt(at);
    if (code === mark && point < 0) point = at;
    else if (code < 48 || code > 57 || digits === 18) return NaN;
    else if (digits++ < 9) head = 10 * head + code - 48;
    else tail = 10 * tail + code - 48;
  }
  if (digits === 0 || point === length - 1) return NaN;
  const divisor = POWERS_OF_TEN[point < 0 ? 0 : length - 1 - point];
  const shifted = head * POWERS_OF_TEN[digits > 9 ? digits - 9 : 0];
  const whole = shifted + tail;
  let value = whole / divisor;
  if (digits > 15) {
    const remainder = whole - value * divisor - productError(value, divisor) + (shifted - whole + tail);
    const correction = remainder / divisor;
    if (value + correction * 0.999999 !== value + correction * 1.000001) return NaN;
    value += correction;
  }
  return negative ? -value : value;
}
