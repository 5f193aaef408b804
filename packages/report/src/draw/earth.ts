import type { Geography } from "../maps/geography";
import { ticks } from "d3-array";
import { element } from "../markup";
import { tickText } from "../numbers";
import { INK, label } from "./figure";
import { outline, ringsPath, trace, type AxisMarks, type Mark, type View } from "./plane";

/** Land and a graticule, as path data in a view's pixels. */
export interface Earth {
  readonly land: string;
  readonly graticule: string;
  /** Where the meridians meet the bottom of the view, and the parallels its left side. */
  readonly marks: AxisMarks;
}

/** Every map of a report repeats the coast. */
const MOST_COAST_CHARACTERS = 20_000;

export function earthIn(view: View, { land, graticule }: Geography): Earth {
  const marksOf = (wanted: string, place: (column: number, row: number) => [along: number, off: number]): Mark[] =>
    graticule
      .filter(({ kind }) => kind === wanted)
      .flatMap(({ label: text, lines }) =>
        lines
          .flatMap((line) => [line[0], line[line.length - 1]])
          .flatMap(([x, y]) => {
            const [at, off] = place(view.column(x), view.row(y));
            return Math.abs(off) < 0.5 ? [{ at, text }] : [];
          }),
      );
  return {
    land: ringsPath(view, land, MOST_COAST_CHARACTERS),
    graticule: graticule.flatMap(({ lines }) => lines.map((line) => trace(view, line, 0.5))).join(""),
    marks: {
      x: marksOf("meridian", (column, row) => [column, row - view.height]),
      y: marksOf("parallel", (column, row) => [row, column]),
    },
  };
}

export const landFill = (land: string): string => outline(land, { fill: "#f0ede6", "fill-rule": "evenodd" });

/** Dark over a pale casing, so that it shows on every colour of a palette. */
export const coastLine = (land: string, width = 0.6): string =>
  outline(land, { stroke: "#fff", "stroke-opacity": 0.45, "stroke-width": 2.4 * width }) +
  outline(land, { stroke: INK, "stroke-opacity": 0.75, "stroke-width": width });

export const graticuleLines = ({ graticule }: Earth): string =>
  outline(graticule, { stroke: "#8a939d", "stroke-opacity": 0.45, "stroke-width": 0.5 });

/** A bar of a round length in km, which ends at the right side of the view, in the row of the axes' names. */
export function scaleBar({ x, left, width, scale }: View, row: number): string {
  const length = ticks(0, x[1] - x[0], 5)[1];
  const start = left + width - length * scale;
  const bar = element("path", {
    d: `M${start.toFixed(1)},${row - 7}v4H${left + width}v-4`,
    ...{ fill: "none", stroke: INK },
  });
  return bar + label(`${tickText(length)} km`, start - 6, row, { "text-anchor": "end" });
}
