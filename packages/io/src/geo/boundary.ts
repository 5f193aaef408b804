import { type Frame, option, type Points, type Polygon, say } from "@anisofield/core";
import { firstBeyondDegrees } from "../columns/coordinates";
import { isSqlite, readGeoPackageOutline } from "../formats/geopackage";
import { gunzip, isGzip } from "../formats/gzip";
import { refuseKnownArchive, refuseKnownBytes, refuseKnownText } from "../formats/known";
import { readRecords, readShapes } from "../formats/shapefile";
import { isRecord, parseJson } from "../json";
import { checkBytes } from "../limits";
import { quote, refusal } from "../messages";
import { decodeText, startsWith } from "../table/decode";
import { isZip, openZip } from "../zip";
import { resolveCrs, WGS84 } from "./crs";
import { declaredCrs, listFeatures } from "./geojson";
import { intoPlane } from "./plane";

export interface Layer {
  readonly geometries: readonly unknown[];
  readonly crs: string | null;
  /** Of each geometry, or null for a deleted one. They are read only where they are needed. */
  properties(): Promise<readonly (Record<string, unknown> | null)[]>;
}

const FORMATS = "Give polygons as GeoJSON, a GeoPackage or a zipped shapefile.";

export async function readLayers(data: Uint8Array | string, source: string): Promise<Layer[]> {
  if (typeof data !== "string" && isGzip(data)) data = await gunzip(data, source);
  if (typeof data !== "string" && isSqlite(data)) return readGeoPackageOutline(data, source);
  if (typeof data !== "string" && isZip(data)) {
    const archive = await openZip(data, source);
    const { names, read } = archive;
    const layers = names
      .filter((name) => /\.shp$/i.test(name))
      .map(async (name) => {
        const prj = names.find((other) => other.toLowerCase() === `${name.slice(0, -4)}.prj`.toLowerCase());
        const wkt = prj && (await decodeText(read(prj), source)).text.trim();
        const properties = async () => (await readRecords(archive, name, { source, maxRows: Infinity })).records;
        return { geometries: await readShapes(read(name), source), crs: wkt || null, properties };
      });
    if (layers.length === 0) refuseKnownArchive(names, source);
    if (layers.length === 0) throw refusal("invalid-format", `${source} is a zip archive with no .shp file.`, FORMATS);
    return Promise.all(layers);
  }
  if (typeof data !== "string" && startsWith(data, 0, 0, 0x27, 0x0a)) {
    const problem = `${source} is one part of a shapefile, without its reference system.`;
    throw refusal("invalid-format", problem, "Zip the .shp and .prj files together and give the zip file.");
  }
  if (typeof data !== "string") refuseKnownBytes(data, source);
  const { text } = await decodeText(data, source);
  refuseKnownText(text.slice(0, 4000).trimStart(), source);
  const json = parseJson(text, source, "GeoJSON, a GeoPackage or a zipped shapefile");
  const features = listFeatures(json, source);
  const properties = async () => features.map((feature) => feature.properties);
  return [{ geometries: features.map(({ geometry }) => geometry), crs: declaredCrs(json), properties }];
}

export function collectPolygons(geometry: unknown, source: string): Polygon[] {
  if (!isRecord(geometry)) return [];
  const items = (value: unknown): unknown[] => {
    if (Array.isArray(value)) return value;
    throw refusal(
      "invalid-geometry",
      `${source} has a ${quote(String(geometry.type))} with broken coordinates.`,
      FORMATS,
    );
  };
  const position = (value: unknown): [number, number] => {
    const [x, y] = items(value).map((part) => (typeof part === "string" && part.trim() ? Number(part) : part));
    if (typeof x === "number" && typeof y === "number" && Number.isFinite(x + y)) return [x, y];
    const problem = `${source} has the position ${quote(JSON.stringify(value))}, which is not a pair of numbers.`;
    throw refusal("invalid-geometry", problem, "Correct it, or export the boundary again.");
  };
  const polygon = (value: unknown): Polygon[] => {
    const rings = items(value).map((ring) => items(ring).map(position));
    return rings[0]?.length >= 3 ? [rings.filter((ring) => ring.length >= 3)] : [];
  };
  // An outline is often drawn as a line that ends where it began.
  const loop = (line: unknown): Polygon[] => polygon([line]).filter(([ring]) => `${ring[0]}` === `${ring.at(-1)}`);
  switch (geometry.type) {
    case "Polygon":
      return polygon(geometry.coordinates);
    case "MultiPolygon":
      return items(geometry.coordinates).flatMap(polygon);
    case "LineString":
      return loop(geometry.coordinates);
    case "MultiLineString":
      return items(geometry.coordinates).flatMap(loop);
    case "GeometryCollection":
      return items(geometry.geometries).flatMap((part) => collectPolygons(part, source));
    default:
      return [];
  }
}

async function placeInPlane(points: Points, stated: string | null, frame: Frame, source: string): Promise<Points> {
  // A site's own grid is tied to no place, so it says no more than a missing .prj file.
  const local = stated === null || /^(LOCAL_CS|ENGCRS)/.test(stated);
  if (frame.crs === null && stated?.startsWith("PROJCS")) return points;
  const crs = local ? undefined : await resolveCrs(stated, source);
  const inDegrees = firstBeyondDegrees(points) < 0;
  // Some programs label whatever they write as WGS 84, so the numbers have to agree with the label.
  const degrees = inDegrees && (crs?.geographic ?? frame.crs !== null);
  if (frame.crs === null) {
    if (!degrees) return points;
    throw refusal(
      "crs-mismatch",
      `${source} is in longitude and latitude, but the data are in planar coordinates of no known reference system.`,
      say`State the data's system with ${option("crs")}, or give the boundary in the data's coordinates.`,
    );
  }
  if (degrees) return intoPlane(points, crs ?? (await resolveCrs(WGS84)), frame);
  if (crs && !crs.geographic) return intoPlane(points, crs, frame);
  if (frame.projection === null) return points;
  throw refusal(
    "crs-mismatch",
    `The data are in longitude and latitude, but ${source} is not, and names no projected reference system.`,
    'Give the boundary in degrees, longitude first, or with its .prj file or "crs" member.',
  );
}

export async function placePolygons(
  polygons: readonly Polygon[],
  crs: string | null,
  frame: Frame | undefined,
  source: string,
): Promise<Polygon[]> {
  const written = Float64Array.from(polygons.flat(3));
  const points = frame ? await placeInPlane(written, crs, frame, source) : written;
  if (points.some(Number.isNaN)) {
    const problem = `${source} reaches places that the plane of the data cannot hold.`;
    throw refusal(
      "crs-mismatch",
      problem,
      say`Clip the boundary to the region of the data, and check ${option("crs")}.`,
    );
  }
  let at = 0;
  return polygons.map((rings) => rings.map((ring) => ring.map(() => [points[at++], points[at++]] as const)));
}

export function refuseNoPolygon(source: string): never {
  throw refusal("invalid-geometry", `${source} holds no polygon.`, FORMATS);
}

/** The polygons of a GeoJSON file or a zipped shapefile: in the plane of `frame`, or as written without one. */
export async function readBoundary(
  data: Uint8Array | string,
  { source = "the boundary", frame }: { source?: string; frame?: Frame } = {},
): Promise<Polygon[]> {
  checkBytes(data.length, source);
  const placed: Polygon[][] = [];
  for (const { geometries, crs } of await readLayers(data, source)) {
    const polygons = geometries.flatMap((geometry) => collectPolygons(geometry, source));
    if (polygons.length === 0) continue;
    placed.push(await placePolygons(polygons, crs, frame, source));
  }
  if (placed.length === 0) refuseNoPolygon(source);
  return placed.flat();
}
