import type { Points } from "@anisofield/core";
import { WGS84 } from "../geo/crs";
import { MAX_RASTER_CELLS } from "../limits";

/** `west` and `north` are the outer corner. Cells are numbered row by row from there. */
export interface Grid {
  readonly west: number;
  readonly north: number;
  readonly cellWidth: number;
  readonly cellHeight: number;
  readonly columns: number;
  readonly rows: number;
}

export interface Raster {
  readonly grid: Grid;
  /** NaN where there is no value. */
  readonly values: Float64Array;
  readonly crs: string | null;
  /** The file states a reference system that is not understood, so `crs` is null. */
  readonly crsUnread?: true;
}

/** How far from a cell's centre, in cells, rounding may have put a point. */
const TOLERANCE = 0.05;
/** A point on an edge stays in its cell after the rounding of a projection there and back. In cells. */
const EDGE = 1e-7;
/** Any points with whole coordinates lie on some lattice. It is their grid only if they fill a share of it. */
const LEAST_FILL = 1 / 200;
const RECENT = 2 ** 14;

/** The even steps that some values take. The step of a single value is NaN. */
function findSteps(values: Float64Array): { first: number; step: number; count: number } {
  const sorted = values.sort();
  const [first, extent] = [sorted[0], sorted[sorted.length - 1] - sorted[0]];
  const gaps: number[] = [];
  for (let i = 1; i < sorted.length; i++)
    if (sorted[i] - sorted[i - 1] > 1e-6 * extent) gaps.push(sorted[i] - sorted[i - 1]);
  if (gaps.length === 0) return { first, step: NaN, count: 1 };
  // The smallest gap carries rounding error, which a wide hole would multiply: average the single steps.
  const smallest = gaps.reduce((a, b) => Math.min(a, b));
  const singles = gaps.filter((gap) => gap < 1.5 * smallest);
  const rough = singles.reduce((a, b) => a + b) / singles.length;
  const steps = gaps.reduce((sum, gap) => sum + Math.round(gap / rough), 0);
  return { first, step: extent / steps, count: steps + 1 };
}

/** The points' coordinates on one axis, without most of the repeats that a grid has and that would be slow to sort. */
function valuesAlong(points: Points, chosen: readonly number[], axis: number): Float64Array {
  const values = new Float64Array(chosen.length);
  const recent = new Float64Array(RECENT).fill(NaN);
  const words = new Int32Array(values.buffer);
  let count = 0;
  for (let k = 0; k < chosen.length; k++) {
    values[count] = points[2 * chosen[k] + axis];
    const slot = (Math.imul(words[2 * count] ^ words[2 * count + 1], 0x9e3779b1) >>> 16) % RECENT;
    if (recent[slot] !== values[count]) recent[slot] = values[count++];
  }
  return values.subarray(0, count);
}

/** Recognizes the centres of a regular grid, with gaps and in any order. A point with a NaN gets the cell -1. */
export function gridFromPoints(points: Points): { grid: Grid; cells: Int32Array } | undefined {
  const cells = new Int32Array(points.length / 2).fill(-1);
  const known: number[] = [];
  for (let i = 0; i < cells.length; i++) if (Number.isFinite(points[2 * i] + points[2 * i + 1])) known.push(i);
  if (known.length < 2) return undefined;
  const [x, y] = [0, 1].map((axis) => findSteps(valuesAlong(points, known, axis)));
  const size = x.count * y.count;
  if (size < known.length || size > Math.min(known.length / LEAST_FILL, MAX_RASTER_CELLS)) return undefined;

  const [cellWidth, cellHeight] = [x.step || y.step, y.step || x.step];
  const taken = new Uint8Array(size);
  for (let k = 0; k < known.length; k++) {
    const i = known[k];
    const across = (points[2 * i] - x.first) / cellWidth;
    const up = (points[2 * i + 1] - y.first) / cellHeight;
    const cell = (y.count - 1 - Math.round(up)) * x.count + Math.round(across);
    const offset = Math.max(Math.abs(across - Math.round(across)), Math.abs(up - Math.round(up)));
    if (offset > TOLERANCE || taken[cell]) return undefined;
    taken[cell] = 1;
    cells[i] = cell;
  }
  const [west, north] = [x.first - cellWidth / 2, y.first + (y.count - 0.5) * cellHeight];
  return { grid: { west, north, cellWidth, cellHeight, columns: x.count, rows: y.count }, cells };
}

/**
 * The value of the cell under each point, or NaN outside. Points are in the raster's coordinates.
 * Nothing is interpolated, so that the codes of a factor stay whole.
 */
export function sampleRaster(
  { grid, values, crs }: { grid: Grid; values: ArrayLike<number>; crs?: string | null },
  points: Points,
): Float64Array {
  // The far edges belong to the last cells.
  const index = (position: number, size: number): number =>
    position >= -EDGE && position <= size + EDGE ? Math.min(Math.floor(position + EDGE), size - 1) : NaN;
  return new Float64Array(points.length / 2).map((_, i) => {
    let east = points[2 * i] - grid.west;
    if (crs === WGS84) east -= 360 * Math.floor((east + EDGE * grid.cellWidth) / 360);
    const column = index(east / grid.cellWidth, grid.columns);
    const row = index((grid.north - points[2 * i + 1]) / grid.cellHeight, grid.rows);
    return Number.isNaN(row + column) ? NaN : values[row * grid.columns + column];
  });
}
