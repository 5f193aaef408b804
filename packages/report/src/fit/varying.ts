import { ellipse, ellipsePoints, vectorFromAxes } from "@anisofield/anisotropy";
import type { Grid } from "@anisofield/io";
import { localParameters, responseOf, type Fit } from "@anisofield/pipeline";
import { cross, extent, range } from "d3-array";
import { assemble, INK, MUTED, type Figure } from "../draw/figure";
import { keyLegend, type Key } from "../draw/legend";
import { colourValues, mapStrip, surfaceMap, type BaseMap } from "../draw/map";
import { closed, outline, trace, type Position } from "../draw/plane";
import { rasterLayer } from "../draw/raster";
import { element } from "../markup";
import { describeLayer } from "../maps/layers";
import { numberText, quantiles, withUnit } from "../numbers";
import type { Section } from "../page/page";
import type { ReportMap } from "./context";

/** In pixels, between the centres of ellipses. */
const SPACING = 38;
/** An axis that is known to this many degrees either way can still be named by a compass point. */
const CLEAR_MARGIN = 30;

const valueAt = ({ grid, mean }: ReportMap, [x, y]: Position): number => {
  const [column, row] = [(x - grid.west) / grid.cellWidth, (grid.north - y) / grid.cellHeight].map(Math.floor);
  return column < 0 || column >= grid.columns ? NaN : (mean[row * grid.columns + column] ?? NaN);
};

function centresOver({ view }: BaseMap, map: ReportMap): Position[] {
  const along = (pixels: number): number[] => range(((pixels % SPACING) + SPACING) / 2, pixels, SPACING);
  return cross(along(view.width), along(view.height))
    .map(([column, row]): Position => [view.x[0] + column / view.scale, view.y[1] - row / view.scale])
    .filter((centre) => !Number.isNaN(valueAt(map, centre)));
}

/** The local ellipses over the map, all drawn at one fraction of their size. */
export async function ellipseField(fit: Fit, base: BaseMap, map: ReportMap): Promise<Figure> {
  const { view } = base;
  const centres = centresOver(base, map);
  const local = localParameters(fit, Float64Array.from(centres.flat()));
  const shapes = centres.map((_, i) => ({
    range: local.range[i],
    v: vectorFromAxes({ ratio: local.ratio[i], azimuth: local.azimuth[i] }),
  }));
  const [long = 1] = quantiles(
    shapes.map((shape) => ellipse(shape).major),
    [0.85],
  );
  const share = Math.min(Number((SPACING / 2 / (long * view.scale)).toPrecision(1)), 1);
  const round = (i: number): boolean => local.ratio[i] === 1;
  const unsure = (i: number): boolean => !round(i) && local.azimuthMargin[i] > CLEAR_MARGIN;
  const drawn = centres.map(([x, y], i) => {
    const place = (lags: readonly Position[]): string =>
      trace(
        view,
        lags.map(([dx, dy]) => [x + share * dx, y + share * dy]),
      );
    const rim = closed(place(ellipsePoints(shapes[i], 36)));
    if (unsure(i)) return outline(rim, { stroke: INK, "stroke-width": 0.9, "stroke-dasharray": "2 2" });
    const { major, angle } = ellipse(shapes[i]);
    const axis = round(i)
      ? ""
      : place([-major, major].map((length) => [length * Math.cos(angle), length * Math.sin(angle)]));
    return outline(rim + axis, { stroke: INK, "stroke-width": 1.2, fill: "#fff", "fill-opacity": 0.5 });
  });

  const { colouring } = describeLayer(fit, { name: "mean", fieldOnly: map.fieldOnly }, map.mean);
  const surface = await rasterLayer(view, { grid: map.grid, ...colourValues(view, map.mean, colouring) });
  const keys: Key[] = centres.every((_, i) => round(i))
    ? []
    : [
        { label: `Direction known to ±${CLEAR_MARGIN}°`, colour: INK, shape: "line" },
        { label: "Uncertain", colour: MUTED, shape: "dash" },
      ];
  const legend = keyLegend(keys);
  const size = share < 1 ? `at ${numberText(100 * share)}% of its true size` : "at its true size";
  const dashes =
    keys.length > 0 ? ` It is dashed where the 95% interval of its direction is wider than ±${CLEAR_MARGIN}°.` : "";
  const text = {
    name: "ellipse-field",
    title: "How far the correlation reaches, place by place",
    caption: `Each ellipse shows the local range in every direction, ${size}, over a faded copy of the map.${dashes}`,
  };
  // As tall as a colour ramp, so that the map lines up with its neighbour.
  const spacer = { height: Math.max(56 - legend.height, 0), markup: "" };
  return assemble(text, [spacer, legend, mapStrip(base, drawn, element("g", { opacity: 0.45 }, surface))]);
}

const centreOf = ({ west, north, cellWidth, cellHeight, columns }: Grid, cell: number): Position => [
  west + ((cell % columns) + 0.5) * cellWidth,
  north - (Math.floor(cell / columns) + 0.5) * cellHeight,
];

/** A map of each local quantity that is not the same everywhere. */
export async function varyingSection(fit: Fit, base: BaseMap, { grid, mean }: ReportMap): Promise<Section> {
  const cells = range(mean.length).filter((cell) => !Number.isNaN(mean[cell]));
  const local = localParameters(fit, Float64Array.from(cells.flatMap((cell) => centreOf(grid, cell))));
  const { scale, unit } = responseOf(fit.summary);
  const sd = withUnit("SD", scale ? `${scale} scale` : unit);
  const layers = [
    ["range", "The mean range", withUnit("Range", fit.summary.data.unit), local.range],
    ["ratio", "The ratio of the axes", "Long axis ÷ short axis", local.ratio],
    ["sigma", "The SD of the field", sd, local.sigma],
    ["noise", "The SD of the noise", sd, local.noise],
  ] as const;
  const figures = layers.flatMap(([name, title, label, found]) => {
    const [least = 0, most = 0] = extent(found);
    if (least === most) return [];
    const values = new Float64Array(mean.length).fill(NaN);
    cells.forEach((cell, i) => (values[cell] = found[i]));
    const text = { name: `local-${name}`, title, caption: `It runs from ${numberText(least)} to ${numberText(most)}.` };
    // Colours that spanned a change of a few percent would make it look large.
    const domain = [Math.log(least), Math.log(Math.max(most, 2 * least))] as const;
    return [surfaceMap(text, base, { grid, values }, { label, log: true, domain })];
  });
  const text =
    "These maps show the parameters at their MAP. The figures and tables in the sections below show their averages over the region.";
  return { title: "From place to place", text, figures: await Promise.all(figures) };
}
