import type { Mesh, Points, Projection } from "@anisofield/core";
import { type BoxGrid, countTo, squareGrid } from "./box-grid";
import { type Extent, extent, roundingOf } from "./geometry";

/** A cell with more triangles than this gets a grid of its own, the first time that a point falls in it. */
const CROWDED = 24;
const MAX_DEPTH = 12;
/** A smaller mesh stays in the cache, in whatever order the points come. */
const CACHED_TRIANGLES = 20_000;

export interface Locator {
  /** Barycentric weights, three a row. A point outside the mesh, or with a NaN, has an empty row. */
  project(points: Points): Projection;
}

interface Level {
  readonly grid: BoxGrid;
  readonly children: Map<number, Level>;
}

export function createLocator({ vertices, triangles }: Mesh): Locator {
  const bounds = extent(vertices);
  const { minX, minY, maxX, maxY } = bounds;
  // A point meant to be on the outer edge misses it by the rounding of its coordinates.
  const slack = 4 * roundingOf(bounds);
  const count = triangles.length / 3;
  const boxes = new Float64Array(4 * count);
  for (let t = 0; t < count; t++)
    for (let axis = 0; axis < 2; axis++) {
      const a = vertices[2 * triangles[3 * t] + axis];
      const b = vertices[2 * triangles[3 * t + 1] + axis];
      const c = vertices[2 * triangles[3 * t + 2] + axis];
      boxes[4 * t + axis] = Math.min(a, b, c) - slack;
      boxes[4 * t + 2 + axis] = Math.max(a, b, c) + slack;
    }
  const root: Level = { grid: squareGrid(boxes, countTo(count), bounds, count), children: new Map() };

  let latest = 0;

  /** Locates a point that is clearly inside the triangle of the one before, as most cells of a map are. */
  function locateAgain(points: Points, i: number, columns: Int32Array, weights: Float64Array, at: number): boolean {
    const a = triangles[3 * latest];
    const b = triangles[3 * latest + 1];
    const c = triangles[3 * latest + 2];
    const ax = vertices[2 * a] - points[2 * i];
    const ay = vertices[2 * a + 1] - points[2 * i + 1];
    const bx = vertices[2 * b] - points[2 * i];
    const by = vertices[2 * b + 1] - points[2 * i + 1];
    const cx = vertices[2 * c] - points[2 * i];
    const cy = vertices[2 * c + 1] - points[2 * i + 1];
    const u = bx * cy - by * cx;
    const v = cx * ay - cy * ax;
    const w = ax * by - ay * bx;
    const total = u + v + w;
    if (!(Math.min(u, v, w) > 1e-6 * total)) return false;
    columns[at] = a;
    columns[at + 1] = b;
    columns[at + 2] = c;
    weights[at] = u / total;
    weights[at + 1] = v / total;
    weights[at + 2] = w / total;
    return true;
  }

  /** Writes the point's row at `at` and returns true, if the point is in the mesh. */
  function locate(points: Points, i: number, columns: Int32Array, weights: Float64Array, at: number): boolean {
    const x = points[2 * i];
    const y = points[2 * i + 1];
    if (!(x >= minX - slack && x <= maxX + slack && y >= minY - slack && y <= maxY + slack)) return false;
    let level = root;
    let cell = level.grid.cellAt(x, y);
    for (let depth = 0; depth < MAX_DEPTH; depth++) {
      const { grid, children } = level;
      const size = grid.starts[cell + 1] - grid.starts[cell];
      if (size <= CROWDED || (depth > 0 && size === grid.memberCount)) break;
      let child = children.get(cell);
      if (!child) {
        const members = grid.entries.subarray(grid.starts[cell], grid.starts[cell + 1]);
        child = { grid: squareGrid(boxes, members, grid.cellBounds(cell), size), children: new Map() };
        children.set(cell, child);
      }
      level = child;
      cell = level.grid.cellAt(x, y);
    }

    const { starts, entries } = level.grid;
    let smallestGap = Infinity;
    for (let k = starts[cell]; k < starts[cell + 1] && smallestGap > 0; k++) {
      const t = entries[k];
      if (x < boxes[4 * t] || y < boxes[4 * t + 1] || x > boxes[4 * t + 2] || y > boxes[4 * t + 3]) continue;
      const a = triangles[3 * t];
      const b = triangles[3 * t + 1];
      const c = triangles[3 * t + 2];
      const ax = vertices[2 * a] - x;
      const ay = vertices[2 * a + 1] - y;
      const bx = vertices[2 * b] - x;
      const by = vertices[2 * b + 1] - y;
      const cx = vertices[2 * c] - x;
      const cy = vertices[2 * c + 1] - y;
      const u = bx * cy - by * cx;
      const v = cx * ay - cy * ax;
      const w = ax * by - ay * bx;
      // How far the point lies beyond an edge: twice the area over the edge's length, here in the 1-norm.
      let gap = 0;
      if (u < 0) gap = -u / (Math.abs(bx - cx) + Math.abs(by - cy));
      if (v < 0) gap = Math.max(gap, -v / (Math.abs(cx - ax) + Math.abs(cy - ay)));
      if (w < 0) gap = Math.max(gap, -w / (Math.abs(ax - bx) + Math.abs(ay - by)));
      if (gap > slack || gap >= smallestGap) continue;
      const total = Math.max(u, 0) + Math.max(v, 0) + Math.max(w, 0);
      if (total === 0) continue;
      smallestGap = gap;
      latest = t;
      columns[at] = a;
      columns[at + 1] = b;
      columns[at + 2] = c;
      weights[at] = Math.max(u, 0) / total;
      weights[at + 1] = Math.max(v, 0) / total;
      weights[at + 2] = Math.max(w, 0) / total;
    }
    return smallestGap < Infinity;
  }

  return {
    project(points) {
      const rows = points.length / 2;
      const rowStarts = new Int32Array(rows + 1);
      const columns = new Int32Array(3 * rows);
      const weights = new Float64Array(3 * rows);
      // Neighbouring points are taken together, because most of the time goes to fetching triangles from memory.
      const tiled = count > CACHED_TRIANGLES ? sortByTile(points, bounds) : undefined;
      const sorted = tiled?.sorted ?? points;
      for (let i = 0; i < rows; i++) {
        const row = tiled ? tiled.order[i] : i;
        if (locateAgain(sorted, i, columns, weights, 3 * row) || locate(sorted, i, columns, weights, 3 * row))
          rowStarts[row + 1] = 3;
      }
      const filled = closeGaps({ rowStarts, columns, weights });
      if (filled === columns.length) return { rowStarts, columns, weights };
      return { rowStarts, columns: columns.slice(0, filled), weights: weights.slice(0, filled) };
    },
  };
}

/** Turns the rows' lengths into their starts, moves the entries up over the empty rows, and returns their number. */
function closeGaps({ rowStarts, columns, weights }: Projection): number {
  let filled = 0;
  for (let row = 0; row + 1 < rowStarts.length; row++) {
    for (let k = 0; filled < 3 * row && k < rowStarts[row + 1]; k++) {
      columns[filled + k] = columns[3 * row + k];
      weights[filled + k] = weights[3 * row + k];
    }
    filled += rowStarts[row + 1];
    rowStarts[row + 1] = filled;
  }
  return filled;
}

/** A counting sort of the points by tiles of about a hundred, over the part of the bounds that they occupy. */
function sortByTile(points: Points, bounds: Extent): { order: Int32Array; sorted: Points } {
  const count = points.length / 2;
  const side = Math.max(1, Math.ceil(Math.sqrt(count / 100)));
  const own = extent(points);
  const minX = Math.max(own.minX, bounds.minX);
  const minY = Math.max(own.minY, bounds.minY);
  const scaleX = side / (Math.min(own.maxX, bounds.maxX) - minX);
  const scaleY = side / (Math.min(own.maxY, bounds.maxY) - minY);
  const tiles = new Int32Array(count);
  const starts = new Int32Array(side * side + 1);
  for (let i = 0; i < count; i++) {
    const column = Math.max(0, Math.min(side - 1, (points[2 * i] - minX) * scaleX)) | 0;
    const row = Math.max(0, Math.min(side - 1, (points[2 * i + 1] - minY) * scaleY)) | 0;
    tiles[i] = row * side + column;
    starts[tiles[i] + 1]++;
  }
  for (let tile = 1; tile < starts.length; tile++) starts[tile] += starts[tile - 1];
  const order = new Int32Array(count);
  const sorted = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    const place = starts[tiles[i]]++;
    order[place] = i;
    sorted[2 * place] = points[2 * i];
    sorted[2 * place + 1] = points[2 * i + 1];
  }
  return { order, sorted };
}
