import type { Grid } from "@anisofield/io";
import { localParameters, type Fit } from "@anisofield/pipeline";
import { cross, extent, range } from "d3-array";
import { assemble, INK, MUTED, type Figure } from "../draw/figure";
import { keyLegend, type Key } from "../draw/legend";
import { colourValues, mapStrip, surfaceMap, type BaseMap } from "../draw/map";
import { closed, outline, trace, type Position } from "../draw/plane";
import { rasterLayer } from "../draw/raster";
import { element } from "../markup";
import { CLEAR_MARGIN, localEllipses } from "../maps/ellipses";
import { describeLayer } from "../maps/layers";
import { numberText, percentText } from "../numbers";
import type { Section } from "../page/page";
import type { ReportMap } from "./context";

/** In pixels, between the centres of ellipses. */
const SPACING = 34;
/** A quantity that changes by less than this share would make a map of one colour. */
const LEAST_CHANGE = 0.05;
const LOCAL_NAMES = { range: "the range", ratio: "the ratio", sigma: "sigma", noise: "the noise" } as const;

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

/** The local ellipses over a faded copy of the map. */
export async function ellipseField(fit: Fit, base: BaseMap, map: ReportMap): Promise<Figure> {
  const { view } = base;
  const { ellipses, caption } = localEllipses(fit, centresOver(base, map), SPACING / view.scale);
  const drawn = ellipses.map(({ rim, axis, uncertain }) => {
    const [path, look] = [closed(trace(view, rim)), { stroke: INK, fill: "#fff", "fill-opacity": 0.5 }];
    return uncertain
      ? outline(path, { ...look, "stroke-width": 0.9, "stroke-dasharray": "2 2" })
      : outline(path + trace(view, axis), { ...look, "stroke-width": 1.2 });
  });

  const { colouring } = describeLayer(fit, { name: "mean", fieldOnly: map.fieldOnly }, map.mean);
  const surface = await rasterLayer(view, { grid: map.grid, ...colourValues(view, map.mean, colouring) });
  const keys: Key[] = ellipses.every(({ axis }) => axis.length === 0)
    ? []
    : [
        { label: `Direction known to ±${CLEAR_MARGIN}°`, colour: INK, shape: "line" },
        { label: "Uncertain", colour: MUTED, shape: "dash" },
      ];
  const legend = keyLegend(keys);
  const text = { name: "ellipse-field", title: "The correlation from place to place", caption };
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
  const names = Object.keys(LOCAL_NAMES) as (keyof typeof LOCAL_NAMES)[];
  const layers = names.map((name) => {
    const [least = 0, most = 0] = extent(local[name]);
    return { name, least, most, mapped: most > (1 + LEAST_CHANGE) * least };
  });
  const figures = layers.flatMap(({ name, least, most, mapped }) => {
    if (!mapped) return [];
    const values = new Float64Array(mean.length).fill(NaN);
    cells.forEach((cell, i) => (values[cell] = local[name][i]));
    const { title, colouring } = describeLayer(fit, { name, fieldOnly: false }, values);
    const text = { name: `local-${name}`, title, caption: `It runs from ${numberText(least)} to ${numberText(most)}.` };
    return [surfaceMap(text, base, { grid, values }, colouring)];
  });
  const flat = layers.filter(({ least, most, mapped }) => !mapped && most > least).map(({ name }) => LOCAL_NAMES[name]);
  const list = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(flat);
  const text = [
    figures.length > 0 ? "The maps show the local parameters at their MAP." : "",
    flat.length > 0
      ? `There is no map of ${list}, since the change across the region is under ${percentText(LEAST_CHANGE)}.`
      : "",
    "The sections below show the averages over the region.",
  ];
  return { title: "From place to place", text: text.filter(Boolean).join(" "), figures: await Promise.all(figures) };
}
