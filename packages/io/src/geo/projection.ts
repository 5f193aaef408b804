// All that touches proj4. A definition is a PROJ string.
import type { Points } from "@anisofield/core";
import { datumPart, withoutDatum } from "./definition";
import type { Area } from "./registry";

export type Conversion = (points: Points) => Points;

export interface Described {
  readonly geographic: boolean;
  /** The length of a projected system's unit. */
  readonly metres: number;
  /** The ellipsoid's half axes. */
  readonly a: number;
  readonly b: number;
}

/** A definition with which proj4 does what GDAL does with the given one. */
async function adapt(definition: string): Promise<string> {
  // GDAL draws the plate carrée on a sphere, whatever the ellipsoid. proj4 would be up to 20 km away.
  if (definition.includes("+proj=eqc ")) {
    const { a } = await describe(definition);
    return `${withoutDatum(definition)} +a=${a} +b=${a} +nadgrids=@null`;
  }
  // NAD27 is shifted by grid files, which are not shipped. This mean for the United States is good to about 10 m.
  return definition.replace(/\+datum=NAD27/i, "+ellps=clrk66 +towgs84=-8,160,176");
}

/** Throws whatever proj4 throws. */
export async function describe(definition: string): Promise<Described> {
  const { default: proj4 } = await import("proj4");
  const parsed = new proj4.Proj(definition) as unknown as Described & { names?: string[]; to_meter?: number };
  const { a, b, names = [], to_meter: metres = 1 } = parsed;
  return { geographic: names.includes("longlat"), metres, a, b };
}

/** Always in x, y order. A point that has no image becomes NaN. */
export async function converter(from: string, to: string): Promise<Conversion> {
  if (from === to) return (points) => points;
  const { default: proj4 } = await import("proj4");
  const { forward } = proj4(await adapt(from), await adapt(to));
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

/** The same projection of the same ellipsoid, with no datum: degrees pass through it as they stand. */
export async function unshifted(definition: string): Promise<string> {
  const { a, b } = await describe(`+proj=longlat ${datumPart(definition)}`.trim());
  return `${withoutDatum(definition)} +a=${a} ${a === b ? `+b=${b}` : `+rf=${a / (a - b)}`}`;
}

/** Both ways between a system and degrees from Greenwich on its own datum. */
export async function ownDegrees(definition: string): Promise<{ project: Conversion; unproject: Conversion }> {
  const own = await unshifted(definition);
  const degrees = `+proj=longlat ${datumPart(own)}`;
  return { project: await converter(degrees, own), unproject: await converter(own, degrees) };
}

/** Three places inside an area, not on one line. */
export function placesIn([west, south, east, north]: Area): Points {
  const width = east - west + (east < west ? 360 : 0);
  const shares = [0.3, 0.3, 0.7, 0.4, 0.45, 0.7];
  return Float64Array.from(shares, (share, k) => (k % 2 ? south + share * (north - south) : west + share * width));
}

/** In metres. Two spellings of a system differ by rounding: those of Clarke's 1880 ellipsoid by 0.3. */
const SAME_PLACE = 0.5;

/** Whether two definitions give the same coordinates to the same degrees, whatever their datums. */
export async function sameGrid(first: string, second: string, area: Area): Promise<boolean> {
  const [one, other] = await Promise.all([describe(first), describe(second)]);
  if (one.geographic !== other.geographic || !sameEllipsoid(one, other)) return false;
  const places = placesIn(area);
  const [here, there] = [(await ownDegrees(first)).project(places), (await ownDegrees(second)).project(places)];
  const metres = one.geographic ? (one.a * Math.PI) / 180 : one.metres;
  return here.every((value, k) => Math.abs(value - there[k]) * metres < SAME_PLACE);
}

export const sameEllipsoid = (one: Described, other: Described): boolean =>
  Math.abs(one.a - other.a) < SAME_PLACE && Math.abs(one.b - other.b) < SAME_PLACE;
