import { count, quote, refusal } from "../messages";
import { assembleRaster } from "./assemble";
import type { Raster } from "./grid";
import { checkCells, damaged } from "./messages";
import { parseCNumber, readAuxXml, readPrj, type SideFiles } from "./side-files";

const KEY = /^(ncols|nrows|[xy]ll(corner|cent(er|re))|cellsize|d[xy]|[xy]dim|nodata(_value)?)$/i;
/** How R and GRASS write a hole. */
const EMPTY = /^(na|null|\*)$/i;
/** What the format gives as the no-data value of a header that has none. */
const DEFAULT_NODATA = -9999;

export const isAsciiGrid = (head: string): boolean =>
  KEY.test(/\S+/.exec(head)?.[0] ?? "") && /\bn(cols|rows)\s/i.test(head);

const parseCell = (word: string): number | undefined => parseCNumber(word) ?? (EMPTY.test(word) ? NaN : undefined);

/** Reads an ESRI ASCII grid: pairs of a key and a number, then the cells row by row from the north-west. */
export async function readAsciiGrid(text: string, source: string, sideFiles: SideFiles): Promise<Raster> {
  const words = /\S+/g;
  const next = (): string | undefined => words.exec(text)?.[0];
  const header = new Map<string, number | undefined>();
  let word = next();
  for (; word !== undefined && KEY.test(word); word = next()) {
    const value = parseCell(next() ?? "");
    if (value === undefined) throw damaged(source, `${word} has no number`);
    header.set(word.toLowerCase().replace("centre", "center"), value);
  }
  const required = (...keys: string[]): number => {
    const value = keys.map((key) => header.get(key)).find((each) => each !== undefined);
    if (value === undefined) throw damaged(source, `its header lacks ${keys[0]}`);
    return value;
  };
  const [columns, rows] = [required("ncols"), required("nrows")];
  const [dx, dy] = [required("cellsize", "dx", "xdim"), required("cellsize", "dy", "ydim")];
  const west = header.get("xllcorner") ?? required("xllcorner", "xllcenter") - dx / 2;
  const south = header.get("yllcorner") ?? required("yllcorner", "yllcenter") - dy / 2;
  if (![columns, rows].every(Number.isInteger) || ![columns, rows, dx, dy].every((value) => value > 0)) {
    throw damaged(source, "ncols and nrows must be positive whole numbers, and cellsize positive");
  }
  checkCells(columns * rows, source);

  const values = new Float64Array(Math.min(columns * rows, text.length));
  let [found, floats] = [0, false];
  // Old editors end a file with Ctrl-Z.
  for (; word !== undefined && word !== "\x1a"; word = next()) {
    const value = parseCell(word);
    if (value === undefined) {
      const place = `row ${Math.floor(found / columns) + 1}, column ${(found % columns) + 1}`;
      const remedy = "Correct the cell, or export the grid again.";
      throw refusal(
        "invalid-raster",
        `${source} has ${quote(word)} in ${place} of its grid, which is not a number.`,
        remedy,
      );
    }
    floats ||= Math.abs(value) > 2 ** 53 || value % 1 > 0 || value % 1 < 0;
    values[found++] = value;
  }
  if (found !== columns * rows) {
    const short = found < columns * rows;
    const problem = `${source} is ${short ? "truncated" : "damaged"}: it has ${count(found, "value")} for ${count(rows, "row")} of ${count(columns, "cell")}.`;
    throw refusal(short ? "truncated-file" : "invalid-raster", problem, "Copy or export it again.");
  }
  const nodata = header.get("nodata_value") ?? header.get("nodata") ?? DEFAULT_NODATA;
  const placement = [west, dx, 0, south + rows * dy, 0, -dy];
  // Unlike a GeoTIFF, the grid and its .prj overrule an .aux.xml.
  const { scale, offset, crs, nodata: besideNodata } = readAuxXml(sideFiles, source);
  const stored = { columns, rows, values, floats, nodata, placement, crs: readPrj(sideFiles) ?? crs };
  const stated = header.has("nodata_value") || header.has("nodata");
  return assembleRaster(stored, { scale, offset, nodata: stated ? undefined : besideNodata }, source);
}
