import type { Points } from "@anisofield/core";
import { reproject, WGS84 } from "../geo/crs";
import { checkLengths, type OutputColumn } from "./columns";

function distinctNames(columns: readonly OutputColumn[]): string[] {
  const names = new Set<string>();
  for (const { name } of columns) {
    let candidate = name;
    for (let copy = 2; names.has(candidate); copy++) candidate = `${name}_${copy}`;
    names.add(candidate);
  }
  return [...names];
}

/**
 * A collection of points. They are given in `crs` and written in longitude and latitude, as RFC 7946 asks.
 * Without a `crs` they are written as they are.
 */
export async function formatGeoJson(layer: {
  readonly points: Points;
  readonly columns: readonly OutputColumn[];
  readonly crs?: string | null;
}): Promise<string> {
  const { columns, crs } = layer;
  checkLengths(columns, layer.points.length / 2);
  const points = crs ? await reproject(layer.points, { from: crs, to: WGS84 }) : layer.points;
  // Written as text, since an object would reorder names such as "2020" and lose "__proto__".
  const keys = distinctNames(columns).map((name) => JSON.stringify(name));
  const features = Array.from({ length: points.length / 2 }, (_, i) => {
    const [x, y] = [points[2 * i], points[2 * i + 1]];
    const position = `[${crs && x > 180 ? x - 360 : x},${y}]`;
    const geometry = Number.isFinite(x + y) ? `{"type":"Point","coordinates":${position}}` : "null";
    const properties = columns.map(({ values }, column) => `${keys[column]}:${JSON.stringify(values[i])}`);
    return `{"type":"Feature","geometry":${geometry},"properties":{${properties.join(",")}}}`;
  });
  return `{"type":"FeatureCollection","features":[\n${features.join(",\n")}\n]}\n`;
}
