import type { Polygon } from "@anisofield/core";
import { BoxGrid, countTo } from "./box-grid";
import { extent } from "./geometry";

/** Whether a point lies in any of the polygons. Each is filled by the even-odd rule, whichever way its rings run. */
export function createInsideTest(polygons: readonly Polygon[]): (x: number, y: number) => boolean {
  const count = polygons.flat().reduce((sum, ring) => sum + ring.length, 0);
  const edges = new Float64Array(4 * count); // the lower end, then the upper
  const owners = new Int32Array(count);
  let filled = 0;
  polygons.forEach((polygon, owner) => {
    for (const ring of polygon)
      ring.forEach((from, i) => {
        const to = ring[(i + 1) % ring.length];
        const [low, high] = from[1] <= to[1] ? [from, to] : [to, from];
        edges.set([low[0], low[1], high[0], high[1]], 4 * filled);
        owners[filled++] = owner;
      });
  });
  const bounds = extent(edges);
  const slabs = new BoxGrid(edges, countTo(count), bounds, 1, Math.max(1, count));
  const { starts, entries } = slabs;

  return (x, y) => {
    if (!(x >= bounds.minX && x <= bounds.maxX && y >= bounds.minY && y <= bounds.maxY)) return false;
    const slab = slabs.cellAt(x, y);
    let inside = false;
    let owner = -1;
    for (let k = starts[slab]; k < starts[slab + 1]; k++) {
      const at = 4 * entries[k];
      if (y < edges[at + 1] || y >= edges[at + 3]) continue;
      if (owners[entries[k]] !== owner && inside) return true;
      owner = owners[entries[k]];
      if ((x - edges[at]) * (edges[at + 3] - edges[at + 1]) < (y - edges[at + 1]) * (edges[at + 2] - edges[at]))
        inside = !inside;
    }
    return inside;
  };
}
