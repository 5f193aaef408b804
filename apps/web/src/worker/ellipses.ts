import type { Points } from "@anisofield/core";
import { extent } from "@anisofield/mesh";
import { localParameters, type Fit } from "@anisofield/pipeline";
import { localEllipses } from "@anisofield/report/maps";
import { cross, range } from "d3-array";

/** Along the data's longer side. */
const ELLIPSES_ALONG = 9;

export interface Ellipses {
  readonly caption: string;
  readonly rings: readonly { readonly points: Points; readonly uncertain: boolean }[];
}

/** The nodes of a square lattice that have a measurement within their square. */
function centresAmong(points: readonly number[]): { centres: [number, number][]; gap: number } {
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
  const middle: [number, number] = [(minX + maxX) / 2, (minY + maxY) / 2];
  const { varies } = localParameters(fit, Float64Array.from(middle));
  const { centres, gap } = varies ? centresAmong(fit.data.points) : { centres: [middle], gap: Infinity };
  const { ellipses, caption } = localEllipses(fit, centres, gap);
  return {
    caption: varies ? caption : "The ellipse shows the range in each direction from its centre.",
    rings: ellipses.map(({ rim, uncertain }) => ({
      points: Float64Array.from(rim.flat()),
      uncertain: varies && uncertain,
    })),
  };
}
