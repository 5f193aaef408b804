import type { Points } from "@anisofield/core";

/** The points nearest to one of them, nearest first, without its replicates. One scan: for a few centres only. */
export function nearestOthers(points: Points, centre: number, count: number): number[] {
  const nearest: { index: number; square: number }[] = [];
  for (let index = 0; 2 * index < points.length; index++) {
    const square =
      (points[2 * index] - points[2 * centre]) ** 2 + (points[2 * index + 1] - points[2 * centre + 1]) ** 2;
    if (square === 0 || (nearest.length === count && square >= nearest[count - 1].square)) continue;
    const place = nearest.findLastIndex((other) => other.square <= square) + 1;
    nearest.splice(place, 0, { index, square });
    nearest.length = Math.min(nearest.length, count);
  }
  return nearest.map(({ index }) => index);
}

export function distinctPlaces(points: Points): Points {
  const places = new Map<string, number[]>();
  for (let i = 0; i < points.length; i += 2) places.set(`${points[i]} ${points[i + 1]}`, [points[i], points[i + 1]]);
  return Float64Array.from([...places.values()].flat());
}
