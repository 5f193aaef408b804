import { pairs, range, ticks } from "d3-array";
import { tickText, type Interval } from "../numbers";
import { textWidth } from "./figure";

/** In the form of Observable Plot's scale options. */
export interface Axis {
  readonly domain: Interval;
  readonly ticks: number[];
  tickFormat(tick: number): string;
}

/** Round numbers between two natural logarithms, as logarithms: several choices, the densest first. */
function logChoices([low, high]: Interval): number[][] {
  const [first, last] = [low / Math.LN10, high / Math.LN10];
  if (last - first < 0.9) return [5, 3, 2].map((count) => ticks(Math.exp(low), Math.exp(high), count).map(Math.log));
  const choice = (multiples: number[], step: number): number[] =>
    range(step * Math.floor(first / step), last + 1, step)
      .flatMap((power) => multiples.map((multiple) => Math.log(multiple) + power * Math.LN10))
      .filter((tick) => tick >= low - 1e-9 && tick <= high + 1e-9);
  return [
    choice([1, 2, 5], 1),
    choice([1, 3], 1),
    ...[5, 3].map((count) => choice([1], Math.ceil((last - first) / count))),
  ];
}

/** The room that an axis's labels take at the left of a plot. */
export const leftMarginOf = ({ ticks: marks, tickFormat }: Omit<Axis, "domain">): number =>
  14 + Math.ceil(Math.max(20, ...marks.map((mark) => textWidth(tickFormat(mark)))));

/** As many round ticks as leave room between their labels. With `log`, the domain and the ticks are logarithms. */
export function axisOf(domain: Interval, pixels: number, { log = false }: { log?: boolean } = {}): Axis {
  const tickFormat = log ? (tick: number) => tickText(Number(Math.exp(tick).toPrecision(9))) : tickText;
  const choices = log ? logChoices(domain) : [5, 4, 3, 2, 1].map((count) => ticks(...domain, count));
  const apart = ([a, b]: [number, number]): boolean =>
    (pixels * (b - a)) / (domain[1] - domain[0]) > textWidth(tickFormat(a) + tickFormat(b)) / 2 + 14;
  const fitting = choices.find((choice) => choice.length <= 8 && pairs(choice).every(apart));
  return { domain, ticks: fitting ?? choices[choices.length - 1], tickFormat };
}
