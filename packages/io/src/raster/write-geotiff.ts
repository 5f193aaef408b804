import { resolveCrs } from "../geo/crs";
import { refusal } from "../messages";
import { ASCII_PARAMETERS, toGeoKeys } from "./geokeys";
import type { Grid } from "./grid";

// The writer of the geotiff package labels a raster with no system as WGS 84, and has no room for WKT.

const TYPES = {
  ascii: { code: 2, size: 1, set: "setUint8" },
  short: { code: 3, size: 2, set: "setUint16" },
  long: { code: 4, size: 4, set: "setUint32" },
  double: { code: 12, size: 8, set: "setFloat64" },
} as const;

type Tag = readonly [id: number, type: keyof typeof TYPES, values: readonly number[]];

const HEADER_BYTES = 8;
const ENTRY_BYTES = 12;

const ascii = (id: number, text: string): Tag => [id, "ascii", [...new TextEncoder().encode(text), 0]];

function writePixels(pixels: ArrayLike<number>, view: DataView): void {
  for (let i = 0; i < pixels.length; i++) {
    const value = pixels[i];
    if (Math.abs(Math.fround(value)) === Infinity && Number.isFinite(value))
      throw refusal("too-large", `${value} is too large for a GeoTIFF.`, "Use larger units, or write CSV.");
    view.setFloat32(HEADER_BYTES + 4 * i, value, true);
  }
}

/** A little-endian TIFF: header, pixels, directory, then the values that do not fit in their entries. */
function encodeTiff(pixels: ArrayLike<number>, tags: readonly Tag[]): Uint8Array {
  const directory = HEADER_BYTES + 4 * pixels.length;
  const padded = ([, type, values]: Tag): number => 2 * Math.ceil((TYPES[type].size * values.length) / 2);
  let spill = directory + 2 + ENTRY_BYTES * tags.length + 4;
  const bytes = new Uint8Array(tags.reduce((end, tag) => end + (padded(tag) > 4 ? padded(tag) : 0), spill));
  const view = new DataView(bytes.buffer);
  bytes.set([0x49, 0x49, 42, 0]);
  view.setUint32(4, directory, true);
  writePixels(pixels, view);
  view.setUint16(directory, tags.length, true);
  tags
    .toSorted((a, b) => a[0] - b[0])
    .forEach((tag, i) => {
      const [id, type, values] = tag;
      const { code, size, set } = TYPES[type];
      const entry = directory + 2 + ENTRY_BYTES * i;
      view.setUint16(entry, id, true);
      view.setUint16(entry + 2, code, true);
      view.setUint32(entry + 4, values.length, true);
      let at = entry + 8;
      if (padded(tag) > 4) {
        view.setUint32(at, spill, true);
        [at, spill] = [spill, spill + padded(tag)];
      }
      values.forEach((value, k) => view[set](at + size * k, value, true));
    });
  return bytes;
}

/** 32-bit floats, with NaN for no value. */
export async function formatGeoTiff(raster: {
  readonly grid: Grid;
  readonly values: ArrayLike<number>;
  readonly crs?: string | null;
  /** The band's name, which a GIS shows. */
  readonly name?: string;
  /** In place of `name`, those of several bands. `values` then holds one band after another. */
  readonly bands?: readonly string[];
}): Promise<Uint8Array> {
  const { grid, values, crs, name = "", bands = [name] } = raster;
  const size = grid.columns * grid.rows;
  const each = (value: number): number[] => bands.map(() => value);
  if (values.length !== size * bands.length) {
    throw new RangeError(`A grid of ${grid.columns} by ${grid.rows} cells cannot take ${values.length} values.`);
  }
  const tags: Tag[] = [
    [256, "long", [grid.columns]],
    [257, "long", [grid.rows]],
    [258, "short", each(32)], // bits a sample
    [259, "short", [1]], // no compression
    [262, "short", [1]], // grey scale
    [273, "long", bands.map((_, band) => HEADER_BYTES + 4 * size * band)], // where each band's one strip starts
    [277, "short", [bands.length]], // bands
    [278, "long", [grid.rows]], // rows in the strip
    [279, "long", each(4 * size)], // bytes in the strip
    [284, "short", [bands.length > 1 ? 2 : 1]], // one band after another
    [339, "short", each(3)], // floating point
    [33550, "double", [grid.cellWidth, grid.cellHeight, 0]],
    [33922, "double", [0, 0, 0, grid.west, grid.north, 0]], // ties the first pixel's corner to the map
    ascii(42113, "nan"), // GDAL's no-data value
  ];
  // The bands after the first have no meaning as colours.
  if (bands.length > 1) tags.push([338, "short", each(0).slice(1)]);
  if (bands.some(Boolean)) {
    const items = bands.map((band, sample) => {
      // GDAL escapes the text twice.
      const text = band.replaceAll("&", "&amp;amp;").replaceAll("<", "&amp;lt;").replaceAll(">", "&amp;gt;");
      return `<Item name="DESCRIPTION" sample="${sample}" role="description">${text}</Item>`;
    });
    tags.push(ascii(42112, `<GDALMetadata>${items.join("")}</GDALMetadata>`));
  }
  if (crs) {
    const { directory, text } = toGeoKeys(await resolveCrs(crs));
    tags.push([34735, "short", directory], ...(text ? [ascii(ASCII_PARAMETERS, text)] : []));
  }
  return encodeTiff(values, tags);
}
