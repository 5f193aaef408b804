// What coordinates say about the system that they are taken to be in.
import { type Check, createCheck, option, type Points, say } from "@anisofield/core";
import { quote, rowList } from "../messages";
import { obstacle, type Crs } from "./crs";
import { ownDegrees, type Conversion } from "./projection";
import type { Area } from "./registry";

export const DISTORTION_LIMIT = 0.05;
const RADIANS = Math.PI / 180;
const KM_PER_DEGREE = 111.2;
/** Surveys run a little past borders and coasts. */
const MARGIN_KM = 75;
/** Countries stretch one zone over their neighbours: Vardø lies 500 km east of the zone that Norway uses. */
const ZONE_MARGIN_KM = 600;
/** More points than this are thinned evenly, since each costs several projections. */
const MOST_POINTS = 5000;

export interface Located {
  readonly source: string;
  /** The names of the two columns. */
  readonly x: string;
  readonly y: string;
  readonly points: Points;
  readonly rows: ArrayLike<number>;
}

export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;

export function placeName(longitude: number, latitude: number): string {
  const [east, north] = [longitude, latitude].map((angle) => Math.abs(angle).toFixed(2));
  return `${east}°${longitude < 0 ? "W" : "E"}, ${north}°${latitude < 0 ? "S" : "N"}`;
}

function span(points: Points, axis: number): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (let i = axis; i < points.length; i += 2) [least, most] = [Math.min(least, points[i]), Math.max(most, points[i])];
  return [least, most];
}

/** A local grid starts at its origin or surrounds it. Degrees lie off to one side of theirs, or span the globe. */
function looksLikeDegrees([west, east]: [number, number], [south, north]: [number, number], count: number): boolean {
  if (west < -180 || east > 360 || south < -90 || north > 90) return false;
  if (Math.max(-west, east, -south, north) <= 1 || (west === east && south === north)) return false;
  if (east - west > 240 && south < -20 && north > 20) return true;
  // The share of the way from the origin to the farthest point that is empty.
  const gap = Math.max(...[west / east, south / north].map((ratio) => (ratio > 0 ? Math.min(ratio, 1 / ratio) : 0)));
  // Plots of up to 100 by 100 are common, and their samples may keep to one part.
  const least = Math.min(west, south) >= 0 && east <= 100 ? 0.5 : 0.2;
  // A few points spread evenly from the origin leave such a gap by chance.
  return gap > least && (1 - gap) ** (count - 1) < 0.002;
}

/** For coordinates that are taken as a plane. */
export function checkForDegrees({ source, x, y, points }: Located, crs?: Crs): Check | undefined {
  const [across, up] = [span(points, 0), span(points, 1)];
  const straight = looksLikeDegrees(across, up, points.length / 2);
  const beyondPoles = Math.max(-up[0], up[1]) > 90;
  if (!straight && !(beyondPoles && up[1] <= 180 && looksLikeDegrees(up, across, points.length / 2))) return undefined;
  const range = (ends: number[]): string => ends.map((end) => Number(end.toPrecision(5))).join(" to ");
  const message =
    `${source}: ${quote(x)} (${range(across)}) and ${quote(y)} (${range(up)}) could be ` +
    `${straight ? "longitude and latitude" : "latitude and longitude"}, but are taken as ` +
    `${crs ? `coordinates of ${quote(crs.name)}` : "a plane"}. If they are degrees, the range and the anisotropy are wrong.`;
  const swap = straight ? "" : say` ${option("x", quote(y))} ${option("y", quote(x))}`;
  const remedy = say`Give ${option("crs", "EPSG:4326")}${swap} if they are degrees, or ${option("crs", "none")} if they are not.`;
  return createCheck("warning", "coordinates", message, remedy);
}

function isNear([west, south, east, north]: Area, longitude: number, latitude: number, sideways: number): boolean {
  const width = east - west + (east < west ? 360 : 0);
  const past = (((longitude - west) % 360) + 360) % 360;
  const aside = past <= width ? 0 : Math.min(past - width, 360 - past) * Math.cos(latitude * RADIANS);
  return aside * KM_PER_DEGREE <= sideways && Math.max(south - latitude, latitude - north) * KM_PER_DEGREE <= MARGIN_KM;
}

/** The least and the greatest length on the map of a unit step on the ground (Tissot's ellipse). */
function scales(project: Conversion, metres: number, longitude: number, latitude: number): [number, number] {
  const [step, a, e2] = [1e-4, 6378137, 0.00669438];
  // The steps lead away from the poles and from the 180th meridian.
  const lat = Math.min(Math.max(latitude, -89.9), 89.9);
  const p = project(
    Float64Array.of(longitude, lat, longitude - (longitude > 0 ? step : -step), lat, longitude, lat + step),
  );
  const w = 1 - e2 * Math.sin(lat * RADIANS) ** 2;
  const east = (step * RADIANS * a * Math.cos(lat * RADIANS)) / Math.sqrt(w) / metres;
  const north = (step * RADIANS * a * (1 - e2)) / w ** 1.5 / metres;
  const [xe, ye, xn, yn] = [(p[2] - p[0]) / east, (p[3] - p[1]) / east, (p[4] - p[0]) / north, (p[5] - p[1]) / north];
  const [sum, difference] = [Math.hypot(xe + yn, ye - xn), Math.hypot(xe - yn, ye + xn)];
  return [Math.abs(sum - difference) / 2, (sum + difference) / 2];
}

function distortionCheck({ name }: Crs, ellipses: readonly [number, number][]): Check[] {
  const largest = (measure: (least: number, most: number) => number): number =>
    ellipses.reduce((found, [least, most]) => Math.max(found, measure(least, most) || 0), 0);
  const length = largest((least, most) => Math.max(most - 1, 1 - least));
  const shape = largest((least, most) => most / least - 1);
  if (Math.max(length, shape) <= DISTORTION_LIMIT) return [];
  const effect =
    shape > DISTORTION_LIMIT
      ? `, and draws a circle up to ${Number((1 + shape).toPrecision(3))} times as long as wide. The fit takes that for anisotropy`
      : ". The fitted range is off by as much";
  const message = `At the data, ${quote(name)} distorts lengths by up to ${percent(length)}${effect}.`;
  const remedy =
    "Convert the data to longitude and latitude, for example with ogr2ogr -t_srs EPSG:4326, and fit those.";
  return [createCheck("warning", "projection", message, remedy)];
}

/** Whether the points lie where their system is meant to be used, and how much it distorts there. */
export async function checkSystem({ source, points, rows }: Located, crs: Crs): Promise<Check[]> {
  const { name, definition, geographic, metres = 1, area } = crs;
  if ((geographic && !area) || obstacle(crs)) return [];
  const { project, unproject } = await ownDegrees(definition);
  const sideways = /\+proj=(utm|tmerc)/.test(definition) ? ZONE_MARGIN_KM : MARGIN_KM;
  const stride = Math.ceil(rows.length / MOST_POINTS);
  const outside: number[] = [];
  const ellipses: [number, number][] = [];
  for (let i = 0; i < rows.length; i += stride) {
    const point = points.slice(2 * i, 2 * i + 2);
    const degrees = unproject(point);
    // Far outside its domain, a projection's inverse returns some other place.
    const back = project(degrees);
    const returns = geographic || Math.hypot(back[0] - point[0], back[1] - point[1]) * metres < 1000;
    if (!returns || (area && !isNear(area, degrees[0], degrees[1], sideways))) outside.push(i);
    else if (!geographic) ellipses.push(scales(project, metres, degrees[0], degrees[1]));
  }
  const checks = distortionCheck(crs, ellipses);
  if (outside.length === 0) return checks;

  const [longitude, latitude] = unproject(points.slice(2 * outside[0], 2 * outside[0] + 2));
  const share = outside.length / Math.ceil(rows.length / stride);
  const which =
    share === 1 ? "all points" : `${percent(share)} of the points (${rowList(outside.map((i) => rows[i]))})`;
  const message =
    `${source}: ${which} lie outside the area of ${quote(name)}` +
    (area ? `, which runs from ${placeName(area[0], area[1])} to ${placeName(area[2], area[3])}.` : ".") +
    (Math.abs(latitude) <= 90 ? ` Row ${rows[outside[0]]} would be at ${placeName(longitude, latitude)}.` : "");
  const remedy = say`Check the system, the units and the order of the columns. Give ${option("crs", "EPSG:4326")} for degrees, or ${option("crs", "none")} for a plane of your own.`;
  return [createCheck("warning", "coordinates", message, remedy), ...checks];
}
