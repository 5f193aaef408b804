import { isInputError } from "@anisofield/core";
import type { GeoTIFFImage } from "geotiff";
import { reason, refusal } from "../messages";
import { startsWith } from "../table/decode";
import { assembleRaster } from "./assemble";
import type { Raster } from "./grid";
import { checkCells, damaged, gdalLine } from "./messages";
import { fromGeoKeys } from "./read-geokeys";
import { findSideFile, readAuxXml, readPrj, readWorldFile, statedNumber } from "./side-files";
import type { Placement, SideFiles } from "./side-files";
import { readBand } from "./tiff-blocks";

const PIXEL_IS_POINT = 2;
/** The kind of a further image: a mask, and not that of an overview. */
const FULL_MASK = 4;
const ALPHA = [1, 2];
/** A mask comes before the overviews or just after them. The bound also ends a damaged list that runs in a circle. */
const MOST_IMAGES = 64;

export interface ReadRasterOptions {
  readonly source?: string;
  /** The `.aux.xml`, `.msk`, `.prj` and `.tfw` files beside the raster, by name. */
  readonly sideFiles?: SideFiles;
}

type Metadata = Readonly<Record<string, string | undefined>>;

interface Page {
  readonly image: GeoTIFFImage;
  readonly data: Uint8Array;
  readonly source: string;
}

export const isTiff = (data: Uint8Array): boolean =>
  [42, 43].some((version) => startsWith(data, 0x49, 0x49, version, 0) || startsWith(data, 0x4d, 0x4d, 0, version));

async function openPages(content: Uint8Array, source: string): Promise<Page[]> {
  const { fromArrayBuffer } = await import("geotiff");
  const data = new Uint8Array(content);
  const tiff = await fromArrayBuffer(data.buffer);
  // Tags that the package loads later are taken as little-endian, whatever the file is.
  tiff.parser.eager = true;
  const pages: Page[] = [];
  do pages.push({ image: await tiff.getImage(pages.length), data, source });
  while (pages.length < MOST_IMAGES && pages[pages.length - 1].image.getFileDirectory().nextIFDByteOffset !== 0);
  return pages;
}

function readPlacement(image: GeoTIFFImage): Placement | undefined {
  const tags = image.getFileDirectory();
  const matrix = tags.getValue("ModelTransformation");
  const [scale, tie] = [tags.getValue("ModelPixelScale"), tags.getValue("ModelTiepoint")];
  const shift = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0.5 : 0;
  if (scale && tie) {
    // Like GDAL, take a negative height for a writer's slip.
    const [dx, dy] = [scale[0], -Math.abs(scale[1])];
    return [tie[3] - (tie[0] + shift) * dx, dx, 0, tie[4] - (tie[1] + shift) * dy, 0, dy];
  }
  return (
    matrix && [matrix[3] - shift * matrix[0], matrix[0], matrix[1], matrix[7] - shift * matrix[5], matrix[4], matrix[5]]
  );
}

/** The bands that are zero at holes: an alpha band, a mask in the file, and one beside it. */
async function findMasks([first, ...others]: Page[], sideFiles: SideFiles): Promise<[Page, number][]> {
  const { image, source } = first;
  const bands = image.getSamplesPerPixel();
  const alpha = bands > 1 && ALPHA.includes(Number(image.getFileDirectory().getValue("ExtraSamples")?.at(-1)));
  if (bands > (alpha ? 2 : 1)) {
    const command = `gdal_translate -b 1${alpha ? ` -mask ${bands}` : ""}`;
    const remedy = `Give each covariate a file of its own, as with: ${gdalLine(command, source)}`;
    throw refusal("invalid-raster", `${source} has ${bands} bands.`, remedy);
  }
  const masks = others.filter((page) => page.image.getFileDirectory().getValue("NewSubfileType") === FULL_MASK);
  const beside = findSideFile(sideFiles, /\.msk$/i);
  if (beside) masks.push((await refusingDamage(beside.name, openPages(beside.content, beside.name)))[0]);
  const odd = masks.find(
    (mask) => mask.image.getWidth() !== image.getWidth() || mask.image.getHeight() !== image.getHeight(),
  );
  if (odd) throw damaged(odd.source, "the mask and the raster differ in size");
  return [...masks.map((page): [Page, number] => [page, 0]), ...(alpha ? [[first, 1] as [Page, number]] : [])];
}

async function readTiff(data: Uint8Array, source: string, sideFiles: SideFiles): Promise<Raster> {
  const pages = await openPages(data, source);
  const { image } = pages[0];
  const [columns, rows] = [image.getWidth(), image.getHeight()];
  if (!(columns * rows > 0)) throw damaged(source, "it has no cells");
  checkCells(columns * rows, source);
  const masks = await findMasks(pages, sideFiles);
  const aux = readAuxXml(sideFiles, source);
  const [whole, own] = [await image.getGDALMetadata(), await image.getGDALMetadata(0)] as (Metadata | null)[];
  const tag = image.getFileDirectory().getValue("GDAL_NODATA")?.replaceAll("\0", "");
  const nodata = statedNumber(tag || whole?.NODATA_VALUES, "no-data value", source);

  const values = new Float64Array(columns * rows);
  // GDAL leaves out a block that is all no data or, where there is no such value, all zero.
  const blank = aux.nodata ?? nodata ?? 0;
  await readBand(pages[0], { band: 0, blank }, (cell, value) => (values[cell] = value));
  for (const [page, band] of masks) {
    const masking = readBand(page, { band, blank: 0 }, (cell, value) => {
      if (!(value > 0)) values[cell] = NaN;
    });
    await refusingDamage(page.source, masking);
  }
  const stored = {
    ...{ columns, rows, values, nodata },
    floats: image.getSampleFormat() === 3,
    scale: statedNumber(own?.SCALE, "scale", source),
    offset: statedNumber(own?.OFFSET, "offset", source),
    placement: readPlacement(image) ?? readWorldFile(sideFiles),
    crs: (await fromGeoKeys(image.getGeoKeys() ?? {})) ?? readPrj(sideFiles),
  };
  return assembleRaster(stored, aux, source);
}

const refusingDamage = <Result>(source: string, work: Promise<Result>): Promise<Result> =>
  work.catch((error: unknown) => {
    throw isInputError(error) ? error : damaged(source, reason(error), error);
  });

/** Reads a GeoTIFF of one band. Cells with no value, or under a mask, become NaN. */
export async function readGeoTiff(
  data: Uint8Array,
  { source = "the raster", sideFiles = {} }: ReadRasterOptions = {},
): Promise<Raster> {
  if (!isTiff(data))
    throw refusal("invalid-format", `${source} is not a TIFF file.`, "Export the raster as a GeoTIFF.");
  return refusingDamage(source, readTiff(data, source, sideFiles));
}
