import { option, type Points, say } from "@anisofield/core";
import { quote, reason, refusal } from "../messages";
import { hasShift } from "./definition";
import { identify } from "./identify";
import { converter, describe, ownDegrees, placesIn, sameEllipsoid, sameGrid, unshifted } from "./projection";
import type { Conversion } from "./projection";
import { loadRegistry, type Area, type System } from "./registry";
import { readWkt } from "./wkt";

export const WGS84 = "EPSG:4326";

export interface Crs {
  /** "EPSG:n", or the PROJ string or WKT as given. */
  readonly name: string;
  readonly epsg: number | null;
  /** A PROJ string. */
  readonly definition: string;
  readonly geographic: boolean;
  readonly unit: string | null;
  /** The length of a projected system's unit. */
  readonly metres?: number;
  /** The datum, if it is a listed one. */
  readonly datum?: string | null;
  /** The name that WKT gives to a datum that is not listed. */
  readonly unlistedDatum?: string;
  /** Where the system is meant to be used. */
  readonly area?: Area | null;
}

const REMEDY = say`Give ${option("crs")} as EPSG:n (such as EPSG:25833), a PROJ string or WKT.`;
export const CONVERT_FILE = "Convert the file to longitude and latitude, for example with ogr2ogr -t_srs EPSG:4326.";
const UNITS: readonly [number, string][] = [
  [1, "m"],
  [1000, "km"],
  [0.3048, "ft"],
];
const DEGREES: Crs = {
  ...{ name: WGS84, epsg: 4326, definition: "+proj=longlat +datum=WGS84" },
  ...{ geographic: true, unit: null, datum: "D_WGS_1984" },
};
/** In metres. Published shifts of one datum differ by less, and different datums by more. */
const SAME_DATUM = 25;

function epsgCode(text: string): number | null {
  if (/^(wgs ?84|(.*[:/])?crs:?84)$/i.test(text)) return 4326;
  const match = /^(?:(?:\+init=)?(?:epsg|esri)[: ]*|urn:.*:(?:epsg|esri):[\d.]*:|https?:.*\/epsg\/\d+\/)?(\d+)$/i.exec(
    text,
  );
  return match ? Number(match[1]) : null;
}

/** Throws an Error that says what is in the way. */
async function lookUp(text: string): Promise<Partial<System> & Pick<Crs, "unlistedDatum">> {
  const code = epsgCode(text);
  if (code === 4326) return { code };
  if (code !== null) return (await loadRegistry()).systems.get(code) ?? { code };
  if (text.startsWith("+") || !/[[(]/.test(text)) return { definition: text };
  const stated = Number(/(?:AUTHORITY|ID)\["EPSG", ?"?(\d+)"?\]\]$/.exec(text)?.[1]);
  const listed = (await loadRegistry()).systems.get(stated);
  if (listed) return listed;
  const written = readWkt(text);
  const found = await identify(written);
  return found.datum ? found : { ...found, unlistedDatum: written.datumName };
}

/** `source` names the file that states the system, if the user did not. */
export async function resolveCrs(given: string, source?: string): Promise<Crs> {
  // GDAL and QGIS print WKT over several lines.
  const text = given
    .trim()
    .replace(/([,[\]])\s*\n\s*/g, "$1")
    .replace(/\s+/g, " ");
  const title = /^\w+ ?\["([^"]+)"/.exec(text)?.[1] ?? text;
  const subject = `The reference system ${quote(title)}${source ? ` of ${source}` : ""}`;
  const remedy = source ? CONVERT_FILE : REMEDY;
  const notUnderstood = (error: unknown): never => {
    throw refusal("invalid-crs", `${subject} is not understood (${reason(error).slice(0, 140)}).`, remedy, error);
  };
  const { code: epsg = null, definition, datum, unlistedDatum, area } = await lookUp(text).catch(notUnderstood);
  if (epsg === 4326) return DEGREES;
  if (definition === undefined) throw refusal("invalid-crs", `${subject} is not among the known codes.`, remedy);
  const { geographic, metres } = await describe(definition).catch(notUnderstood);
  const unit = geographic ? null : (UNITS.find(([length]) => Math.abs(metres / length - 1) < 1e-5)?.[1] ?? null);
  const name = epsg === null ? text : `EPSG:${epsg}`;
  return { name, epsg, definition, geographic, metres, unit, datum, unlistedDatum, area };
}

/** Why points cannot be taken into or out of a system, if they cannot. It can still label them. */
export function obstacle({ definition }: Crs): string | undefined {
  const grid = /\+nadgrids=([^@]\S*)/.exec(definition);
  if (grid) return `needs the grid file ${quote(grid[1])}, which cannot be loaded`;
  // proj4 ignores other axes, and puts these three projections of an ellipsoid kilometres from where GDAL does.
  const word = /\+axis=(?!wsu|enu|neu)\S+|\+czech|\+proj=(ortho|mill|vandg)(?=.*\+(datum|ellps)=)/.exec(definition);
  return word ? `has ${quote(word[0])}, which is not supported` : undefined;
}

/** Whether two systems stand on one datum. Where one does not name its own, the ellipsoid and the shift decide. */
export async function shareDatum(from: Crs, to: Crs): Promise<boolean> {
  if (from.datum && to.datum) return from.datum === to.datum;
  const [source, target] = await Promise.all([describe(from.definition), describe(to.definition)]);
  if (!sameEllipsoid(source, target)) return false;
  const area = from.area ?? to.area;
  const shifts = [from, to].filter(({ definition }) => hasShift(definition)).length;
  if (shifts === 0 || (shifts === 1 && !area)) return shifts === 0;
  if (!area) return false;
  // With no shift, WGS 84's own ellipsoid means WGS 84, unless the grid is the other system's too.
  if (shifts === 1) return source.a !== 6378137 || sameGrid(from.definition, to.definition, area);
  const places = placesIn(area);
  const [start, end] = await Promise.all([ownDegrees(from.definition), ownDegrees(to.definition)]);
  const moved = end.unproject((await converter(from.definition, to.definition))(start.project(places)));
  const east = (((moved[0] - places[0] + 540) % 360) - 180) * Math.cos((places[1] * Math.PI) / 180);
  return (Math.hypot(east, moved[1] - places[1]) * source.a * Math.PI) / 180 < SAME_DATUM;
}

/** From one system to another. Between two spellings of one system, nothing moves. */
export async function conversion(from: Crs, to: Crs): Promise<Conversion> {
  if (from.definition === to.definition) return (points) => points;
  for (const crs of [from, to]) {
    const problem = obstacle(crs);
    if (!problem) continue;
    const remedy = say`Give ${option("crs")} as an EPSG code, or convert the files to one system with ogr2ogr or gdalwarp.`;
    throw refusal("invalid-crs", `The reference system ${quote(crs.name)} ${problem}.`, remedy);
  }
  if (!(await shareDatum(from, to))) return converter(from.definition, to.definition);
  const area = from.area ?? to.area;
  if (area && (await sameGrid(from.definition, to.definition, area))) return (points) => points;
  return converter(await unshifted(from.definition), await unshifted(to.definition));
}

/** Points of one reference system in another, each as EPSG:n, a PROJ string or WKT. */
export async function reproject(points: Points, { from, to }: { from: string; to: string }): Promise<Points> {
  const [source, target] = await Promise.all([resolveCrs(from), resolveCrs(to)]);
  return (await conversion(source, target))(points);
}
