import { isInputError } from "@anisofield/core";
import type { GeoTIFFImage } from "geotiff";
import { MAX_RASTER_CELLS } from "../limits";
import { count, reason, refusal } from "../messages";
import { startsWith } from "../table/decode";
import { fromGeoKeys } from "./geokeys";
import type { Raster } from "./grid";

const PIXEL_IS_POINT = 2;

/** The first pixel's outer corner, and the signed steps along a row and down a column. */
async function readPlacement(image: GeoTIFFImage, source: string): Promise<[number, number, number, number]> {
  const tags = image.getFileDirectory();
  const matrix = await tags.loadValue("ModelTransformation");
  const [scale, tie] = [await tags.loadValue("ModelPixelScale"), await tags.loadValue("ModelTiepoint")];
  let x: number, y: number, dx: number, dy: number;
  if (scale && tie) {
    [dx, dy] = [scale[0], -scale[1]];
    [x, y] = [tie[3] - tie[0] * dx, tie[4] - tie[1] * dy];
  } else if (matrix && matrix[1] === 0 && matrix[4] === 0) {
    [x, y, dx, dy] = [matrix[3], matrix[7], matrix[0], matrix[5]];
  } else {
    const problem = `${source} is ${matrix ? "rotated against the axes" : "a TIFF image with no place on the map"}.`;
    throw refusal("invalid-raster", problem, "Export it as a north-up GeoTIFF, for example with gdalwarp.");
  }
  const centred = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT;
  return centred ? [x - dx / 2, y - dy / 2, dx, dy] : [x, y, dx, dy];
}

async function checkComplete(image: GeoTIFFImage, length: number, source: string): Promise<void> {
  const tags = image.getFileDirectory();
  const starts = await tags.loadValue(image.isTiled ? "TileOffsets" : "StripOffsets");
  const sizes = await tags.loadValue(image.isTiled ? "TileByteCounts" : "StripByteCounts");
  for (let i = 0; starts && sizes && i < starts.length; i++) {
    if (Number(starts[i]) + Number(sizes[i]) <= length) continue;
    throw refusal("truncated-file", `${source} is truncated.`, "Copy or export it again.");
  }
}

async function readImage(image: GeoTIFFImage, source: string): Promise<Raster> {
  const [columns, rows, bands] = [image.getWidth(), image.getHeight(), image.getSamplesPerPixel()];
  if (columns * rows > MAX_RASTER_CELLS) {
    const problem = `${source} has ${count(columns * rows, "cell")}; the limit is ${count(MAX_RASTER_CELLS, "cell")}.`;
    throw refusal("too-large", problem, "Crop it to the region, or resample it to larger cells.");
  }
  if (bands > 1) {
    const remedy = "Give each covariate a file of its own, for example with gdal_translate -b 1.";
    throw refusal("invalid-raster", `${source} has ${bands} bands.`, remedy);
  }
  const [x, y, dx, dy] = await readPlacement(image, source);
  const [band] = await image.readRasters();
  const stated = image.getGDALNoData() ?? NaN;
  const nodata = band instanceof Float32Array ? Math.fround(stated) : stated;
  // Integers often stand for scaled values.
  const metadata = await image.getGDALMetadata(0);
  const [scale, offset] = [Number(metadata?.SCALE ?? 1), Number(metadata?.OFFSET ?? 0)];

  const values = new Float64Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    const start = (dy < 0 ? row : rows - 1 - row) * columns;
    for (let column = 0; column < columns; column++) {
      const value = band[start + (dx > 0 ? column : columns - 1 - column)];
      values[row * columns + column] = value === nodata || !Number.isFinite(value) ? NaN : value * scale + offset;
    }
  }
  const [west, north] = [Math.min(x, x + columns * dx), Math.max(y, y + rows * dy)];
  const grid = { west, north, cellWidth: Math.abs(dx), cellHeight: Math.abs(dy), columns, rows };
  return { grid, values, crs: fromGeoKeys(image.getGeoKeys() ?? {}) };
}

/** Reads a GeoTIFF of one band. Cells with no value become NaN. */
export async function readGeoTiff(
  data: Uint8Array,
  { source = "the raster" }: { source?: string } = {},
): Promise<Raster> {
  if (!startsWith(data, 0x49, 0x49) && !startsWith(data, 0x4d, 0x4d)) {
    throw refusal("invalid-format", `${source} is not a TIFF file.`, "Export the raster as a GeoTIFF.");
  }
  const { fromArrayBuffer } = await import("geotiff");
  try {
    const image = await (await fromArrayBuffer(new Uint8Array(data).buffer)).getImage();
    await checkComplete(image, data.length, source);
    return await readImage(image, source);
  } catch (error) {
    if (isInputError(error)) throw error;
    const problem = `${source} is damaged, truncated, or of a kind that cannot be read (${reason(error)}).`;
    throw refusal("invalid-format", problem, "Export it again, with no compression or with deflate or LZW.", error);
  }
}
