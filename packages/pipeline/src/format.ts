/** A number to a few significant digits, for people. */
export function formatNumber(value: number, digits = 3): string {
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size < 1e-4 || size >= 1e9) return value.toExponential(digits - 1);
  return String(Number(value.toPrecision(size < 1e4 ? Math.max(digits, Math.floor(Math.log10(size)) + 1) : digits)));
}

export const quoteAll = (names: readonly string[]): string => names.map((name) => `"${name}"`).join(", ");

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
