import { isRecord } from "../json";
import { refusal } from "../messages";

export interface Feature {
  readonly geometry: Record<string, unknown> | null;
  readonly properties: Record<string, unknown>;
}

/** The features of a collection, of one feature or of a bare geometry. */
export function listFeatures(json: unknown, source: string): Feature[] {
  if (!isRecord(json) || typeof json.type !== "string" || json.type === "Topology") {
    throw refusal("invalid-format", `${source} is JSON, but not GeoJSON.`, "Export it as a GeoJSON FeatureCollection.");
  }
  const items: unknown = json.type === "FeatureCollection" ? json.features : [json];
  if (!Array.isArray(items) || !items.every(isRecord)) {
    throw refusal("invalid-format", `${source} has no valid list of "features".`, "Export the GeoJSON file again.");
  }
  return items.map((item) => {
    const geometry = item.type === "Feature" || "geometry" in item ? item.geometry : item;
    return {
      geometry: isRecord(geometry) ? geometry : null,
      properties: isRecord(item.properties) ? item.properties : {},
    };
  });
}

/** The "crs" member of the 2008 format, which GDAL and QGIS still write. */
export function declaredCrs(json: unknown): string | null {
  const crs = isRecord(json) ? json.crs : undefined;
  if (typeof crs === "string") return crs;
  if (!isRecord(crs) || !isRecord(crs.properties)) return null;
  const { name, code } = crs.properties;
  if (typeof name === "string") return name;
  return typeof code === "number" || typeof code === "string" ? `EPSG:${code}` : null;
}
