import { formatTime, option, say } from "@anisofield/core";
import { responseOf, type Fit } from "@anisofield/pipeline";
import { extent, pairs, range, ticks } from "d3-array";
import { BLUE, MUTED, shorten, textWidth, WIDTH, type Figure } from "../draw/figure";
import { panelFigure } from "../draw/panels";
import { plotFigure } from "../draw/plot";
import { axisOf, leftMarginOf } from "../draw/ticks";
import { panelGround } from "../maps/figure";
import { describeLayer } from "../maps/layers";
import { countText, numberText, thin, withUnit, type Interval } from "../numbers";
import type { Section } from "../page/page";
import type { TimeSeries } from "./context";

/** Six rows of four keep a figure on one screen, and its labels readable on a phone. */
const MOST_PANELS = 24;
const MOST_FIGURES = 4;
const MOST_DOTS = 45;

function smallMaps(fit: Fit, { grid, maps: all, fieldOnly }: TimeSeries): Promise<Figure>[] {
  const maps = thin(all, MOST_FIGURES * MOST_PANELS);
  const { title, colouring } = describeLayer(
    fit,
    { name: "mean", fieldOnly },
    maps.flatMap(({ mean }) => Array.from(mean)),
  );
  const panels = maps.map(({ time, mean }) => ({ label: formatTime(time, fit.data.time), values: mean }));
  const columns = panels.length <= 6 ? 2 : panels.length <= 15 ? 3 : 4;
  const count = Math.ceil(panels.length / MOST_PANELS);
  const each = columns * Math.ceil(panels.length / count / columns);
  const some = maps.length < all.length ? ` ${maps.length} of the ${all.length} times are drawn.` : "";
  return range(0, panels.length, each).map((start, k) => {
    const own = panels.slice(start, start + each);
    const text = {
      name: `map-times${k > 0 ? `-${k + 1}` : ""}`,
      title: `${title}, ${own[0].label} to ${own[own.length - 1].label}`,
      caption: `The posterior mean at each time. All the small maps have the same colours.${some}`,
    };
    return panelFigure(text, { grid }, own, colouring, { columns, ...panelGround(fit) });
  });
}

/** Years keep no comma, and dates and a few numbers are marked at times of the data. */
function timeAxis({ data }: Fit, times: readonly number[], pixels: number) {
  const [first = 0, last = 0] = extent(times);
  const tickFormat = (time: number): string => formatTime(Number(time.toPrecision(14)), data.time);
  const room = Math.max(Math.floor(pixels / (textWidth(tickFormat(last)) + 30)), 2);
  const round = ticks(first, last, Math.min(room - 1, 5)).filter(
    (tick) => Number.isInteger(tick) || !times.every(Number.isInteger),
  );
  const nearest = (share: number): number =>
    times.reduce((best, time) =>
      Math.abs(time - first - share * (last - first)) < Math.abs(best - first - share * (last - first)) ? time : best,
    );
  const apart = pairs(times).every(([from, to]) => to - from >= (last - first) / room);
  const dates = data.time?.kind === "date";
  const marks = apart ? [...times] : dates ? [...new Set(range(0.5, room).map((k) => nearest(k / room)))] : round;
  return { label: shorten(data.time?.name ?? "time", 40), domain: [first, last], inset: 8, ticks: marks, tickFormat };
}

function totalFigure(fit: Fit, { kind, rows, area, cells }: NonNullable<TimeSeries["sums"]>): Promise<Figure> {
  const { mapped, label, unit } = responseOf(fit.summary, fit.data.columns);
  const square = fit.summary.data.unit && `${fit.summary.data.unit}²`;
  const total = kind === "total";
  const [low = 0, high = 0] = extent([...rows.flatMap(({ lower, upper }) => [lower, upper]), ...(total ? [0] : [])]);
  const margin = (high - low) / 25 || 1;
  const domain: Interval = [total ? 0 : low - margin, high + margin];
  const y = axisOf(domain, 1000);
  const marginLeft = leftMarginOf(y);
  // A density's unit cancels against that of the area.
  const units =
    unit && square && (unit.endsWith(`/${square}`) ? unit.slice(0, -square.length - 1) : `${unit} × ${square}`);
  const region = `the mapped region (${countText(cells)} cells, with an area of ${[numberText(area), square].filter(Boolean).join(" ")})`;
  const meaning = total ? `The sum of area times ${mapped} over ${region}` : `The average over ${region}`;
  return plotFigure({
    name: `${kind}-by-time`,
    title: `${total ? "Total" : "Average"} ${mapped} by time`,
    caption: `${meaning}, with a 95% band. Nothing is estimated between the times of the data: the line only joins them. For numbers to quote, and for regions of your own, run anisofield total.`,
    plot: (Plot) => ({
      ...{ height: 320, marginLeft, marginRight: 20 },
      x: timeAxis(
        fit,
        rows.map(({ time }) => time),
        WIDTH - marginLeft - 20,
      ),
      y: { ...y, label: total ? withUnit("Total", units) : shorten(label, 44), grid: true },
      marks: [
        Plot.areaY(rows, { x: "time", y1: "lower", y2: "upper", fill: BLUE, fillOpacity: 0.16 }),
        Plot.line(rows, { x: "time", y: "mean", stroke: BLUE, strokeWidth: 1.4 }),
        rows.length <= MOST_DOTS
          ? [
              Plot.ruleX(rows, { x: "time", y1: "lower", y2: "upper", stroke: BLUE }),
              Plot.dot(rows, { x: "time", y: "mean", r: 2.6, fill: BLUE }),
            ]
          : null,
        Plot.ruleY([domain[0]], { stroke: MUTED }),
      ],
    }),
  });
}

export async function timeSection(fit: Fit, series?: TimeSeries): Promise<Section | undefined> {
  if (!series) return undefined;
  const { sums, fieldOnly } = series;
  const lacking = say`A total by time needs the covariates on a grid: give them with ${option("mapAt")} or ${option("raster")}.`;
  const figures = [...(sums ? [totalFigure(fit, sums)] : []), ...smallMaps(fit, series)];
  return { title: "Over time", text: fieldOnly ? lacking.text : "", figures: await Promise.all(figures) };
}
