import { InputError, option, say, type Columns, type Points } from "@anisofield/core";

export function timesOf(points: Points, columns?: Columns): Float64Array {
  const times = columns?.time;
  if (times?.length === points.length / 2 && times.every(Number.isFinite)) return times;
  throw new InputError({
    code: "invalid-data",
    problem: "A field over time needs a time for every point.",
    remedy: say`Name the column of times with ${option("time")}. In the library it is \`columns.time\`.`,
  });
}

/** The distinct places among the points, and each point's number among them. */
export function distinctPlaces(points: Points): { places: Points; placeOf: Int32Array } {
  const known = new Map<string, number>();
  const listed: number[] = [];
  const placeOf = new Int32Array(points.length / 2).map((_, i) => {
    const [x, y] = [points[2 * i], points[2 * i + 1]];
    const key = `${x} ${y}`;
    if (!known.has(key)) known.set(key, listed.push(x, y) / 2 - 1);
    return known.get(key) ?? 0;
  });
  return { places: Float64Array.from(listed), placeOf };
}
