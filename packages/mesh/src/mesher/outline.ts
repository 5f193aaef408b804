import type { Points } from "@anisofield/core";
import { countTo, squareGrid } from "../box-grid";
import { extent } from "../geometry";
import { addPatches, nearestOnOutline, pointsOutside } from "./inner";
import { corner, type Corner, dilate, distance, nearestOnSegment, offset, offsetMitred, resample } from "./region";
import { type Region, type Ring, simplify, unite } from "./region";

// In shares of the mesh's scale:
/** Half the width of the narrowest strait or spit that a fitted outline keeps. */
const NARROW = 0.15;
const TOLERANCE = 0.08;
const SHORTEST_SIDE = 0.3;
const PATCH = 0.45;
const PINCH = 0.03;
/** The room between a required vertex and the outline. */
const ROOM = 0.2;

/** The cosine of the sharpest corner kept, 35°. */
const SHARPEST = 0.82;
/** Offsetting out and back returns a corner to within this many units. */
const SNAP = 16;
const PATCH_ROUNDS = 12;

/** An outline with sides of about `step`, everywhere at least `width` from the region. */
export function bandOutline(inner: Region, width: number, step: number): Region {
  // A side with both ends this far from a point passes it no closer than the width.
  const radius = Math.hypot(Math.max(width, step / 4), step / 2);
  // Out, in and out again fills the gaps and cuts the necks that are too narrow for a side.
  const rounded = offset(offset(dilate(inner, radius + 0.5 * step), -0.8 * step), 0.31 * step);
  return unite(rounded.map((ring) => resample(ring, step)));
}

export interface FitOptions {
  readonly scale: number;
  /** To be covered; on the outline, to within `noise`, will do. */
  readonly points: Points;
  readonly noise: number;
  /** To be covered with room around them. */
  readonly required: Points;
  /** The input's corners, not rounded. */
  readonly corners: Points;
}

/**
 * The region's own outline without what is small at the mesh's scale, patched wherever it misses a point or is
 * pinched. Empty if nothing is left of it, or if the patches do not settle.
 */
export function fittedOutline(inner: Region, options: FitOptions): Region {
  let region = inner;
  for (let round = 0; round < PATCH_ROUNDS; round++) {
    const { outline, missed } = tryOutline(region, options);
    if (missed.length === 0 || outline.length === 0) return outline;
    // Tidying may undo a patch, so each round's are wider.
    region = addPatches(outline, missed, options.scale, PATCH * options.scale * (1 + round / 4));
  }
  return [];
}

/** The corners that come within `reach` of a side other than their own two. */
function findPinches(region: Region, reach: number): Corner[] {
  const sides = region.flatMap((ring) => ring.map((from, i) => [from, ring[(i + 1) % ring.length]]));
  const boxes = Float64Array.from(
    sides.flatMap(([a, b]) => [
      Math.min(a.x, b.x) - reach,
      Math.min(a.y, b.y) - reach,
      Math.max(a.x, b.x) + reach,
      Math.max(a.y, b.y) + reach,
    ]),
  );
  const grid = squareGrid(boxes, countTo(sides.length), extent(boxes), sides.length);
  return region.flat().filter((point) => {
    const cell = grid.cellAt(point.x, point.y);
    return grid.entries.subarray(grid.starts[cell], grid.starts[cell + 1]).some((side) => {
      const [a, b] = sides[side];
      return a !== point && b !== point && distance(point, nearestOnSegment(point, a, b)) < reach;
    });
  });
}

/** A tidied outline, whose corners are the input's own where those survive, and the places that need a patch. */
export function tryOutline(region: Region, options: FitOptions): { outline: Region; missed: Corner[] } {
  const { scale, points, noise, required, corners } = options;
  const opened = [1, -2, 1].reduce((shape, sign) => offsetMitred(shape, sign * NARROW * scale), region);
  const rounded = unite(opened.map((ring) => trim(simplify(ring, TOLERANCE * scale), SHORTEST_SIDE * scale)));
  const findCorner = createCornerFinder(corners);
  const outline = rounded.map((ring) =>
    ring.map((point) => {
      const i = findCorner(point);
      return i < 0 ? point : { x: corners[2 * i], y: corners[2 * i + 1] };
    }),
  );
  const far = new Set(pointsOutside(offsetMitred(rounded, 4 * SNAP), points).map(({ x, y }) => `${x},${y}`));
  const missed = pointsOutside(outline, points).filter(
    (point) => far.has(`${point.x},${point.y}`) || distance(point, nearestOnOutline(outline, point)) > noise,
  );
  return {
    outline: outline.map((ring) => ring.map(({ x, y }) => corner(x, y))),
    missed: missed.concat(pointsOutside(offset(rounded, -ROOM * scale), required), findPinches(outline, PINCH * scale)),
  };
}

/** A search for the index of a corner that lies within rounding of a point; −1 where there is none. */
export function createCornerFinder(corners: Points): (point: Corner) => number {
  const cellOf = (value: number): number => Math.floor(Math.round(value) / SNAP);
  const cells = new Map<string, number>();
  for (let i = 0; i < corners.length; i += 2) cells.set(`${cellOf(corners[i])},${cellOf(corners[i + 1])}`, i / 2);
  return ({ x, y }) => {
    for (const dx of [0, -1, 1])
      for (const dy of [0, -1, 1]) {
        const found = cells.get(`${cellOf(x) + dx},${cellOf(y) + dy}`);
        if (found !== undefined) return found;
      }
    return -1;
  };
}

/** Drops sharp corners, and of a short side the end that carries less area. */
function trim(ring: Ring, shortest: number): Ring {
  const kept = [...ring];
  const at = (i: number): Corner => kept[(i + kept.length) % kept.length];
  const carried = (i: number): number =>
    Math.abs((at(i - 1).x - at(i).x) * (at(i + 1).y - at(i).y) - (at(i - 1).y - at(i).y) * (at(i + 1).x - at(i).x));
  for (let i = 0, sound = 0; sound < kept.length && kept.length >= 3;) {
    const [before, after, across] = [
      distance(at(i - 1), at(i)),
      distance(at(i), at(i + 1)),
      distance(at(i - 1), at(i + 1)),
    ];
    const sharp = before ** 2 + after ** 2 - across ** 2 > 2 * SHARPEST * before * after;
    if (sharp || after < shortest) {
      kept.splice(sharp || carried(i) <= carried(i + 1) ? i : (i + 1) % kept.length, 1);
      sound = 0;
    } else [i, sound] = [i + 1, sound + 1];
    i %= kept.length;
  }
  return kept.length >= 3 ? kept : [];
}
