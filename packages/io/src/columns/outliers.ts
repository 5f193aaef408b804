import { type Check, createCheck, option, say } from "@anisofield/core";
import { quote, rowList } from "../messages";

/** -999, -9999.9, 99999 and so on, the ends of 16-bit integers, and the fill values of rasters. */
function isCode(value: number): boolean {
  const size = Math.abs(value);
  if (size < 99) return false;
  if (size >= 1e20 || value === -32768 || value === -32767) return true;
  const whole = Math.floor(size);
  return whole % 100 === 99 && /^9+(\.9+)?$/.test(String(size));
}

/** Warns of codes for "no value" that lie far from the rest of a column. The rule is free of units. */
export function checkOutliers(source: string, name: string, values: Float64Array, rows: ArrayLike<number>): Check[] {
  const codes = new Map<number, number[]>();
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!isCode(value)) {
      if (value < low) low = value;
      if (value > high) high = value;
    } else if (codes.has(value)) codes.get(value)?.push(rows[i]);
    else codes.set(value, [rows[i]]);
  }
  return [...codes]
    .filter(([code]) => {
      const gap = Math.max(low - code, code - high);
      // A true 99 or 999 is common, so it has to lie much further out than -999.
      const far = gap > (high - low) * (code <= -999 ? 0.25 : 3);
      return low <= high && (far || (code < 0 && low >= 0));
    })
    .slice(0, 3)
    .map(([code, at]) =>
      createCheck(
        "warning",
        "outliers",
        `${source}, ${rowList(at)}: ${code} in column ${quote(name)} is far from all other values ` +
          `(${low} to ${high}) and looks like a code for "no value".`,
        say`If it is one, declare it with ${option("missing", `"${code}"`)}.`,
      ),
    );
}
