import type { Estimate } from "@anisofield/pipeline";
import { nice, ticks } from "d3-array";
import { h, type ComponentChild } from "preact";
import { grouped } from "./table";

const [WIDTH, HEIGHT] = [420, 210];
const [LEFT, RIGHT, TOP, BASE] = [72, 385, 10, 185];
const MOST_LABELS = 5;

type Point = Estimate & { readonly time: number | string };

/** An estimate over time, with its 95% band. Times are numbers, or dates in ISO 8601. */
export function seriesChart(series: readonly Point[], name: string): ComponentChild {
  const times = series.map(({ time }) => (typeof time === "number" ? time : Date.parse(time)));
  const [least, most] = [Math.min(...series.map(({ lower }) => lower)), Math.max(...series.map(({ upper }) => upper))];
  const [low, high] = most > least ? nice(least, most, 4) : [least, least + 1];
  const x = (k: number): number =>
    LEFT + ((RIGHT - LEFT) * (times[k] - times[0])) / (times[times.length - 1] - times[0]);
  const y = (value: number): number => BASE - ((BASE - TOP) * (value - low)) / (high - low);
  const line = (key: keyof Estimate): string[] => series.map((each, k) => `${x(k)},${y(each[key])}`);
  const labelled: number[] = [];
  series.forEach((_, k) => {
    if (k === 0 || x(k) - x(labelled[labelled.length - 1]) >= (RIGHT - LEFT) / MOST_LABELS) labelled.push(k);
  });
  return h(
    "svg",
    { class: "series", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": `${name} over time` },
    ticks(low, high, 4).map((tick) => [
      h("path", { d: `M${LEFT},${y(tick)}H${RIGHT}`, class: "rule" }),
      h("text", { x: LEFT - 8, y: y(tick) + 4, "text-anchor": "end" }, grouped(tick, 6)),
    ]),
    h("polygon", { points: [...line("lower"), ...line("upper").reverse()].join(" "), class: "band" }),
    h("polyline", { points: line("mean").join(" ") }),
    series.map(({ mean }, k) => h("circle", { cx: x(k), cy: y(mean), r: 2.2 })),
    labelled.map((k) => h("text", { x: x(k), y: HEIGHT - 6, "text-anchor": "middle" }, String(series[k].time))),
  );
}
