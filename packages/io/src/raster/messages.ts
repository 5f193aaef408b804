import type { InputError } from "@anisofield/core";
import { MAX_RASTER_CELLS } from "../limits";
import { count, refusal } from "../messages";

/** A command of GDAL's that writes a plain GeoTIFF, ready to be pasted. */
export function gdalLine(command: string, source: string): string {
  const file = /\.\w+$/.test(source) ? source : "FILE";
  return `${command} ${/^[\w./:-]+$/.test(file) ? file : `'${file.replaceAll("'", "'\\''")}'`} converted.tif`;
}

/** `what` continues the file's name, as in "is a netCDF file". */
export const unreadable = (
  source: string,
  what: string,
  command = "gdal_translate",
  file: string = source,
): InputError =>
  refusal("invalid-format", `${source} ${what}, which is not read.`, `Convert it with: ${gdalLine(command, file)}`);

export const damaged = (source: string, why: string, cause?: unknown): InputError =>
  refusal("invalid-format", `${source} is damaged or truncated (${why}).`, "Copy or export it again.", cause);

export function checkCells(cells: number, source: string): void {
  if (cells <= MAX_RASTER_CELLS) return;
  const problem = `${source} has ${count(cells, "cell")}; the limit is ${count(MAX_RASTER_CELLS, "cell")}.`;
  throw refusal("too-large", problem, "Crop it to the region, or resample it to larger cells.");
}
