import type { Points } from "@anisofield/core";
import { orient2d } from "robust-predicates";

export interface Extent {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
}

/** Positive when a, b, c turn counter-clockwise with y pointing up, and zero exactly when they are collinear. */
export function turn(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  return orient2d(ax, ay, cx, cy, bx, by);
}

/** `turn` for three of the points: twice the signed area of their triangle. */
export function turnAt(points: Points, a: number, b: number, c: number): number {
  return turn(points[2 * a], points[2 * a + 1], points[2 * b], points[2 * b + 1], points[2 * c], points[2 * c + 1]);
}

export function squaredDistance(points: Points, a: number, b: number): number {
  const dx = points[2 * a] - points[2 * b];
  const dy = points[2 * a + 1] - points[2 * b + 1];
  return dx * dx + dy * dy;
}

/** The bounding box. NaN is passed over; without points the minima are +∞ and the maxima −∞. */
export function extent(points: Points): Extent {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < points.length; i += 2) {
    if (points[i] < minX) minX = points[i];
    if (points[i] > maxX) maxX = points[i];
    if (points[i + 1] < minY) minY = points[i + 1];
    if (points[i + 1] > maxY) maxY = points[i + 1];
  }
  return { minX, minY, maxX, maxY };
}

/**
 * How far rounding may have moved a point within these bounds. The share of their size makes the answer the same
 * wherever the origin is, until the coordinates' own precision is coarser.
 */
export function roundingOf({ minX, minY, maxX, maxY }: Extent): number {
  const size = Math.max(maxX - minX, maxY - minY);
  return Math.max(1e-12 * size, 4 * Number.EPSILON * Math.max(-minX, -minY, maxX, maxY));
}

export function finiteIndices(points: Points): Int32Array {
  const indices = new Int32Array(points.length / 2);
  let count = 0;
  for (let i = 0; i < indices.length; i++)
    if (Number.isFinite(points[2 * i]) && Number.isFinite(points[2 * i + 1])) indices[count++] = i;
  return indices.subarray(0, count);
}

export function pickPoints(points: Points, indices: ArrayLike<number>): Points {
  const picked = new Float64Array(2 * indices.length);
  for (let i = 0; i < indices.length; i++) {
    picked[2 * i] = points[2 * indices[i]];
    picked[2 * i + 1] = points[2 * indices[i] + 1];
  }
  return picked;
}

/** The hull's corners, counter-clockwise: two for points on a line, one for points at one place (Andrew, 1979). */
export function convexHull(points: Points): Points {
  const order = Array.from(finiteIndices(points))
    .sort((a, b) => points[2 * a] - points[2 * b] || points[2 * a + 1] - points[2 * b + 1])
    .filter((a, i, all) => i === 0 || [0, 1].some((k) => points[2 * a + k] !== points[2 * all[i - 1] + k]));
  if (order.length < 3) return pickPoints(points, order);
  const halfHull = (): number[] => {
    const chain: number[] = [];
    for (const next of order) {
      while (chain.length > 1 && turnAt(points, chain[chain.length - 2], chain[chain.length - 1], next) <= 0)
        chain.pop();
      chain.push(next);
    }
    return chain.slice(0, -1);
  };
  const lower = halfHull();
  order.reverse();
  return pickPoints(points, lower.concat(halfHull()));
}

/** The largest distance between two of the points, by rotating calipers. */
export function diameter(points: Points): number {
  const hull = convexHull(points);
  const count = hull.length / 2;
  const step = (i: number, axis: number): number => hull[2 * ((i + 1) % count) + axis] - hull[2 * (i % count) + axis];
  let largest = 0;
  for (let i = 0, far = 1; i < count; i++) {
    far = Math.max(far, i + 1);
    // Every corner passed is measured, and the next one too, so rounding between parallel edges loses no pair.
    for (; ; far++) {
      for (let k = 0; k < 4; k++)
        largest = Math.max(largest, squaredDistance(hull, (i + (k & 1)) % count, (far + (k >> 1)) % count));
      if (far >= i + count) break;
      const cross = step(i, 0) * step(far, 1) - step(i, 1) * step(far, 0);
      const dot = step(i, 0) * step(far, 0) + step(i, 1) * step(far, 1);
      if (cross <= 0 && (dot <= 0 || cross < -1e-6 * dot)) break;
    }
  }
  return Math.sqrt(largest);
}
