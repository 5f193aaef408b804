import { expectClose } from "#testing";
import { frameTransform } from "@anisofield/io";
import { expect, test } from "vitest";
import { geography, type Geography } from "../src/maps";

const frameAt = (lon: number, lat: number) => ({
  ...{ x: "lon", y: "lat", unit: "km", crs: "EPSG:4326" },
  projection: `+proj=stere +lat_0=${lat} +lon_0=${lon} +k=1 +x_0=0 +y_0=0 +ellps=WGS84 +units=km`,
});

/** By the even-odd rule. */
function onLand({ land }: Geography, [x, y]: ArrayLike<number> & Iterable<number>): boolean {
  const crossings = land.flatMap((ring) =>
    ring.filter(([x0, y0], k) => {
      const [x1, y1] = ring[(k + 1) % ring.length];
      return y0 > y !== y1 > y && x < x0 + ((x1 - x0) * (y - y0)) / (y1 - y0);
    }),
  );
  return crossings.length % 2 === 1;
}

// Nunivak Island, Chukotka west of the 180th meridian, the middle of the Bering Sea and Bristol Bay.
const PLACES = [
  [193.6, 60.1, true],
  [176, 66, true],
  [182, 57, false],
  [200, 57.5, false],
] as const;

test("a window in degrees may run past the 180th meridian", async () => {
  const found = await geography({ x: [170, 205], y: [52, 68] });
  expect(PLACES.map(([lon, lat]) => onLand(found, [lon, lat]))).toEqual(PLACES.map((place) => place[2]));
  const labels = found.graticule.map(({ label }) => label);
  expect(labels).toEqual(expect.arrayContaining(["180°", "170°W", "160°W", "55°N", "65°N"]));
  for (const [lon] of found.graticule.find(({ label }) => label === "170°W")!.lines.flat()) expectClose(lon, 190, 1e-9);
});

test("in a fit's plane, the land and the graticule lie where its own projection puts them", async () => {
  const frame = frameAt(-168, 58);
  const { toPlane, fromPlane } = await frameTransform(frame);
  const found = await geography({ x: [-1100, 700], y: [-400, 1200] }, frame);
  const inPlane = PLACES.map(([lon, lat]) => toPlane(Float64Array.of(lon - 360, lat)));
  expect(inPlane.map((place) => onLand(found, place))).toEqual(PLACES.map((place) => place[2]));
  for (const place of found.graticule.find(({ label }) => label === "60°N")!.lines.flat())
    expectClose(fromPlane(Float64Array.from(place))[1], 60, 1e-4);
  expect(Math.max(...found.land.flat().map(([x]) => x))).toBeLessThan(750);
});

test("a window on the South Pole is all land, with meridians all round", async () => {
  const found = await geography({ x: [-300, 300], y: [-300, 300] }, frameAt(20, -89));
  expect(onLand(found, [10, 10])).toBe(true);
  expect(found.graticule.filter(({ kind }) => kind === "meridian")).toHaveLength(6);
});

test("a window of a few kilometres has a graticule, but no coast that would be wrong at that scale", async () => {
  const found = await geography({ x: [5.72, 5.77], y: [50.95, 51] });
  expect(found.land).toEqual([]);
  expect(found.graticule.map(({ label }) => label)).toContain("5.74°E");
});
