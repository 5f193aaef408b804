import { palettes } from "@anisofield/report/colours";
import { range, ticks } from "d3-array";
import { h, type JSX } from "preact";
import { logTicks } from "../ticks";
import type { Colouring } from "./scene";

/** What fits under the ramp. */
const MOST_CHARACTERS = 22;

export function legend({ label, palette, log, domain: [low, high] }: Colouring): JSX.Element {
  const stops = range(17).map((k) => palettes[palette](k / 16));
  const left = (tick: number): string => `${(100 * ((log ? Math.log(tick) : tick) - low)) / (high - low)}%`;
  const marks = log ? logTicks(low / Math.LN10, high / Math.LN10) : legendTicks(low, high);
  return h(
    "div",
    { class: "legend" },
    h("span", { class: "legend-label" }, log ? `${label}, log scale` : label),
    h("div", { class: "ramp", style: { background: `linear-gradient(to right, ${stops.join(",")})` } }),
    h(
      "div",
      { class: "ticks" },
      marks.map((tick) => h("span", { style: { left: left(tick) } }, String(tick))),
    ),
  );
}

/** Where they would crowd, every other one, counted from zero so that the roundest stay. */
function legendTicks(low: number, high: number): number[] {
  const dense = ticks(low, high, 5);
  if (dense.length < 4 || dense.join("").length <= MOST_CHARACTERS) return dense;
  return dense.filter((tick) => Math.round(tick / (dense[1] - dense[0])) % 2 === 0);
}
