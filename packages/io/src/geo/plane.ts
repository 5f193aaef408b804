import { type Frame, option, type Points, say } from "@anisofield/core";
import { quote, refusal } from "../messages";
import { placeName } from "./checks";
import { conversion, CONVERT_FILE, resolveCrs, shareDatum, type Crs } from "./crs";
import { globePart, hasShift, isLikeWgs84 } from "./definition";
import { converter, describe, unshifted } from "./projection";

const RADIANS = Math.PI / 180;

export interface FrameTransform {
  /** From the user's coordinates to the model's plane. */
  toPlane(points: Points): Points;
  fromPlane(points: Points): Points;
}

function unitVector(longitude: number, latitude: number): [number, number, number] {
  const radius = Math.cos(latitude * RADIANS);
  return [radius * Math.cos(longitude * RADIANS), radius * Math.sin(longitude * RADIANS), Math.sin(latitude * RADIANS)];
}

/**
 * The stereographic plane that touches the Earth at the mean of the points. It is conformal, so it adds no anisotropy.
 * The mean is taken in space, where the 180th meridian and the poles are places like any other.
 * The plane keeps the datum of the degrees, so that a raster written in it lands where they do.
 */
export function centredPlane(degrees: Points, crs?: Crs): { projection: string; centre: string; distortion: number } {
  const sum = [0, 0, 0];
  for (let i = 0; i < degrees.length; i += 2) {
    unitVector(degrees[i], degrees[i + 1]).forEach((part, axis) => (sum[axis] += part));
  }
  const [longitude, latitude] = [Math.atan2(sum[1], sum[0]), Math.atan2(sum[2], Math.hypot(sum[0], sum[1]))].map(
    (angle) => Number((angle / RADIANS).toFixed(4)),
  );
  const [cx, cy, cz] = unitVector(longitude, latitude);
  let cosine = 1;
  for (let i = 0; i < degrees.length; i += 2) {
    const [x, y, z] = unitVector(degrees[i], degrees[i + 1]);
    cosine = Math.min(cosine, x * cx + y * cy + z * cz);
  }
  const globe = !crs || isLikeWgs84(crs.definition) ? "+ellps=WGS84" : globePart(crs.definition);
  return {
    projection: `+proj=stere +lat_0=${latitude} +lon_0=${longitude} +k=1 +x_0=0 +y_0=0 ${globe} +units=km`,
    centre: placeName(longitude, latitude),
    // At an angle c from the centre the scale is 2 / (1 + cos c).
    distortion: 2 / Math.max(1 + cosine, 0) - 1,
  };
}

/** Both ways between a frame's coordinates and its plane. Longitudes come back between -180 and 180. */
export async function frameTransform({ projection }: Frame): Promise<FrameTransform> {
  if (projection === null) return { toPlane: (points) => points, fromPlane: (points) => points };
  const { definition } = await resolveCrs(projection, "the fit");
  // With no datum on either side, degrees are projected as they stand.
  const plane = hasShift(definition) ? await unshifted(definition) : definition;
  const degrees = `+proj=longlat ${globePart(plane)}`.trim();
  return { toPlane: await converter(degrees, plane), fromPlane: await converter(plane, degrees) };
}

/** Brings points of another reference system into a frame's plane. */
export async function intoPlane(points: Points, crs: Crs, frame: Frame): Promise<Points> {
  if (frame.crs === null) {
    throw refusal(
      "crs-mismatch",
      "The reference system of the data is not known.",
      say`State it with ${option("crs")}.`,
    );
  }
  const target = await resolveCrs(frame.crs);
  for (const each of [crs, target]) {
    if (!(await lacksShift(each)) || (await shareDatum(crs, target))) continue;
    const problem = `The shift of the datum ${quote(each.unlistedDatum ?? "")} is not known, and may be hundreds of metres.`;
    throw refusal("invalid-crs", problem, each === crs ? CONVERT_FILE : say`Give ${option("crs")} as an EPSG code.`);
  }
  return (await frameTransform(frame)).toPlane((await conversion(crs, target))(points));
}

/** Spheres, and the ellipsoid that all modern datums share, need none. */
async function lacksShift({ unlistedDatum, definition }: Crs): Promise<boolean> {
  if (unlistedDatum === undefined || hasShift(definition)) return false;
  const { a, b } = await describe(definition);
  return a !== b && Math.abs(a - 6378137) > 2;
}
