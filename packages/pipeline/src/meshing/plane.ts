import type { Points } from "@anisofield/core";

export function mapPoints(points: Points, map: (x: number, y: number) => readonly [number, number]): Points {
  const out = new Float64Array(points.length);
  for (let i = 0; i < points.length; i += 2) [out[i], out[i + 1]] = map(points[i], points[i + 1]);
  return out;
}

/** Coordinates that depend on the shape of the data alone, not on its origin, orientation or unit. */
export interface CanonicalPlane {
  /** Of the data's principal axis, counter-clockwise from x. */
  readonly angle: number;
  /** The spread across that axis, as a share of the spread along it. */
  readonly thickness: number;
  into(points: Points): Points;
  back(points: Points): Points;
}

export function canonicalPlane(points: Points, length: number): CanonicalPlane {
  const average = (term: (x: number, y: number) => number): number => {
    let total = 0;
    for (let i = 0; i < points.length; i += 2) total += term(points[i], points[i + 1]);
    return (2 * total) / points.length;
  };
  const [x0, y0] = [average((x) => x), average((_, y) => y)];
  const difference = average((x, y) => (x - x0) ** 2 - (y - y0) ** 2);
  const product = average((x, y) => 2 * (x - x0) * (y - y0));
  const trace = average((x, y) => (x - x0) ** 2 + (y - y0) ** 2);
  const gap = Math.hypot(difference, product);
  const axis = Math.atan2(product, difference) / 2;
  // The skew tells the two ends of the axis apart.
  const skew = average((x, y) => ((x - x0) * Math.cos(axis) + (y - y0) * Math.sin(axis)) ** 3);
  const angle = skew < 0 ? axis + Math.PI : axis;
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  return {
    angle,
    thickness: Math.sqrt(Math.max(trace - gap, 0) / (trace + gap)),
    into: (given) =>
      mapPoints(given, (x, y) => [(c * (x - x0) + s * (y - y0)) / length, (c * (y - y0) - s * (x - x0)) / length]),
    back: (given) => mapPoints(given, (x, y) => [x0 + length * (c * x - s * y), y0 + length * (s * x + c * y)]),
  };
}
