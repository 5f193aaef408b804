import { palettes } from "@anisofield/report/colours";
import { range, ticks } from "d3-array";
import { h, type JSX } from "preact";
import type { Colouring } from "./scene";

export function legend({ label, palette, domain: [low, high] }: Colouring): JSX.Element {
  const stops = range(17).map((k) => palettes[palette](k / 16));
  const left = (tick: number): string => `${(100 * (tick - low)) / (high - low)}%`;
  const dense = ticks(low, high, 5);
  const marks = dense.join("").length > 22 ? ticks(low, high, 2) : dense;
  return h(
    "div",
    { class: "legend" },
    h("span", { class: "legend-label" }, label),
    h("div", { class: "ramp", style: { background: `linear-gradient(to right, ${stops.join(",")})` } }),
    h(
      "div",
      { class: "ticks" },
      marks.map((tick) => h("span", { style: { left: left(tick) } }, String(tick))),
    ),
  );
}
