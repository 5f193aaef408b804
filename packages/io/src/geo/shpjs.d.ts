declare module "shpjs" {
  /** The GeoJSON geometries of a .shp file. */
  export function parseShp(shp: Uint8Array): unknown[];
}
