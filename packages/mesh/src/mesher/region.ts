import type { Points } from "@anisofield/core";
import { area, EndType, FillRule, inflatePaths, JoinType, union } from "clipper2-ts";
import { createInsideTest } from "../inside";

export interface Corner {
  readonly x: number;
  readonly y: number;
}
/** Corners with whole coordinates, and the region on the left: counter-clockwise outside, clockwise around a hole. */
export type Ring = Corner[];
export type Region = Ring[];

/** Arcs stray by this share of their radius. */
const ROUGHNESS = 0.01;
/** An outline with more corners than this is slow to offset far. */
const DETAILED = 300;
/** Corners sharper than 39° are cut off. */
const MITRE_LIMIT = 3;

export const corner = (x: number, y: number): Corner => ({ x: Math.round(x), y: Math.round(y) });
export const distance = (a: Corner, b: Corner): number => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
/** The clipper fails on an empty ring. */
const proper = (rings: Ring[]): Ring[] => rings.filter((ring) => ring.length >= 3);
export const unite = (rings: Ring[], rule: FillRule = FillRule.Positive): Region => union(proper(rings), rule);
export const regionArea = (region: Region): number => region.reduce((sum, ring) => sum + area(ring), 0);
export const cornersOf = (region: Region): Points => Float64Array.from(region.flat().flatMap(({ x, y }) => [x, y]));

export function ringOf(points: Points): Ring {
  return Array.from({ length: points.length / 2 }, (_, i) => corner(points[2 * i], points[2 * i + 1]));
}

function perimeter(ring: Ring): number {
  return ring.reduce((sum, from, i) => sum + distance(from, ring[(i + 1) % ring.length]), 0);
}

export function insideTestOf(region: Region): (x: number, y: number) => boolean {
  return createInsideTest([region.map((ring) => ring.map(({ x, y }) => [x, y] as const))]);
}

export function nearestOnSegment(point: Corner, a: Corner, b: Corner): Corner {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const share = Math.max(0, Math.min(1, ((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy) || 0));
  return { x: a.x + share * dx, y: a.y + share * dy };
}

/** Douglas and Peucker (1973) for a ring. The smallest island keeps three or four corners. */
export function simplify(ring: Ring, tolerance: number): Ring {
  if (ring.length <= 3) return ring;
  const farthestFrom = (from: Corner): number =>
    ring.reduce((best, other, i) => (distance(from, other) > distance(from, ring[best]) ? i : best), 0);
  // Both anchors are extreme points, so neither lies in the middle of a straight side.
  const start = farthestFrom(ring[0]);
  const opposite = (farthestFrom(ring[start]) - start + ring.length) % ring.length;
  const path = [...ring.slice(start), ...ring.slice(0, start + 1)];
  const kept = new Set([0, opposite]);
  const pending = [
    [0, opposite, 0],
    [opposite, ring.length, 0],
  ];
  for (const [first, last, allowed] of pending) {
    let [worst, worstGap] = [-1, allowed];
    for (let i = first + 1; i < last; i++) {
      const gap = distance(path[i], nearestOnSegment(path[i], path[first], path[last]));
      if (gap > worstGap) [worst, worstGap] = [i, gap];
    }
    if (worst < 0) continue;
    kept.add(worst);
    pending.push([first, worst, tolerance], [worst, last, tolerance]);
  }
  return path.filter((_, i) => kept.has(i));
}

/** Moves the outline outward, or inward for a negative width, with round corners. */
export function offset(region: Region, width: number): Region {
  return inflatePaths(
    proper(region),
    width,
    JoinType.Round,
    EndType.Polygon,
    2,
    Math.max(1, ROUGHNESS * Math.abs(width)),
  );
}

export function offsetMitred(region: Region, width: number): Region {
  return inflatePaths(proper(region), width, JoinType.Miter, EndType.Polygon, MITRE_LIMIT);
}

/**
 * All that lies within `width` of the region, and a little more. A detailed outline grows in stages and is simplified
 * before each, because in one step every island's offset would cross every other's.
 */
export function dilate(region: Region, width: number): Region {
  const tolerance = 2 * ROUGHNESS * width;
  const coarsen = (rings: Region): Region => unite(rings.map((ring) => simplify(ring, tolerance)));
  let grown = region;
  let remaining = width;
  for (const share of [1 / 16, 1 / 4]) {
    if (grown.flat().length <= DETAILED) break;
    grown = inflatePaths(coarsen(grown), share * width + 2 * tolerance, JoinType.Round, EndType.Polygon, 2, tolerance);
    remaining -= share * width;
  }
  const last = grown === region ? region : coarsen(grown);
  return offset(last, remaining * (1 + 1.1 * ROUGHNESS) + (grown === region ? 0 : tolerance));
}

/** Evenly spaced corners, at most `step` apart along the ring. */
export function resample(ring: Ring, step: number): Ring {
  const total = perimeter(ring);
  const count = Math.max(3, Math.ceil(total / step));
  const even: Ring = [];
  let travelled = 0;
  ring.forEach((from, i) => {
    const to = ring[(i + 1) % ring.length];
    const length = distance(from, to);
    while (even.length < count && (even.length * total) / count < travelled + length) {
      const share = ((even.length * total) / count - travelled) / length;
      even.push(corner(from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)));
    }
    travelled += length;
  });
  return even;
}
