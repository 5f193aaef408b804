import { gunzip, isGzip } from "../formats/gzip";
import { refusal } from "../messages";
import { decodeText } from "../table/decode";
import { isZip } from "../zip";
import type { Raster } from "./grid";
import { gdalLine, unreadable } from "./messages";
import { isAsciiGrid, readAsciiGrid } from "./read-ascii-grid";
import { isTiff, readGeoTiff, type ReadRasterOptions } from "./read-geotiff";

const HEAD_BYTES = 2000;

/** Formats that GDAL converts: how the file starts, or else how its name ends. */
// prettier-ignore
const OTHER_FORMATS: readonly (readonly [what: string, start: RegExp | null, ending?: RegExp])[] = [
  ["a netCDF file", /^CDF\p{Cc}/u, /\.nc4?$/],
  ["a netCDF-4 or HDF5 file", /^\x89HDF/],
  ["an HDF4 file", null, /\.hdf$/],
  ["a GRIB file", /^GRIB/, /\.gri?b2?$/],
  ["an Erdas Imagine file", /^EHFA_HEADER_TAG/],
  ["a GeoPackage or another SQLite file", /^SQLite format 3/],
  ["a JPEG 2000 image", /^.{4}jP {2}|^\xffO\xffQ/s],
  ["a PNG image", /^\x89PNG/],
  ["a JPEG image", /^\xff\xd8\xff/],
  ["a Surfer grid", /^DS(AA|BB|RB)/],
  ["a GDAL virtual raster", /<VRTDataset/],
  ["a GRASS ASCII grid", /^\s*(north|proj):/i],
  ["a PCRaster map", /^RUU CROSS/],
  ["a grid of R's raster package", /^\[general\]/, /\.gri$/],
  ["a SAGA grid", null, /\.(sdat|sgrd|sg-grd-z)$/],
  ["an Idrisi raster", null, /\.(rst|rdc)$/],
  ["an ArcInfo binary grid", null, /\.adf$/],
  ["an SRTM tile", null, /\.hgt$/],
  ["an ENVI or ESRI binary grid", /^ENVI/, /\.(bil|bip|bsq|flt|hdr|envi|img|dat)$/],
  ["a list of cells as text", null, /\.(xyz|csv)$/],
];

function refuseFormat(head: string, source: string): never {
  const [what] =
    OTHER_FORMATS.find(([, start]) => start?.test(head)) ??
    OTHER_FORMATS.find(([, , ending]) => ending?.test(source.toLowerCase())) ??
    [];
  // GDAL opens these through the file that holds the cells.
  const cells = source
    .replace(/\.sgrd$/, ".sdat")
    .replace(/\.rdc$/, ".rst")
    .replace(/\.gri$/, ".grd");
  if (what) throw unreadable(source, `is ${what}`, "gdal_translate -b 1", cells);
  const remedy = `If it is a raster, convert it with: ${gdalLine("gdal_translate -b 1", source)}`;
  throw refusal("invalid-format", `${source} is not a TIFF file or an ESRI ASCII grid.`, remedy);
}

/** Reads a GeoTIFF of one band or an ESRI ASCII grid, gzipped or not. Cells with no value become NaN. */
export async function readRaster(
  content: Uint8Array,
  { source = "the raster", sideFiles = {} }: ReadRasterOptions = {},
): Promise<Raster> {
  const data = isGzip(content) ? await gunzip(content, source) : content;
  if (isTiff(data)) return readGeoTiff(data, { source, sideFiles });
  if (data.length === 0) throw refusal("truncated-file", `${source} is empty.`, "Copy or export it again.");
  if (isZip(data))
    throw refusal("invalid-format", `${source} is a zip file.`, "Unpack it, and give the raster inside.");
  const head = String.fromCharCode(...data.subarray(0, HEAD_BYTES));
  // Windows may add a byte-order mark, and the zeros of UTF-16.
  if (!isAsciiGrid(head.replace(/^[\x80-\xff]+|\0/g, ""))) refuseFormat(head, source);
  return readAsciiGrid((await decodeText(data, source)).text, source, sideFiles);
}
