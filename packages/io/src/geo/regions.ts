import { type Frame, option, type Polygon, say } from "@anisofield/core";
import { firstBeyondDegrees } from "../columns/coordinates";
import { foldName } from "../columns/names";
import { checkBytes } from "../limits";
import { list, quote, refusal } from "../messages";
import { toCell } from "../table/cells";
import { collectPolygons, placePolygons, readLayers, refuseNoPolygon } from "./boundary";

/** A side that is straight in the file bends in another system. Pieces of this share of the layer's width do not. */
const LONGEST_PIECE = 1 / 200;

export interface Region {
  /** Null where no property names it. */
  readonly name: string | null;
  /** They may overlap. */
  readonly polygons: readonly Polygon[];
}

function withShortSides(polygons: readonly Polygon[]): Polygon[] {
  const points = Float64Array.from(polygons.flat(3));
  const inDegrees = firstBeyondDegrees(points) < 0;
  const width = points.reduce((most, value, k) => Math.max(most, Math.abs(value - points[k & 1])), 0);
  const longest = LONGEST_PIECE * (inDegrees ? Math.min(width, 90) : width);
  const divide = (ring: Polygon[number]): Polygon[number] =>
    ring.flatMap(([x, y], k) => {
      const [toX, toY] = ring[(k + 1) % ring.length];
      // From 179° to −179° is the short way, across the 180th meridian.
      const crosses = inDegrees && Math.abs(toX - x) > 180 && Math.abs(toX - x) < 360;
      const [dx, dy] = [toX - x - (crosses ? 360 * Math.sign(toX - x) : 0), toY - y];
      const length = Math.ceil(Math.hypot(dx, dy) / longest) || 1;
      const wrap = (at: number): number => (crosses && Math.abs(at) > 180 ? at - 360 * Math.sign(at) : at);
      return Array.from({ length }, (_, p) => [wrap(x + (dx * p) / length), y + (dy * p) / length] as const);
    });
  return polygons.map((rings) => rings.map(divide));
}

function nameOf(properties: Record<string, unknown>, name: string, place: string): string {
  const keys = Object.keys(properties);
  const key = keys.includes(name) ? name : keys.find((each) => foldName(each) === foldName(name));
  const value = key === undefined ? "" : String(toCell(properties[key]));
  if (value !== "") return value;
  if (key !== undefined)
    throw refusal("invalid-data", `${place} has an empty ${quote(name)}.`, "Give every polygon a name.");
  const known = keys.length > 0 ? `Its properties are ${list(keys.map(quote))}.` : "It has none at all.";
  const remedy = say`Give ${option("name")} a property that every polygon has, or leave it out for one total over them all.`;
  throw refusal("missing-column", `${place} has no property ${quote(name)}. ${known}`, remedy);
}

/** The polygons of a file in the plane of `frame`, joined by the value of the property `name`. */
export async function readRegions(
  data: Uint8Array | string,
  { source = "the regions", frame, name }: { readonly source?: string; readonly frame: Frame; readonly name?: string },
): Promise<Region[]> {
  checkBytes(data.length, source);
  const regions = new Map<string | null, Polygon[]>();
  for (const { geometries, crs, properties } of await readLayers(data, source)) {
    const records = name === undefined ? undefined : await properties();
    const owned = geometries.flatMap((geometry, k) => {
      // A deleted record of a shapefile keeps its shape.
      const polygons = records?.[k] === null ? [] : collectPolygons(geometry, source);
      const named = name !== undefined && polygons.length > 0;
      const owner = named ? nameOf(records?.[k] ?? {}, name, `${source}, feature ${k + 1}`) : null;
      return polygons.map((polygon) => ({ owner, polygon }));
    });
    if (owned.length === 0) continue;
    const written = owned.map(({ polygon }) => polygon);
    const placed = await placePolygons(frame.crs === null ? written : withShortSides(written), crs, frame, source);
    owned.forEach(({ owner }, p) => regions.get(owner)?.push(placed[p]) ?? regions.set(owner, [placed[p]]));
  }
  if (regions.size === 0) refuseNoPolygon(source);
  return Array.from(regions, ([owner, polygons]) => ({ name: owner, polygons }));
}
