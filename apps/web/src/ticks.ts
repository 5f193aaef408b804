import { range, ticks } from "d3-array";

/** A few round numbers between two powers of ten. */
export function logTicks(low: number, high: number): number[] {
  if (high - low < 0.7) return ticks(10 ** low, 10 ** high, 3);
  const multiples = high - low < 1.7 ? [1, 2, 5] : high - low < 2.4 ? [1, 3] : [1];
  return range(Math.floor(low), high, Math.ceil((high - low) / 4.5))
    .flatMap((power) => multiples.map((multiple) => Number(`${multiple}e${power}`)))
    .filter((tick) => Math.log10(tick) > low - 0.02 && Math.log10(tick) <= high);
}
