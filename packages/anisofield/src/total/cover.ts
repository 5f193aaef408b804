import type { Polygon } from "@anisofield/core";

/** Bands end at every corner, so only sides that cross within one make its area inexact. This bounds that error. */
const LEAST_BANDS_IN_A_ROW = 4;
/** In cells. Rounding leaves such slivers where a side runs along the grid. */
const LEAST_SHARE = 1e-9;

/** The parts of a grid's cells that lie in a region: the centroid and the area of each. */
export interface Cover {
  readonly points: number[];
  readonly areas: number[];
}

interface Side {
  readonly owner: number;
  readonly low: number;
  readonly high: number;
  /** At `low`, and its change for a unit of y. */
  readonly x: number;
  readonly slope: number;
}

function sidesOf(polygons: readonly Polygon[]): Side[] {
  const sides = polygons.flatMap((rings, owner) =>
    rings.flatMap((ring) =>
      ring.flatMap((from, k) => {
        const to = ring[(k + 1) % ring.length];
        const [[x, low], [toX, high]] = from[1] < to[1] ? [from, to] : [to, from];
        return low < high ? { owner, low, high, x, slope: (toX - x) / (high - low) } : [];
      }),
    ),
  );
  return sides.sort((a, b) => a.low - b.low);
}

/** The stretches of a horizontal line that lie in any polygon, each filled by the even-odd rule. */
function eachStretch(sides: readonly Side[], y: number, visit: (from: number, to: number) => void): void {
  const crossings = sides.map(({ owner, low, x, slope }) => ({ owner, x: x + slope * (y - low) }));
  const inside = new Set<number>();
  let from = 0;
  for (const { owner, x } of crossings.sort((a, b) => a.x - b.x)) {
    if (inside.size === 0) from = x;
    if (!inside.delete(owner)) inside.add(owner);
    else if (inside.size === 0) visit(from, x);
  }
}

/**
 * Cuts the union of some polygons by square cells whose corners are multiples of their side. Between two heights with no
 * corner, the region is a set of trapezoids, whose area is their width at the middle times their height.
 */
export function coverPolygons(polygons: readonly Polygon[], cell: number): Cover {
  const sides = sidesOf(polygons);
  const heights = Float64Array.from(new Set(sides.flatMap(({ low, high }) => [low, high]))).sort();
  const cover: Cover = { points: [], areas: [] };
  const row = new Map<number, { area: number; x: number; y: number }>();
  function finishRow(): void {
    for (const { area, x, y } of row.values()) {
      if (area <= LEAST_SHARE * Math.min(cell, heights[heights.length - 1] - heights[0]) ** 2) continue;
      cover.points.push(x / area, y / area);
      cover.areas.push(area);
    }
    row.clear();
  }

  const step = cell / LEAST_BANDS_IN_A_ROW;
  let [active, entered, current] = [[] as Side[], 0, NaN];
  for (let h = 0; h + 1 < heights.length; h++) {
    const [bottom, top] = [heights[h], heights[h + 1]];
    while (sides[entered]?.low <= bottom) active.push(sides[entered++]);
    active = active.filter(({ high }) => high > bottom);
    for (let band = Math.floor(bottom / step); active.length > 0 && band * step < top; band++) {
      if (current !== Math.floor(band / LEAST_BANDS_IN_A_ROW)) finishRow();
      current = Math.floor(band / LEAST_BANDS_IN_A_ROW);
      const [low, high] = [Math.max(band * step, bottom), Math.min((band + 1) * step, top)];
      const y = (low + high) / 2;
      eachStretch(active, y, (from, to) => {
        for (let column = Math.floor(from / cell); column * cell < to; column++) {
          const [left, right] = [Math.max(column * cell, from), Math.min((column + 1) * cell, to)];
          const area = (right - left) * (high - low);
          const sums = row.get(column) ?? { area: 0, x: 0, y: 0 };
          sums.area += area;
          sums.x += (area * (left + right)) / 2;
          sums.y += area * y;
          row.set(column, sums);
        }
      });
    }
  }
  finishRow();
  return cover;
}
