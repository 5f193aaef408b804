import { option, type Points, say } from "@anisofield/core";
import { quote, reason, refusal } from "../messages";

export const WGS84 = "EPSG:4326";

export interface Crs {
  /** "EPSG:n", or the PROJ string or WKT as given. */
  readonly name: string;
  readonly epsg: number | null;
  /** What proj4 takes. */
  readonly definition: string;
  readonly geographic: boolean;
  readonly unit: string | null;
  /** The length of a projected system's unit. */
  readonly metres?: number;
}

const REMEDY = say`Give ${option("crs")} as EPSG:n (such as EPSG:25833), a PROJ string or WKT.`;
const UNITS: readonly [number, string][] = [
  [1, "m"],
  [1000, "km"],
  [0.3048, "ft"],
];

function epsgCode(text: string): number | null {
  if (/^(wgs ?84|(.*[:/])?crs:?84)$/i.test(text)) return 4326;
  const match = /^(?:(?:\+init=)?epsg[: ]*|urn:.*:epsg:[\d.]*:|https?:.*\/epsg\/\d+\/)?(\d+)$/i.exec(text);
  return match ? Number(match[1]) : null;
}

async function epsgDefinition(code: number): Promise<string | undefined> {
  const [{ EPSG_TABLE }, { inflateSync }] = await Promise.all([import("../generated/epsg"), import("fflate")]);
  const table = new TextDecoder().decode(inflateSync(Uint8Array.from(atob(EPSG_TABLE), (c) => c.charCodeAt(0))));
  return new RegExp(`^${code} (.*)$`, "m").exec(table)?.[1];
}

/** WKT often leaves out the datum's shift, which the code at its end supplies. */
async function knownCodeInWkt(text: string): Promise<number | null> {
  const code = Number(/(?:AUTHORITY|ID)\["EPSG", ?"?(\d+)"?\]\]$/.exec(text)?.[1]);
  return code && (await epsgDefinition(code)) ? code : null;
}

/** proj4 lacks the WKT name of the plain stereographic projection, and takes the Swiss one for a near relative. */
function renameMethod(wkt: string): string {
  const swiss = /"azimuth", ?90(\.0*)?\]/i.test(wkt);
  return wkt
    .replace('PROJECTION["Stereographic"]', 'PROJECTION["stere"]')
    .replace('PROJECTION["Hotine_Oblique_Mercator_Azimuth_Center"]', (name) => (swiss ? 'PROJECTION["somerc"]' : name))
    .replace(/"longitude_of_center"/i, (name) => (swiss ? '"central_meridian"' : name));
}

/** `source` names the file that states the system, if the user did not. */
export async function resolveCrs(given: string, source?: string): Promise<Crs> {
  // GDAL and QGIS print WKT over several lines.
  const text = given
    .trim()
    .replace(/([,[\]])\s*\n\s*/g, "$1")
    .replace(/\s+/g, " ");
  const epsg = epsgCode(text) ?? (await knownCodeInWkt(text));
  const name = epsg === null ? text : `EPSG:${epsg}`;
  if (epsg === 4326) return { name, epsg, definition: "+proj=longlat +datum=WGS84", geographic: true, unit: null };

  const subject = `The reference system ${quote(name)}${source ? ` of ${source}` : ""}`;
  const remedy = source ? "Export the file in longitude and latitude (EPSG:4326)." : REMEDY;
  const definition = epsg === null ? renameMethod(text) : await epsgDefinition(epsg);
  if (definition === undefined) throw refusal("invalid-crs", `${subject} is not among the known codes.`, remedy);
  const { default: proj4 } = await import("proj4");
  let parsed: { names?: string[]; to_meter?: number };
  try {
    parsed = new proj4.Proj(definition) as typeof parsed;
  } catch (error) {
    const problem = `${subject} is not understood (${reason(error).slice(0, 80)}).`;
    throw refusal("invalid-crs", problem, remedy, error);
  }
  const geographic = parsed.names?.includes("longlat") ?? false;
  const metres = parsed.to_meter ?? 1;
  const unit = UNITS.find(([length]) => Math.abs(metres / length - 1) < 1e-5)?.[1] ?? null;
  return { name, epsg, definition, geographic, metres, unit: geographic ? null : unit };
}

/** Converts between two definitions, always in x, y order. A point that has no image becomes NaN. */
export async function converter(from: string, to: string): Promise<(points: Points) => Points> {
  if (from === to) return (points) => points;
  const grid = /\+nadgrids=([^@]\S*)/.exec(`${from} ${to}`);
  if (grid) {
    const problem = `The reference system needs the grid file ${quote(grid[1])}, which cannot be loaded.`;
    throw refusal(
      "invalid-crs",
      problem,
      say`Give ${option("crs")} as an EPSG code, or with +towgs84 in place of +nadgrids.`,
    );
  }
  const { default: proj4 } = await import("proj4");
  const { forward } = proj4(from, to);
  // The grids of southern Africa count westward and southward, which proj4 ignores unless it may also swap axes.
  const [before, after] = [from, to].map((definition) => (definition.includes("+axis=wsu") ? -1 : 1));
  return (points) => {
    const converted = new Float64Array(points.length).fill(NaN);
    for (let i = 0; i < points.length; i += 2) {
      if (!Number.isFinite(points[i] + points[i + 1])) continue;
      try {
        const { x, y } = forward({ x: before * points[i], y: before * points[i + 1] });
        if (!Number.isFinite(x + y)) continue;
        converted[i] = after * x;
        converted[i + 1] = after * y;
      } catch {
        // proj4 throws for some points outside a projection's domain, and returns null or NaN for others.
      }
    }
    return converted;
  };
}

/** Points of one reference system in another, each as EPSG:n, a PROJ string or WKT. */
export async function reproject(points: Points, { from, to }: { from: string; to: string }): Promise<Points> {
  const [source, target] = await Promise.all([resolveCrs(from), resolveCrs(to)]);
  return (await converter(source.definition, target.definition))(points);
}
