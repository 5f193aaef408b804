import { InputError, type Frame, type Points, type Polygon } from "@anisofield/core";
import { frameTransform, gridFromPoints, reproject, type FrameTransform, type Grid } from "@anisofield/io";
import { convexHull, createInsideTest, diameter, extent, type Extent } from "@anisofield/mesh";
import { formatNumber, type Fit } from "@anisofield/pipeline";
import type { Lattice } from "./types";

export const WGS84 = "EPSG:4326";
const CELLS_ALONG = 200;
const MOST_CELLS = 10_000_000;
/** Around the data's hull, as a share of its diameter. */
const MARGIN = 0.03;
const KM_PER_DEGREE = 111.195;
const PIECES_PER_SIDE = 16;

export interface GridOptions {
  readonly cell?: number;
  readonly plane?: boolean;
  /** Cells along the longer side, where `cell` is not given. */
  readonly along?: number;
}

/** The longitude that names the same meridian within 180° of another. */
export const longitudeNear = (longitude: number, centre: number): number =>
  longitude - 360 * Math.round((longitude - centre) / 360);

export const unwrap = (degrees: Points, centre: number): Points =>
  degrees.map((value, k) => (k % 2 === 0 ? longitudeNear(value, centre) : value));

/** The fit's boundary, or else the hull of its data with a margin. */
export function regionOf({ model, data }: Fit): readonly Polygon[] {
  if (model.boundary) return model.boundary;
  const hull = convexHull(Float64Array.from(data.points));
  const margin = MARGIN * diameter(hull);
  const around: number[] = [];
  for (let i = 0; i < hull.length; i += 2) {
    for (let k = 0; k < 24; k++) {
      around.push(hull[i] + margin * Math.cos((k * Math.PI) / 12), hull[i + 1] + margin * Math.sin((k * Math.PI) / 12));
    }
  }
  const ring = convexHull(Float64Array.from(around));
  return [[Array.from({ length: ring.length / 2 }, (_, i) => [ring[2 * i], ring[2 * i + 1]] as const)]];
}

/** The cells of a grid whose centres lie in a region, and those centres in the plane. */
export async function layGrid(
  frame: Frame,
  region: readonly Polygon[],
  { cell: given, plane = false, along = CELLS_ALONG }: GridOptions,
): Promise<{ lattice: Lattice; centres: Points; points: Points }> {
  if (given !== undefined && !(given > 0 && given < Infinity)) {
    throw new InputError({
      code: "invalid-option",
      problem: `--cell cannot be ${given}.`,
      remedy: "Give a length above 0.",
    });
  }
  const transform = await frameTransform(frame);
  const hull = convexHull(Float64Array.from(region.flatMap(([outer]) => outer.flat())));
  const degrees = frame.projection !== null && !plane;
  const box = degrees ? extentInDegrees(hull, transform) : extent(hull);
  // The length of a step along each axis. In degrees, cells are square at the middle latitude.
  const unitY = degrees ? KM_PER_DEGREE : 1;
  const unitX = degrees ? unitY * Math.cos(((box.minY + box.maxY) * Math.PI) / 360) : 1;
  const [width, height] = [(box.maxX - box.minX) * unitX, (box.maxY - box.minY) * unitY];
  const cell = given ?? Number((Math.max(width, height) / along).toPrecision(2));
  const grid = cover(box, cell / unitX, cell / unitY);
  const size = `The region is ${formatNumber(width)} by ${formatNumber(height)}${frame.unit ? ` ${frame.unit}` : ""}`;
  if (given !== undefined && !(grid.columns * grid.rows <= MOST_CELLS)) {
    const least = Math.max(Math.sqrt((width * height) / MOST_CELLS), (width + height) / MOST_CELLS);
    throw new InputError({
      code: "too-large",
      problem: `${size}, so cells of ${cell} would pass the limit of ${MOST_CELLS.toLocaleString("en")} cells.`,
      remedy: `Give --cell ${formatNumber(1.06 * least, 2)} or more, or a smaller --boundary.`,
    });
  }

  const all = cellCentres(grid);
  const inPlane = degrees ? transform.toPlane(all) : all;
  const inside = createInsideTest(region);
  const cells = new Int32Array(all.length / 2)
    .map((_, i) => i)
    .filter((i) => inside(inPlane[2 * i], inPlane[2 * i + 1]));
  if (cells.length === 0) {
    const problem = `${size}, and no cell of ${cell} has its centre there.`;
    throw new InputError({ code: "no-sites", problem, remedy: "Give a smaller --cell, or check the --boundary." });
  }
  const pick = (points: Points): Points =>
    new Float64Array(2 * cells.length).map((_, k) => points[2 * cells[k >> 1] + (k & 1)]);
  const crs = degrees ? frame.crs : (frame.projection ?? frame.crs);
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

/** Across the 180th meridian, the longitudes run on past 180. */
function extentInDegrees(hull: Points, { fromPlane }: FrameTransform): Extent {
  // A straight side in the plane bulges in degrees.
  const outline = new Float64Array(hull.length * PIECES_PER_SIDE).map((_, k) => {
    const corner = 2 * Math.floor((k >> 1) / PIECES_PER_SIDE) + (k & 1);
    const share = ((k >> 1) % PIECES_PER_SIDE) / PIECES_PER_SIDE;
    return hull[corner] + share * (hull[(corner + 2) % hull.length] - hull[corner]);
  });
  const degrees = fromPlane(outline);
  for (let k = 2; k < degrees.length; k += 2) degrees[k] = longitudeNear(degrees[k], degrees[k - 2]);
  // An outline that ends a full turn from where it began has gone round a pole.
  if (Math.abs(degrees[degrees.length - 2] - degrees[0]) > 180) {
    const problem = "The region surrounds a pole, where a grid in degrees has no square cells.";
    throw new InputError({ code: "invalid-option", problem, remedy: "Add --plane." });
  }
  const box = extent(degrees);
  const shift = longitudeNear(box.minX, 0) - box.minX;
  return { ...box, minX: box.minX + shift, maxX: box.maxX + shift };
}

/** The grid that points form in the data's coordinates or, failing that, in degrees. */
export async function findLattice(points: Points, { crs, projection }: Frame): Promise<Lattice | null> {
  const inDegrees = (degrees: Points): ReturnType<typeof gridFromPoints> => {
    const unwrapped = unwrap(degrees, degrees.find((value, k) => k % 2 === 0 && Number.isFinite(value)) ?? 0);
    const found = gridFromPoints(unwrapped);
    return found && found.grid.west < -180 - found.grid.cellWidth
      ? { ...found, grid: { ...found.grid, west: found.grid.west + 360 } }
      : found;
  };
  const own = projection === null ? gridFromPoints(points) : inDegrees(points);
  if (own) return { ...own, crs };
  const other = crs !== null && projection === null && inDegrees(await reproject(points, { from: crs, to: WGS84 }));
  return other ? { ...other, crs: WGS84 } : null;
}

/** One value for each cell of the grid, and NaN where there is no point. */
export function rasterize({ grid, cells }: Lattice, values: ArrayLike<number>): Float64Array {
  const raster = new Float64Array(grid.columns * grid.rows).fill(NaN);
  for (let i = 0; i < cells.length; i++) if (cells[i] >= 0) raster[cells[i]] = values[i];
  return raster;
}
