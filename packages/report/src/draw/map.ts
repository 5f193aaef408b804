import type { Polygon } from "@anisofield/core";
import { group, mean, range } from "d3-array";
import { colourDomain, palettes, type Palette } from "../colours";
import { element } from "../markup";
import { clamp, type Interval } from "../numbers";
import { assemble, GREY, INK, MUTED, type Figure, type FigureText, type Strip } from "./figure";
import { coastLine, graticuleLines, landFill, scaleBar, type Earth } from "./earth";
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
  /** For data in degrees. */
  readonly earth?: Earth;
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

/** A map with its axes. The coast and the graticule lie over `surface`, and under the other layers. */
export function mapStrip({ view, axes, boundary, earth }: BaseMap, layers: readonly string[], surface = ""): Strip {
  const region = { fill: earth ? "none" : "#eef0f2", "fill-rule": "evenodd", stroke: GREY, "stroke-width": 0.35 };
  if (!earth) return planeStrip(view, axes, [outline(boundary, region), surface, ...layers]);
  const under = [
    landFill(earth.land),
    outline(boundary, region),
    surface,
    graticuleLines(earth),
    coastLine(earth.land),
  ];
  const { height, markup } = planeStrip(view, ["", ""], [...under, ...layers], earth.marks);
  return { height, markup: markup + element("g", { fill: MUTED }, scaleBar(view, height - 5)) };
}

export const dotRadius = (count: number): number => clamp(62 / Math.sqrt(count), 1.8, 5);

export function dotsLayer(
  { view, points }: Pick<BaseMap, "view" | "points">,
  colour: (i: number) => string,
  order: readonly number[],
  shape: (i: number) => PointShape = () => "dot",
  size = 1,
): string {
  const r = size * dotRadius(points.length / 2);
  const dots = order.map((i) =>
    pointSymbol(shape(i), view.column(points[2 * i]), view.row(points[2 * i + 1]), r, colour(i)),
  );
  return element("g", { stroke: INK, "stroke-opacity": 0.55, "stroke-width": r / 8 }, dots.join(""));
}

/** The distinct places, with the mean of the finite values at each. Stations that report daily are then one dot each. */
export function mergePlaces(
  points: ArrayLike<number>,
  values: ArrayLike<number> = [],
): Record<"points" | "values", number[]> {
  const places = [...group(range(points.length / 2), (i) => `${points[2 * i]} ${points[2 * i + 1]}`).values()];
  return {
    points: places.flatMap(([i]) => [points[2 * i], points[2 * i + 1]]),
    values: places.map((rows) => mean(rows, (i) => values[i]) ?? NaN),
  };
}

/** Where the observations are, as long as that leaves the map under them visible. */
export function sitesLayer({ view, points: all }: BaseMap, fill: string = INK): string {
  const { points } = mergePlaces(all);
  const count = points.length / 2;
  if (count > MOST_DOTS) return "";
  const r = count > 600 ? 1 : 1.7;
  const dots = range(count).map((i) =>
    element("circle", { cx: view.column(points[2 * i]), cy: view.row(points[2 * i + 1]), r }),
  );
  return element("g", { fill, stroke: "#fff", "stroke-width": r / 3.5 }, dots.join(""));
}

interface Coloured {
  /** Their logarithms, where the colours go by those. */
  readonly values: Float64Array;
  readonly domain: Interval;
  readonly palette: Palette;
  readonly legend: Strip;
}

/** The legend lines up with `view`. */
export function colourValues(
  view: Pick<View, "left" | "width">,
  raw: ArrayLike<number>,
  colouring: Colouring,
): Coloured {
  const { palette = "sequential", log } = colouring;
  const values = log ? Float64Array.from(raw, (value) => Math.log(Math.max(value, 0))) : Float64Array.from(raw);
  const { domain = colourDomain(values, { palette }) } = colouring;
  const open = [
    values.some((value) => value < domain[0] && value > -Infinity),
    values.some((value) => value > domain[1]),
  ] as const;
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
  const { legend, ...scale } = colourValues(base.view, raster.values, colouring);
  const surface = await rasterLayer(base.view, { grid: raster.grid, ...scale });
  return assemble(text, [legend, mapStrip(base, [colouring.sites ? sitesLayer(base) : ""], surface)]);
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

const shapeOf = (value: number, limit = 0): PointShape => (value === -Infinity ? "ring" : LIMIT_SHAPES[limit + 1]);

/** A coloured dot for each value that is known. `size` scales the dots. */
export function paintDots(
  base: Pick<BaseMap, "view" | "points">,
  { values, domain, palette }: Omit<Coloured, "legend">,
  size = 1,
  limits: readonly number[] = [],
): string {
  const position = (i: number): number => clamp((values[i] - domain[0]) / (domain[1] - domain[0]), 0, 1);
  const order = range(values.length).filter((i) => !Number.isNaN(values[i]));
  // Pale dots and zeros must not hide the ones that matter.
  const matters = (i: number): number =>
    palette === "diverging" ? Math.abs(values[i]) : Number(values[i] !== 0 && values[i] !== -Infinity);
  order.sort((a, b) => matters(a) - matters(b));
  const shape = (i: number): PointShape => shapeOf(values[i], limits[i]);
  return dotsLayer(base, (i) => (shape(i) === "ring" ? MUTED : palettes[palette](position(i))), order, shape, size);
}

/** One value for each of the base map's points. In `limits`, −1 and 1 mark a value that lies below or above it. */
export async function pointMap(
  text: FigureText,
  base: BaseMap,
  raw: ArrayLike<number>,
  colouring: Colouring,
  limits?: readonly number[],
): Promise<Figure> {
  if (raw.length > MOST_DOTS) {
    const { points, values } = mergePlaces(base.points, raw);
    const averaged = (where: string): FigureText => ({
      ...text,
      caption: `${text.caption} ${where}${limits?.some(Boolean) ? " A limit is averaged as if it were the value." : ""}`,
    });
    if (values.length <= MOST_DOTS)
      return pointMap(
        averaged("Each dot is the mean of all values at its place."),
        { ...base, points },
        values,
        colouring,
      );
    const squares = averaged("There are too many points to draw, so each small square shows the mean of those in it.");
    return surfaceMap(squares, base, averageInSquares(base, raw), colouring);
  }
  const { legend, ...coloured } = colourValues(base.view, raw, colouring);
  const keys = SHAPE_KEYS.filter((key) =>
    coloured.values.some((value, i) => shapeOf(value, limits?.[i]) === key.shape),
  );
  const plane = mapStrip(base, [paintDots(base, coloured, 1, limits)]);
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
