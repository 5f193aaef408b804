import { InputError } from "@anisofield/core";
import { formatPng, type Grid } from "@anisofield/io";
import { colourDomain, rasterToRgba, type Palette } from "../colours";
import { element } from "../markup";
import type { Interval } from "../numbers";
import { gridBox, type Box, type View } from "./plane";

export interface RasterOptions {
  readonly grid: Grid;
  /** One for each cell, NaN where it is empty. */
  readonly values: ArrayLike<number>;
  readonly palette?: Palette;
  /** The values at the two ends of the palette. */
  readonly domain?: Interval;
}

const QUICK_LOOK_SIDE = 600;
const QUICK_LOOK_MOST = 4096;
const FIGURE_MOST = 520;

export function checkRaster({ grid, values }: RasterOptions): void {
  const { west, north, columns, rows, cellWidth, cellHeight } = grid;
  const sound = cellWidth > 0 && cellHeight > 0 && Number.isFinite(west + north + cellWidth + cellHeight);
  if (sound && values.length > 0 && values.length === columns * rows) return;
  throw new InputError({
    code: "invalid-raster",
    problem: `${values.length} values do not fill a grid of ${columns} × ${rows} cells of ${cellWidth} × ${cellHeight}.`,
    remedy: "Give cells a size above 0, and one value for each, NaN where it is empty.",
  });
}

/** Each pixel takes the cell under its centre. */
function rasterPng(raster: RasterOptions, width: number, height: number): Promise<Uint8Array> {
  const { grid, values, palette, domain = colourDomain(values, raster) } = raster;
  const pixels = new Float64Array(width * height);
  for (let j = 0; j < height; j++) {
    const start = Math.floor(((j + 0.5) * grid.rows) / height) * grid.columns;
    for (let i = 0; i < width; i++)
      pixels[j * width + i] = values[start + Math.floor(((i + 0.5) * grid.columns) / width)];
  }
  return formatPng({ width, height, rgba: rasterToRgba(pixels, { palette, domain }) });
}

/** A raster as a picture, north up and with equal scales. A small one is enlarged by a whole factor. */
export async function quickLookPng(raster: RasterOptions): Promise<Uint8Array> {
  checkRaster(raster);
  const { columns, rows, cellWidth, cellHeight } = raster.grid;
  const pixel = Math.min(cellWidth, cellHeight);
  const sides = [(columns * cellWidth) / pixel, (rows * cellHeight) / pixel];
  const longest = Math.max(...sides);
  const zoom = Math.min(Math.ceil(QUICK_LOOK_SIDE / longest), QUICK_LOOK_MOST / longest);
  const [width, height] = sides.map((side) => Math.max(Math.round(side * zoom), 1));
  return rasterPng(raster, width, height);
}

export function imageLayer(view: View, { x, y }: Box, png: Uint8Array, blocky: boolean): string {
  let bytes = "";
  for (let i = 0; i < png.length; i += 8192) bytes += String.fromCharCode(...png.subarray(i, i + 8192));
  return element("image", {
    x: view.column(x[0]),
    y: view.row(y[1]),
    width: (x[1] - x[0]) * view.scale,
    height: (y[1] - y[0]) * view.scale,
    preserveAspectRatio: "none",
    style: blocky ? "image-rendering:pixelated" : undefined,
    "xlink:href": `data:image/png;base64,${btoa(bytes)}`,
  });
}

export async function rasterLayer(
  view: View,
  raster: RasterOptions,
  mostPixels: number = FIGURE_MOST,
): Promise<string> {
  const { grid } = raster;
  // Some viewers smooth every image, so a coarse grid is enlarged here.
  const [width, height] = [grid.columns, grid.rows].map((cells) =>
    cells > mostPixels ? mostPixels : cells * Math.floor(mostPixels / cells),
  );
  return imageLayer(view, gridBox(grid), await rasterPng(raster, width, height), grid.cellWidth * view.scale > 2);
}
