import type { Points } from "@anisofield/core";
import { gridFromPoints, type Grid } from "@anisofield/io";
import { createNearest, diameter } from "@anisofield/mesh";

type Weights = (x: number, y: number) => [point: number, weight: number][];

/** A continuous surface through values at points, several at each, that stays between their extremes. */
export function createInterpolator(points: Points, values: Float64Array): (x: number, y: number) => number[] {
  const count = points.length / 2;
  const width = values.length / count;
  const found = gridFromPoints(points);
  const weigh = found && found.grid.columns * found.grid.rows === count ? bilinear(found) : inverseDistance(points);
  return (x, y) => {
    const weights = weigh(x, y);
    const total = weights.reduce((sum, [, weight]) => sum + weight, 0);
    return Array.from(
      { length: width },
      (_, k) => weights.reduce((sum, [i, weight]) => sum + weight * values[i * width + k], 0) / total,
    );
  };
}

function bilinear({ grid, cells }: { grid: Grid; cells: Int32Array }): Weights {
  const pointOf = new Int32Array(cells.length);
  cells.forEach((cell, i) => (pointOf[cell] = i));
  const between = (position: number, size: number): number[][] => {
    const clamped = Math.min(Math.max(position - 0.5, 0), size - 1);
    return [
      [Math.floor(clamped), 1 - (clamped % 1)],
      [Math.ceil(clamped), clamped % 1],
    ];
  };
  return (x, y) => {
    const columns = between((x - grid.west) / grid.cellWidth, grid.columns);
    return between((grid.north - y) / grid.cellHeight, grid.rows).flatMap(([row, down]) =>
      columns.map(([column, across]): [number, number] => [pointOf[row * grid.columns + column], down * across]),
    );
  };
}

/** Shepard's method with Franke and Little's weights, which vanish a little past the nearest point. */
function inverseDistance(points: Points): Weights {
  const count = points.length / 2;
  const nearest = createNearest(points);
  const spacing = diameter(points) / Math.sqrt(count) || 1;
  const byX = new Int32Array(count).map((_, i) => i).sort((a, b) => points[2 * a] - points[2 * b]);
  return (x, y) => {
    const radius = 1.5 * nearest(x, y) + spacing;
    let start = 0;
    for (let end = count; start < end;) {
      const middle = (start + end) >> 1;
      if (points[2 * byX[middle]] < x - radius) start = middle + 1;
      else end = middle;
    }
    const weights: ReturnType<Weights> = [];
    for (let k = start; k < count && points[2 * byX[k]] < x + radius; k++) {
      const share = Math.sqrt((points[2 * byX[k]] - x) ** 2 + (points[2 * byX[k] + 1] - y) ** 2) / radius;
      if (share < 1) weights.push([byX[k], ((1 - share) / (share + 1e-12)) ** 2]);
    }
    return weights;
  };
}
