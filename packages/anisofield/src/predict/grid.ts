import { InputError, isInputError, option, say, type Frame, type Points, type Polygon } from "@anisofield/core";
import { frameTransform, gridFromPoints, reproject, type FrameTransform } from "@anisofield/io";
import { convexHull, createInsideTest, diameter, extent, type Extent } from "@anisofield/mesh";
import type { Fit } from "@anisofield/pipeline";
import { coverRegion, type GridAxes, type LayoutOptions } from "@anisofield/simulate/grid";
import type { Lattice } from "./types";

export { cellCentres } from "@anisofield/simulate/grid";

export const WGS84 = "EPSG:4326";
/** Around the data's hull, as a share of its diameter. */
const MARGIN = 0.03;
const KM_PER_DEGREE = 111.195;
const PIECES_PER_SIDE = 16;

export interface GridOptions extends Pick<LayoutOptions, "cell" | "along"> {
  readonly plane?: boolean;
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
  return [[ringOf(convexHull(Float64Array.from(around)))]];
}

const ringOf = (corners: Points): Polygon[number] =>
  Array.from({ length: corners.length / 2 }, (_, i) => [corners[2 * i], corners[2 * i + 1]] as const);

/** The cells of a grid whose centres lie in a region, and those centres in the plane. */
export async function layGrid(
  frame: Frame,
  region: readonly Polygon[],
  { cell, along, plane = false }: GridOptions,
): Promise<{ lattice: Lattice; centres: Points; points: Points }> {
  const degrees = frame.projection !== null && !plane;
  const axes = degrees ? axesInDegrees(region, await frameTransform(frame)) : undefined;
  return coverRegion(frame, region, { cell, along, axes });
}

/** Cells are square at the middle latitude. */
function axesInDegrees(region: readonly Polygon[], transform: FrameTransform): GridAxes {
  const box = extentInDegrees(convexHull(Float64Array.from(region.flatMap(([outer]) => outer.flat()))), transform);
  // The outermost cells of a grid around the globe may reach past a pole, or onto the first ones.
  const once = (value: number, k: number): number =>
    box.maxX - box.minX < 360 || Math.abs(value) < (k % 2 === 0 ? 180 : 90) ? value : NaN;
  const unitX = KM_PER_DEGREE * Math.cos(((box.minY + box.maxY) * Math.PI) / 360);
  return { box, unitX, unitY: KM_PER_DEGREE, toPlane: (degrees) => transform.toPlane(degrees.map(once)) };
}

/** Across the 180th meridian, the longitudes run on past 180. */
function extentInDegrees(hull: Points, { fromPlane, toPlane }: FrameTransform): Extent {
  // A straight side in the plane bulges in degrees.
  const outline = new Float64Array(hull.length * PIECES_PER_SIDE).map((_, k) => {
    const corner = 2 * Math.floor((k >> 1) / PIECES_PER_SIDE) + (k & 1);
    const share = ((k >> 1) % PIECES_PER_SIDE) / PIECES_PER_SIDE;
    return hull[corner] + share * (hull[(corner + 2) % hull.length] - hull[corner]);
  });
  const degrees = fromPlane(outline);
  for (let k = 2; k < degrees.length; k += 2) degrees[k] = longitudeNear(degrees[k], degrees[k - 2]);
  const box = extent(degrees);
  const inside = createInsideTest([[ringOf(hull)]]);
  const [south, north] = [-90, 90].map((latitude) => {
    const [x, y] = toPlane(Float64Array.of(0, latitude));
    return inside(x, y);
  });
  // A region that holds a pole and crosses the equator is most of the globe. Its outline may ring only what is left out.
  if ((north && (south || box.minY < 0)) || (south && box.maxY > 0)) {
    return { minX: -180, maxX: 180, minY: south ? -90 : box.minY, maxY: north ? 90 : box.maxY };
  }
  if (south || north) {
    const problem = "The region surrounds a pole, where a grid in degrees has no square cells.";
    throw new InputError({ code: "invalid-option", problem, remedy: say`Add ${option("plane")}.` });
  }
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
  if (crs === null || projection !== null) return null;
  // A system that cannot be converted still serves for predictions at points.
  const other = await reproject(points, { from: crs, to: WGS84 }).then(inDegrees, (error: unknown) => {
    if (!isInputError(error)) throw error;
  });
  return other ? { ...other, crs: WGS84 } : null;
}

/** One value for each cell of the grid, and NaN where there is no point. */
export function rasterize({ grid, cells }: Lattice, values: ArrayLike<number>): Float64Array {
  const raster = new Float64Array(grid.columns * grid.rows).fill(NaN);
  for (let i = 0; i < cells.length; i++) if (cells[i] >= 0 && !Number.isNaN(values[i])) raster[cells[i]] = values[i];
  return raster;
}
