import { isInputError } from "@anisofield/core";
import { resolveCrs } from "../geo/crs";
import { refusal } from "../messages";
import type { Raster } from "./grid";
import { damaged, gdalLine } from "./messages";
import type { Description } from "./side-files";

const FLOAT32_MAX = 3.4028234663852886e38;
/** GDAL takes a float this near to the no-data value, relative to its size, as no data. */
const NODATA_TOLERANCE = 2 ** -21;

/** The numbers as a file stores them, with what it says about them. */
export interface Stored extends Description {
  readonly columns: number;
  readonly rows: number;
  readonly values: Float64Array;
  readonly floats: boolean;
}

function holeTest(nodata: number, floats: boolean): (value: number) => boolean {
  if (!floats) return (value) => value === nodata;
  // The largest float is often written with as few as six digits.
  const tolerance = Math.abs(nodata) * (Math.abs(Math.abs(nodata) / FLOAT32_MAX - 1) < 1e-5 ? 1e-5 : NODATA_TOLERANCE);
  return (value) => Math.abs(value - nodata) <= tolerance;
}

async function nameCrs(stated: string | undefined): Promise<Pick<Raster, "crs" | "crsUnread">> {
  if (stated === undefined) return { crs: null };
  try {
    const { epsg, name } = await resolveCrs(stated);
    return { crs: epsg === null ? stated : name };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { crs: null, crsUnread: true };
  }
}

/** Opens the holes, scales the values and turns north up, all in place. `overruling` is from a side file. */
export async function assembleRaster(stored: Stored, overruling: Description, source: string): Promise<Raster> {
  const { columns, rows, values } = stored;
  const stated = <Key extends keyof Description>(key: Key): Description[Key] => overruling[key] ?? stored[key];
  const placement = stated("placement");
  if (!placement) {
    const remedy = `Keep its .tfw or .aux.xml file beside it, or place it with: ${gdalLine("gdal_translate -a_ullr WEST NORTH EAST SOUTH", source)}`;
    throw refusal("invalid-raster", `${source} is a TIFF image with no place on the map.`, remedy);
  }
  const [x, dx, xPerRow, y, yPerColumn, dy] = placement;
  if (xPerRow !== 0 || yPerColumn !== 0) {
    const remedy = `Turn it north up with: ${gdalLine("gdalwarp -dstalpha", source)}`;
    throw refusal("invalid-raster", `${source} is rotated against the axes.`, remedy);
  }
  for (const key of ["scale", "offset"] as const) {
    if (stored[key] === undefined || stored[key] === stated(key)) continue;
    // Programs differ in which of the two they take.
    const problem = `${source} has the ${key} ${stored[key]}, but its .aux.xml file gives ${stated(key)}.`;
    throw refusal("invalid-raster", problem, "Remove the .aux.xml file, or export the raster again.");
  }
  const [scale, offset] = [stated("scale") ?? 1, stated("offset") ?? 0];
  if (![x, y, dx, dy, 1 / dx, 1 / dy, scale, offset].every(Number.isFinite)) {
    throw damaged(source, "its corner, cell size or scale is not valid");
  }

  const isHole = holeTest(stated("nodata") ?? NaN, stored.floats);
  for (let i = 0; i < values.length; i++) {
    values[i] = isHole(values[i]) || !Number.isFinite(values[i]) ? NaN : values[i] * scale + offset;
  }
  // Reversing the whole turns both axes.
  if (dy > 0) values.reverse();
  if (dy > 0 !== dx < 0)
    for (let row = 0; row < rows; row++) values.subarray(row * columns, (row + 1) * columns).reverse();
  const [west, north] = [Math.min(x, x + columns * dx), Math.max(y, y + rows * dy)];
  const grid = { west, north, cellWidth: Math.abs(dx), cellHeight: Math.abs(dy), columns, rows };
  return { grid, values, ...(await nameCrs(stated("crs"))) };
}
