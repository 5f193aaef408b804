import { ellipsePoints, vectorFromAxes } from "@anisofield/anisotropy";
import type { Points } from "@anisofield/core";
import { extent } from "@anisofield/mesh";
import { localParameters, type Fit } from "@anisofield/pipeline";
import { cross, max, range } from "d3-array";

/** Along the data's longer side. */
const ELLIPSES_ALONG = 9;
const CORNERS = 90;
/** The longest ellipse fills this share of the gap between two of them. */
const FILL = 0.9;
/** With a wider margin, the likely directions cover more than a third of all directions. */
const UNCERTAIN_DEGREES = 30;

export interface Ellipses {
  /** Of the true size. It is less than one where many share the map. */
  readonly scale: number;
  /** An ellipse is uncertain if its direction may be off by more than this many degrees. */
  readonly tolerance: number;
  readonly rings: readonly { readonly points: Points; readonly uncertain: boolean }[];
}

/** The nodes of a square lattice that have a measurement within their square. */
function centresAmong(points: readonly number[]): { centres: number[][]; gap: number } {
  const { minX, minY, maxX, maxY } = extent(Float64Array.from(points));
  const gap = Math.max(maxX - minX, maxY - minY) / ELLIPSES_ALONG;
  const nodes = (low: number, high: number): number[] => {
    const count = Math.max(Math.round((high - low) / gap), 1);
    return range(count).map((k) => (low + high) / 2 + gap * (k - (count - 1) / 2));
  };
  const hasData = ([x, y]: number[]): boolean =>
    points.some((px, k) => k % 2 === 0 && Math.abs(px - x) <= gap / 2 && Math.abs(points[k + 1] - y) <= gap / 2);
  return { centres: cross(nodes(minX, maxX), nodes(minY, maxY)).filter(hasData), gap };
}

/** In the fit's plane: one ellipse of the range at the data's centre or, where parameters vary, a field of small ones. */
export function ellipsesOf(fit: Fit): Ellipses {
  const { minX, minY, maxX, maxY } = extent(Float64Array.from(fit.data.points));
  const middle = [(minX + maxX) / 2, (minY + maxY) / 2];
  const { varies } = localParameters(fit, Float64Array.from(middle));
  const { centres, gap } = varies ? centresAmong(fit.data.points) : { centres: [middle], gap: Infinity };
  const local = localParameters(fit, Float64Array.from(centres.flat()));
  const majors = local.range.map((each, i) => each * Math.sqrt(local.ratio[i]));
  const scale = Math.min((FILL * gap) / (2 * (max(majors) ?? 1)), 1);
  const rings = centres.flatMap(([x, y], i) => {
    // A plugin's field may have no range.
    if (!Number.isFinite(majors[i])) return [];
    const v = vectorFromAxes({ ratio: local.ratio[i], azimuth: local.azimuth[i] || 0 });
    const corners = ellipsePoints({ range: scale * local.range[i], v }, CORNERS).flatMap(([dx, dy]) => [
      x + dx,
      y + dy,
    ]);
    const uncertain = varies && local.ratio[i] > 1 && local.azimuthMargin[i] > UNCERTAIN_DEGREES;
    return { points: Float64Array.from(corners), uncertain };
  });
  return { scale, tolerance: UNCERTAIN_DEGREES, rings };
}
