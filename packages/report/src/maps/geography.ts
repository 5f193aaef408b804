import type { Frame } from "@anisofield/core";
import { frameTransform } from "@anisofield/io";
import { cross, extent, range } from "d3-array";
import type { GeoPermissibleObjects, GeoProjection } from "d3-geo";
import type { Box, Position } from "../draw/plane";
import { tickText, type Interval } from "../numbers";

export interface GraticuleLine {
  readonly kind: "meridian" | "parallel";
  /** Such as "170°W". */
  readonly label: string;
  /** The pieces of it that lie in the window. */
  readonly lines: readonly (readonly Position[])[];
}

export interface Geography {
  /** Rings to fill by the even-odd rule. They are cut just outside the window, so only the coast shows when they are stroked. */
  readonly land: readonly (readonly Position[])[];
  readonly graticule: readonly GraticuleLine[];
}

type Geo = typeof import("d3-geo");

/** A projection onto the window's own coordinates, and what it sees of the Earth. */
interface Outlook {
  readonly projection: GeoProjection;
  /** The window's units to one of the projection's at scale 1. */
  readonly unit: number;
  readonly longitudes: Interval;
  readonly latitudes: Interval;
}

const DEGREES = 180 / Math.PI;
const KM_PER_DEGREE = 111;
/** The coast is off by a kilometre or two, which in a smaller window would put stations on the wrong side of it. */
const LEAST_KM_FOR_COAST = 100;
/** d3 bends lines to half a unit, so the window is made this many units long. */
const WINDOW_UNITS = 2000;
const MOST_LINES = 6;
const STEPS = [1, 2, 5].flatMap((digit) => range(-6, 1).map((power) => digit * 10 ** power)).concat(10, 20, 30, 60);

const middle = ([low, high]: Interval): number => (low + high) / 2;
const width = ([low, high]: Interval): number => high - low;
const spread = (interval: Interval, count: number): number[] =>
  range(count + 1).map((k) => interval[0] + (width(interval) * k) / count);

const inDegrees = (geo: Geo, { x, y }: Box): Outlook => ({
  projection: geo.geoEquirectangular().rotate([-middle(x), 0]),
  ...{ unit: DEGREES, longitudes: x, latitudes: [Math.max(y[0], -90), Math.min(y[1], 90)] },
});

async function inPlane(geo: Geo, { x, y }: Box, frame: Frame): Promise<Outlook> {
  const { toPlane, fromPlane } = await frameTransform(frame);
  const degreesAt = (place: Position): [number, number] => [...fromPlane(Float64Array.from(place))] as [number, number];
  const centre = degreesAt([middle(x), middle(y)]);
  const samples = cross(spread(x, 16), spread(y, 16)).map(degreesAt);
  const rotate: [number, number] = [-centre[0], -centre[1]];
  const { invert } = geo.geoRotation(rotate);
  // d3 cuts the sphere to a cap around the window first, and only what is left goes through the fit's own projection.
  const projection = geo
    .geoProjection((lambda, phi) => {
      const [east, north] = toPlane(Float64Array.from(invert([lambda * DEGREES, phi * DEGREES])));
      return [east, north];
    })
    .rotate(rotate)
    .clipAngle(Math.min(1.2 * DEGREES * Math.max(...samples.map((place) => geo.geoDistance(place, centre))), 170));

  const [west = 0, east = 0] = extent(samples, ([lon]) => lon - 360 * Math.round((lon - centre[0]) / 360));
  const [south = 0, north = 0] = extent(samples, ([, lat]) => lat);
  const [southPole, northPole] = [-90, 90].map((lat) => {
    const [a, b] = toPlane(Float64Array.of(0, lat));
    return a >= x[0] && a <= x[1] && b >= y[0] && b <= y[1];
  });
  const longitudes: Interval = southPole || northPole ? [-180, 179.9] : [west, east];
  return { projection, unit: 1, longitudes, latitudes: [southPole ? -90 : south, northPole ? 90 : north] };
}

/** The paths of a shape inside the window and a margin, which is a share of the window's longer side. */
function clip(geo: Geo, { projection, unit }: Outlook, { x, y }: Box, shape: GeoPermissibleObjects, margin = 0) {
  const zoom = WINDOW_UNITS / Math.max(width(x), width(y));
  // The projection puts its centre at zero, and counts y downward.
  const [x0, y0] = [middle(x), unit === 1 ? middle(y) : 0];
  const pad = margin * WINDOW_UNITS;
  projection.scale(zoom * unit).translate([0, 0]);
  projection.clipExtent([
    [zoom * (x[0] - x0) - pad, zoom * (y0 - y[1]) - pad],
    [zoom * (x[1] - x0) + pad, zoom * (y0 - y[0]) + pad],
  ]);
  const paths: Position[][] = [];
  const ignore = (): void => undefined;
  const sink = {
    lineStart: () => paths.push([]),
    point: (column: number, row: number) => paths.at(-1)?.push([x0 + column / zoom, y0 - row / zoom]),
    ...{ lineEnd: ignore, polygonStart: ignore, polygonEnd: ignore },
  };
  geo.geoStream(shape, projection.stream(sink));
  return paths;
}

function roundDegrees(interval: Interval): number[] {
  const step = Math.min(...STEPS.filter((each) => width(interval) / each <= MOST_LINES), 60);
  return range(Math.ceil(interval[0] / step), Math.floor(interval[1] / step) + 1).map((k) => k * step);
}

function degreeText(degrees: number, [negative, positive]: string): string {
  const turned = Number((degrees - 360 * Math.round(degrees / 360)).toFixed(7));
  return `${tickText(Math.abs(turned))}°${turned % 180 === 0 ? "" : turned < 0 ? negative : positive}`;
}

function graticuleOf(geo: Geo, outlook: Outlook, window: Box): GraticuleLine[] {
  const { longitudes, latitudes } = outlook;
  // The window was only sampled, so the lines start from a little beyond it.
  const widened = (interval: Interval): number[] =>
    spread([interval[0] - width(interval) / 20, interval[1] + width(interval) / 20], 120);
  const line = (kind: GraticuleLine["kind"], label: string, coordinates: number[][]): GraticuleLine => ({
    ...{ kind, label },
    lines: clip(geo, outlook, window, { type: "LineString", coordinates }),
  });
  const along = widened(latitudes).map((lat) => Math.min(Math.max(lat, -90), 90));
  const meridians = roundDegrees(longitudes).map((lon) => line("meridian", degreeText(lon, "WE"), cross([lon], along)));
  const parallels = roundDegrees(latitudes)
    .filter((lat) => Math.abs(lat) < 90)
    .map((lat) => line("parallel", degreeText(lat, "SN"), cross(widened(longitudes), [lat])));
  return [...meridians, ...parallels].filter(({ lines }) => lines.length > 0);
}

async function loadLand(): Promise<GeoPermissibleObjects> {
  const [{ feature }, { LAND_TOPOJSON }] = await Promise.all([import("topojson-client"), import("../generated/land")]);
  const topology = JSON.parse(LAND_TOPOJSON);
  return feature(topology, topology.objects.land);
}

/**
 * The land and the graticule in a window, in the window's coordinates. Those are degrees, with longitudes that may run
 * past 180, or else the plane of `frame`, which is that of a fit in degrees. The coast is Natural Earth's, loaded on first use.
 */
export async function geography(window: Box, frame?: Frame): Promise<Geography> {
  const geo = await import("d3-geo");
  const outlook = frame ? await inPlane(geo, window, frame) : inDegrees(geo, window);
  const km = Math.max(width(window.x), width(window.y)) * (frame ? 1 : KM_PER_DEGREE);
  const land = km < LEAST_KM_FOR_COAST ? [] : clip(geo, outlook, window, await loadLand(), 0.02);
  return { land, graticule: graticuleOf(geo, outlook, window) };
}
