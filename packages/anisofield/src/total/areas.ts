import type { Frame, Points } from "@anisofield/core";
import { frameTransform } from "@anisofield/io";
import type { Lattice } from "../predict/types";

/** WGS 84, in km. No other ellipsoid in use changes an area by 0.05%. */
const [RADIUS, ECCENTRICITY_SQUARED] = [6378.137, 0.00669437999014];
const RADIANS = Math.PI / 180;
/** In km: far above the rounding of a projection, and far below the distance over which its scale changes. */
const STEP = 1;

function inSpace(longitude: number, latitude: number): [number, number, number] {
  const [sine, cosine] = [Math.sin(latitude * RADIANS), Math.cos(latitude * RADIANS)];
  const normal = RADIUS / Math.sqrt(1 - ECCENTRICITY_SQUARED * sine * sine);
  const across = normal * cosine;
  return [
    across * Math.cos(longitude * RADIANS),
    across * Math.sin(longitude * RADIANS),
    normal * (1 - ECCENTRICITY_SQUARED) * sine,
  ];
}

/** Areas in the fit's plane as areas on the Earth, for data in degrees. That plane stretches all directions alike. */
export async function trueAreas(frame: Frame, points: Points, areas: Float64Array): Promise<Float64Array> {
  if (frame.projection === null) return areas;
  const { fromPlane } = await frameTransform(frame);
  const [west, east] = [-STEP / 2, STEP / 2].map((shift) =>
    fromPlane(points.map((value, k) => (k & 1 ? value : value + shift))),
  );
  return areas.map((area, i) => {
    const [from, to] = [inSpace(west[2 * i], west[2 * i + 1]), inSpace(east[2 * i], east[2 * i + 1])];
    return area * (Math.hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]) / STEP) ** 2;
  });
}

/** The area of the grid's cell at each point: in km² for a grid in degrees. */
export function latticeAreas({ grid, cells }: Lattice, inDegrees: boolean): Float64Array {
  const { cellWidth, cellHeight, north, columns } = grid;
  return Float64Array.from(cells, (cell) => {
    if (cell < 0) return NaN;
    if (!inDegrees) return cellWidth * cellHeight;
    const latitude = (north - (Math.floor(cell / columns) + 0.5) * cellHeight) * RADIANS;
    const radii =
      (RADIUS ** 2 * (1 - ECCENTRICITY_SQUARED)) / (1 - ECCENTRICITY_SQUARED * Math.sin(latitude) ** 2) ** 2;
    return radii * Math.cos(latitude) * cellWidth * RADIANS * 2 * Math.sin((cellHeight * RADIANS) / 2);
  });
}
