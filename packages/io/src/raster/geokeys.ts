import type { Crs } from "../geo/crs";

// Keys and codes of the OGC GeoTIFF standard.
const [MODEL_TYPE, RASTER_TYPE, GEOGRAPHIC_CRS, PROJECTED_CRS, PROJECTED_CITATION] = [1024, 1025, 2048, 3072, 3073];
const PIXEL_IS_AREA = 1;
export const PROJECTED = 1;
export const GEOGRAPHIC = 2;
export const USER_DEFINED = 32767;
export const ASCII_PARAMETERS = 34737;
/** How ArcGIS and GDAL keep a system that has no code: as WKT in a citation. */
export const WKT_PREFIX = "ESRI PE String = ";

function toWkt({ name, definition, geographic, metres }: Crs): string {
  if (name.endsWith("]")) return name;
  // GDAL takes the PROJ string in the extension over the rest, which is there only to make the WKT valid.
  const extension = `EXTENSION["PROJ4","${definition}"]`;
  const base =
    'GEOGCS["unknown",DATUM["unknown",SPHEROID["WGS 84",6378137,298.257223563]],' +
    'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]';
  if (geographic) return `${base},${extension}]`;
  return `PROJCS["unknown",${base}],PROJECTION["custom_proj4"],UNIT["unit",${metres}],${extension}]`;
}

/** The key directory of a reference system, and the text to which it points. */
export function toGeoKeys(crs: Crs): { directory: number[]; text?: string } {
  const directory = (...keys: number[][]): number[] => [1, 1, 0, keys.length, ...keys.flat()];
  const short = (key: number, value: number): number[] => [key, 0, 1, value];
  const area = short(RASTER_TYPE, PIXEL_IS_AREA);
  if (crs.epsg !== null && crs.epsg < USER_DEFINED) {
    const [model, key] = crs.geographic ? [GEOGRAPHIC, GEOGRAPHIC_CRS] : [PROJECTED, PROJECTED_CRS];
    return { directory: directory(short(MODEL_TYPE, model), area, short(key, crs.epsg)) };
  }
  const text = `${WKT_PREFIX}${toWkt(crs).replace(/[^ -{]/g, "_")}|`;
  const citation = [PROJECTED_CITATION, ASCII_PARAMETERS, text.length, 0];
  return { directory: directory(short(MODEL_TYPE, USER_DEFINED), area, citation), text };
}
