import { formatNumber, type PriorMarginal } from "@anisofield/pipeline";
import { h, type ComponentChild } from "preact";
import { logTicks } from "../ticks";

const [WIDTH, HEIGHT, BASE] = [240, 104, 84];

const rough = (value: number): string => formatNumber(Number(value.toPrecision(2)));

/** A parameter's prior on a logarithmic axis, with the tail that its statement is about. */
export function histogram(
  { edges, shares, stated, beyond, median, lower, upper }: PriorMarginal,
  name: string,
): ComponentChild {
  const [low, high] = [edges[0], edges[edges.length - 1]].map(Math.log10);
  const x = (value: number): number => 8 + ((WIDTH - 16) * (Math.log10(value) - low)) / (high - low);
  const top = Math.max(...shares);
  const bars = shares.map((share, k) => ({ left: x(edges[k]), right: x(edges[k + 1]), y: BASE - (68 * share) / top }));
  const cut = x(stated);
  const outline = (from: number, to: number): string =>
    bars
      .filter(({ left, right }) => right > from && left < to)
      .map(({ left, right, y }) => `M${Math.max(left, from)},${BASE}V${y}H${Math.min(right, to)}V${BASE}Z`)
      .join("");
  const tail = name === "range" ? outline(0, cut) : outline(cut, WIDTH);
  const summary = `Median ${rough(median)}; 95% from ${rough(lower)} to ${rough(upper)}`;
  const side = cut > WIDTH - 30 || (name === "range" && cut > 30) ? -1 : 1;
  return h(
    "figure",
    null,
    h(
      "svg",
      {
        viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
        role: "img",
        "aria-label": `The prior of the ${name}, on a logarithmic axis`,
      },
      h("path", { d: outline(0, WIDTH), class: "bulk" }),
      h("path", { d: tail, class: "tail" }),
      h("path", { d: `M0,${BASE}H${WIDTH}`, class: "axis" }),
      h("path", { d: `M${cut},${BASE}V4`, class: "cut" }),
      h(
        "text",
        { x: cut + 4 * side, y: 12, class: "share", "text-anchor": side < 0 ? "end" : "start" },
        `${Math.round(100 * beyond)}%`,
      ),
      logTicks(low, high).map((tick) => [
        h("path", { d: `M${x(tick)},${BASE}v4`, class: "axis" }),
        h(
          "text",
          { x: x(tick), y: HEIGHT - 4, "text-anchor": "middle" },
          tick >= 1e6 ? tick.toExponential().replace("+", "") : String(tick),
        ),
      ]),
    ),
    h("figcaption", null, summary),
  );
}
