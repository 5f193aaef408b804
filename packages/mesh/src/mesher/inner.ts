import type { Points } from "@anisofield/core";
import { FillRule } from "clipper2-ts";
import concaveman from "concaveman";
import { convexHull } from "../geometry";
import { createNearest } from "../nearest";
import { corner, type Corner, dilate, distance, insideTestOf, nearestOnSegment, offset } from "./region";
import { cornersOf, type Region, resample, type Ring, ringOf, simplify, unite } from "./region";

/** Detail below this share of the mesh's scale is dropped at once. */
export const DETAIL = 0.02;
/** Patches this many scales from the region are tied to it, so that their points are not left on islands. */
const BRIDGE = 6;

/** The union of polygons, each filled by the even-odd rule, which also settles self-crossings. */
export function polygonRegion(polygons: readonly (readonly Points[])[], scale: number): Region {
  const simple = polygons.map((rings) => rings.map((ring) => simplify(ringOf(ring), DETAIL * scale)));
  return unite(simple.flatMap((rings) => unite(rings, FillRule.EvenOdd)));
}

/** The hull of a small square at each point, which has an area even for points on a line. */
function paddedHull(corners: readonly Corner[], pad: number): Ring {
  const spread = corners.flatMap(({ x, y }) => [
    x - pad,
    y - pad,
    x + pad,
    y - pad,
    x + pad,
    y + pad,
    x - pad,
    y + pad,
  ]);
  return ringOf(convexHull(Float64Array.from(spread, Math.round)));
}

export function convexRegion(points: Points, scale: number): Region {
  return [paddedHull(ringOf(convexHull(points)), DETAIL * scale)];
}

/** A hull that follows bays wider than `bay`. */
export function concaveRegion(points: Points, scale: number, bay: number): Region {
  if (convexHull(points).length < 6) return convexRegion(points, scale);
  const pairs = ringOf(points).map(({ x, y }): [number, number] => [x, y]);
  const ring = concaveman(pairs, 1, bay).map(([x, y]) => corner(x, y));
  // The ring may run out and back along a transect, where only its padded sides have an area.
  const sides = ring.slice(1).map((to, i) => paddedHull([ring[i], to], DETAIL * scale));
  return offset(dilate(unite([...unite([ring], FillRule.NonZero), ...sides]), bay / 2), -bay / 2);
}

export function pointsOutside(region: Region, points: Points): Corner[] {
  const inside = insideTestOf(region);
  const outside: Corner[] = [];
  for (let i = 0; i < points.length; i += 2)
    if (!inside(points[i], points[i + 1])) outside.push({ x: points[i], y: points[i + 1] });
  return outside;
}

export function nearestOnOutline(region: Region, point: Corner): Corner {
  let best = { x: Infinity, y: Infinity };
  for (const ring of region)
    for (let i = 0; i < ring.length; i++) {
      const candidate = nearestOnSegment(point, ring[i], ring[(i + 1) % ring.length]);
      if (distance(point, candidate) < distance(point, best)) best = candidate;
    }
  return best;
}

/** The region with a patch over each of the points, at least `pad` wide around it. */
export function addPatches(region: Region, points: readonly Corner[], scale: number, pad: number): Region {
  if (points.length === 0) return region;
  // Neighbours in a row share one patch, which keeps the clipper's work small for an image of points.
  const row = ({ y }: Corner): number => Math.floor(y / scale);
  const sorted = points.map(({ x, y }) => corner(x, y)).sort((a, b) => row(a) - row(b) || a.x - b.x);
  const runs: Corner[][] = [];
  sorted.forEach((point, i) => {
    if (i === 0 || row(point) !== row(sorted[i - 1]) || point.x - sorted[i - 1].x > 2 * scale) runs.push([]);
    runs[runs.length - 1].push(point);
  });
  const toOutline = createNearest(cornersOf(region.map((ring) => resample(ring, scale))));
  const patches = runs.map((run) => paddedHull(run, pad));
  for (const [first] of runs)
    if (toOutline(first.x, first.y) < BRIDGE * scale)
      patches.push(paddedHull([first, nearestOnOutline(region, first)], pad));
  return unite([...region, ...patches]);
}
