import type { Polygon } from "@anisofield/core";
import { range } from "d3-array";
import { colourDomain, palettes, type Palette } from "../colours";
import { element } from "../markup";
import { clamp, type Interval } from "../numbers";
import { assemble, GREY, INK, MUTED, type Figure, type FigureText, type Strip } from "./figure";
import { keyLegend, rampLegend, type Key } from "./legend";
import { boundaryPath, gridBox, outline, planeStrip, viewOf, type View } from "./plane";
import { checkRaster, rasterLayer, type RasterOptions } from "./raster";
import { LIMIT_SHAPES, pointSymbol, type PointShape } from "./symbols";

/** What the maps of one report share, so that they line up. */
export interface BaseMap {
  readonly view: View;
  readonly axes: readonly [string, string];
  /** Path data, in the view's pixels. */
  readonly boundary: string;
  readonly points: ArrayLike<number>;
}

export interface Colouring {
  readonly label: string;
  readonly palette?: Palette;
  /** Of the logarithms, where `log` is set. */
  readonly domain?: Interval;
  readonly log?: boolean;
  readonly ends?: readonly [string, string];
}

/** More points than this are not drawn one by one. */
export const MOST_DOTS = 2500;

export const landLayer = ({ boundary }: BaseMap): string =>
  outline(boundary, { fill: "#eef0f2", "fill-rule": "evenodd", stroke: GREY, "stroke-width": 0.35 });

export const dotRadius = (count: number): number => clamp(62 / Math.sqrt(count), 1.8, 5);

export function dotsLayer(
  { view, points }: BaseMap,
  colour: (i: number) => string,
  order: readonly number[],
  shape: (i: number) => PointShape = () => "dot",
): string {
  const r = dotRadius(points.length / 2);
  const dots = order.map((i) =>
    pointSymbol(shape(i), view.column(points[2 * i]), view.row(points[2 * i + 1]), r, colour(i)),
  );
  return element("g", { stroke: INK, "stroke-opacity": 0.55, "stroke-width": r / 8 }, dots.join(""));
}

/** Where the observations are, as long as that leaves the map under them visible. */
export function sitesLayer({ view, points }: BaseMap, fill: string = INK): string {
  const count = points.length / 2;
  if (count > MOST_DOTS) return "";
  const r = count > 600 ? 1 : 1.7;
  const dots = range(count).map((i) =>
    element("circle", { cx: view.column(points[2 * i]), cy: view.row(points[2 * i + 1]), r }),
  );
  return element("g", { fill, stroke: "#fff", "stroke-width": r / 3.5 }, dots.join(""));
}

function colourScale({ view }: BaseMap, raw: ArrayLike<number>, colouring: Colouring) {
  const { palette = "sequential", log } = colouring;
  const values = log ? Float64Array.from(raw, (value) => Math.log(Math.max(value, 0))) : Float64Array.from(raw);
  const { domain = colourDomain(values, { palette }) } = colouring;
  const open = [values.some((value) => value < domain[0]), values.some((value) => value > domain[1])] as const;
  const ramp = { ...colouring, domain, open, colour: palettes[palette] };
  const legend: Strip = rampLegend(ramp, { left: view.left, length: view.width - 24 });
  return { values, domain, palette, legend };
}

export async function surfaceMap(
  text: FigureText,
  base: BaseMap,
  raster: Pick<RasterOptions, "grid" | "values">,
  colouring: Colouring & { readonly sites?: boolean },
): Promise<Figure> {
  const { legend, ...scale } = colourScale(base, raster.values, colouring);
  const layers = [
    landLayer(base),
    await rasterLayer(base.view, { grid: raster.grid, ...scale }),
    colouring.sites ? sitesLayer(base) : "",
  ];
  return assemble(text, [legend, planeStrip(base.view, base.axes, layers)]);
}

/** The mean of the values in each small square of the view. */
function averageInSquares({ view, points }: BaseMap, values: ArrayLike<number>): RasterOptions {
  const pixels = clamp(1.5 * Math.sqrt((view.width * view.height) / values.length), 1.5, 5);
  const [columns, rows] = [view.width, view.height].map((side) => Math.ceil(side / pixels));
  const [sums, counts] = [new Float64Array(columns * rows), new Float64Array(columns * rows)];
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) continue;
    const cell =
      Math.floor(view.row(points[2 * i + 1]) / pixels) * columns + Math.floor(view.column(points[2 * i]) / pixels);
    sums[cell] += values[i];
    counts[cell]++;
  }
  const side = pixels / view.scale;
  const grid = { west: view.x[0], north: view.y[1], cellWidth: side, cellHeight: side, columns, rows };
  return { grid, values: sums.map((total, cell) => total / counts[cell]) };
}

export const SHAPE_KEYS: readonly Key[] = [
  { label: "Zero", colour: MUTED, shape: "ring" },
  { label: "Below a limit", colour: MUTED, shape: "below" },
  { label: "Above a limit", colour: MUTED, shape: "above" },
];

/** One value for each of the base map's points. In `limits`, −1 and 1 mark a value that lies below or above it. */
export async function pointMap(
  text: FigureText,
  base: BaseMap,
  raw: ArrayLike<number>,
  colouring: Colouring,
  limits?: readonly number[],
): Promise<Figure> {
  if (raw.length > MOST_DOTS) {
    const caption = `${text.caption} The points are too many to draw singly: each small square shows their mean.${limits?.some(Boolean) ? " A limit counts as its number." : ""}`;
    return surfaceMap({ ...text, caption }, base, averageInSquares(base, raw), colouring);
  }
  const { values, domain, palette, legend } = colourScale(base, raw, colouring);
  const position = (i: number): number => clamp((values[i] - domain[0]) / (domain[1] - domain[0]), 0, 1);
  const order = range(values.length).filter((i) => !Number.isNaN(values[i]));
  // Pale dots must not hide the ones that matter.
  if (palette === "diverging") order.sort((a, b) => Math.abs(values[a]) - Math.abs(values[b]));
  else order.sort((a, b) => Number(raw[a] !== 0) - Number(raw[b] !== 0));
  const shape = (i: number): PointShape => (values[i] === -Infinity ? "ring" : LIMIT_SHAPES[(limits?.[i] ?? 0) + 1]);
  const dots = dotsLayer(base, (i) => (shape(i) === "ring" ? MUTED : palettes[palette](position(i))), order, shape);
  const keys = SHAPE_KEYS.filter((key) => order.some((i) => shape(i) === key.shape));
  const plane = planeStrip(base.view, base.axes, [landLayer(base), dots]);
  return assemble(text, [legend, plane, ...(keys.length > 0 ? [keyLegend(keys)] : [])]);
}

export interface RasterFigureOptions extends FigureText, RasterOptions {
  /** What the colours measure. */
  readonly label?: string;
  readonly xLabel?: string;
  readonly yLabel?: string;
  /** Places to mark, interleaved. */
  readonly points?: ArrayLike<number>;
  readonly boundary?: readonly Polygon[];
}

/** A raster with equal scales, axes and a legend. */
export async function rasterFigure(options: RasterFigureOptions): Promise<Figure> {
  checkRaster(options);
  const { label = "", xLabel = "x", yLabel = "y", points = [], boundary = [], palette, domain } = options;
  const view = viewOf(gridBox(options.grid), { padding: 0 });
  const base = { view, axes: [xLabel, yLabel] as const, points, boundary: boundaryPath(view, boundary) };
  return surfaceMap(options, base, options, { label, palette, domain, sites: true });
}
