// Predictions lay their grids here too, so that they line up with simulations.
import { option, say, type Frame, type Points, type Polygon } from "@anisofield/core";
import { isPositive, requireOption } from "@anisofield/core/options";
import type { Grid } from "@anisofield/io";
import { createInsideTest, extent, type Extent } from "@anisofield/mesh";
import { formatNumber } from "@anisofield/pipeline";
import { refuse } from "./refuse";

const CELLS_ALONG = 200;
const MOST_CELLS = 10_000_000;

/** Where points lie on a grid. */
export interface Lattice {
  readonly grid: Grid;
  /** The cell of each point, or −1. */
  readonly cells: Int32Array;
  readonly crs: string | null;
}

/** The user's coordinates, where they are not the plane's. */
export interface GridAxes {
  /** Of the region, in those coordinates. */
  readonly box: Extent;
  /** The length of a step of one along each axis. */
  readonly unitX: number;
  readonly unitY: number;
  readonly toPlane: (points: Points) => Points;
}

export interface LayoutOptions {
  readonly cell?: number;
  /** Cells along the longer side, where `cell` is not given. */
  readonly along?: number;
  /** By default the grid lies in the plane. */
  readonly axes?: GridAxes;
}

/** The cells of a grid whose centres lie in a region, and those centres along the grid's axes and in the plane. */
export function coverRegion(
  frame: Frame,
  region: readonly Polygon[],
  { cell: given, along = CELLS_ALONG, axes }: LayoutOptions,
): { lattice: Lattice; centres: Points; points: Points } {
  requireOption("cell", given, isPositive, "a length above 0");
  const box = axes?.box ?? extent(Float64Array.from(region.flatMap(([outer]) => outer.flat())));
  const { unitX = 1, unitY = 1 } = axes ?? {};
  const [width, height] = [(box.maxX - box.minX) * unitX, (box.maxY - box.minY) * unitY];
  const cell = given ?? Number((Math.max(width, height) / along).toPrecision(2));
  const grid = cover(box, cell / unitX, cell / unitY);
  const size = `The region is ${formatNumber(width)} by ${formatNumber(height)}${frame.unit ? ` ${frame.unit}` : ""}`;
  if (given !== undefined && !(grid.columns * grid.rows <= MOST_CELLS)) {
    const least = Math.max(Math.sqrt((width * height) / MOST_CELLS), (width + height) / MOST_CELLS);
    refuse(
      `${size}, so cells of ${cell} would pass the limit of ${MOST_CELLS.toLocaleString("en")} cells.`,
      say`Give ${option("cell", formatNumber(1.06 * least, 2))} or more, or a smaller ${option("boundary")}.`,
      "too-large",
    );
  }

  const all = cellCentres(grid);
  const inPlane = axes?.toPlane(all) ?? all;
  const inside = createInsideTest(region);
  const cells = new Int32Array(all.length / 2)
    .map((_, i) => i)
    .filter((i) => inside(inPlane[2 * i], inPlane[2 * i + 1]));
  if (cells.length === 0) {
    refuse(
      `${size}, and no cell of ${cell} has its centre there.`,
      say`Give a smaller ${option("cell")}, or check the ${option("boundary")}.`,
      "no-sites",
    );
  }
  const pick = (points: Points): Points =>
    new Float64Array(2 * cells.length).map((_, k) => points[2 * cells[k >> 1] + (k & 1)]);
  const crs = axes ? frame.crs : (frame.projection ?? frame.crs);
  return { lattice: { grid, cells, crs }, centres: pick(all), points: pick(inPlane) };
}

/** Edges fall on multiples of the cell, so that maps of one cell size line up. */
function cover({ minX, minY, maxX, maxY }: Extent, cellWidth: number, cellHeight: number): Grid {
  const below = (position: number): number => Math.floor(position + 1e-6);
  const above = (position: number): number => Math.ceil(position - 1e-6);
  const [left, top] = [below(minX / cellWidth), above(maxY / cellHeight)];
  const columns = Math.max(above(maxX / cellWidth) - left, 1);
  const rows = Math.max(top - below(minY / cellHeight), 1);
  return { west: tidy(left * cellWidth), north: tidy(top * cellHeight), cellWidth, cellHeight, columns, rows };
}

/** Writes 0.3 for 0.30000000000000004. */
const tidy = (value: number): number => Number(value.toPrecision(15));

export function cellCentres({ west, north, cellWidth, cellHeight, columns, rows }: Grid): Points {
  const xs = new Float64Array(columns).map((_, column) => tidy(west + (column + 0.5) * cellWidth));
  const centres = new Float64Array(2 * columns * rows);
  for (let row = 0, at = 0; row < rows; row++) {
    const y = tidy(north - (row + 0.5) * cellHeight);
    for (const x of xs) {
      centres[at++] = x;
      centres[at++] = y;
    }
  }
  return centres;
}
