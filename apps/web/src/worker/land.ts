import type { Extent } from "@anisofield/mesh";
import { geography } from "@anisofield/report/maps";
import type { Land } from "../map/scene";

/** Below about 100 km the coast is too rough to show. A margin must not lift a small region over that limit. */
const LEAST_DEGREES_FOR_MARGIN = 1;

let latest: { key: string; land: Promise<Land> } | undefined;

/** The land in and around a box in degrees. Every change to the form asks for it again, so the last is kept. */
export function landAround({ minX, minY, maxX, maxY }: Extent): Promise<Land> {
  const span = Math.max(maxX - minX, maxY - minY);
  // The canvas is seldom of the box's shape, and may be zoomed out.
  const margin = span < LEAST_DEGREES_FOR_MARGIN ? 0 : 1.5 * span;
  const across = Math.min(2 * margin, Math.max(358 - (maxX - minX), 0) / 2);
  const x = [minX - across, maxX + across] as const;
  const y = [Math.max(minY - margin, -90), Math.min(maxY + margin, 90)] as const;
  const key = [x, y].join();
  if (latest?.key !== key) {
    const box = { minX: x[0], maxX: x[1], minY: y[0], maxY: y[1] };
    const land = geography({ x, y }).then(({ land }) => ({
      box,
      rings: land.map((ring) => Float64Array.from(ring.flat())),
    }));
    latest = { key, land };
  }
  return latest.land;
}
