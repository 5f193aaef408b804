import { isInputError, option, say } from "@anisofield/core";
import { foldName } from "../columns/names";
import { resolveCrs } from "../geo/crs";
import { declaredCrs, listFeatures, type Feature } from "../geo/geojson";
import { checkTableSize } from "../limits";
import { quote, refusal } from "../messages";
import { toCell } from "./cells";
import { recordColumns } from "./records";
import type { Table } from "./table";

function positions({ geometry }: Feature, where: string): unknown[][] {
  if (!geometry) return [[]];
  const { type, coordinates } = geometry;
  if (type !== "Point" && type !== "MultiPoint") {
    const remedy = say`Measurements need a layer of points. An outline of the region goes to ${option("boundary")}.`;
    throw refusal("invalid-geometry", `${where} is a ${quote(String(type))}, not a point.`, remedy);
  }
  const found: unknown = type === "Point" ? [coordinates ?? []] : coordinates;
  if (Array.isArray(found) && found.every(Array.isArray)) return found.length > 0 ? found : [[]];
  throw refusal("invalid-geometry", `${where} has no valid "coordinates".`, "Write each point as [x, y].");
}

/** A system that is not understood is refused only when it is used, since the caller may state another. */
async function isGeographic(crs: string, source: string): Promise<boolean> {
  try {
    return (await resolveCrs(crs, source)).geographic;
  } catch (error) {
    if (!isInputError(error)) throw error;
    return /^\s*GEOG/.test(crs);
  }
}

interface PointOptions {
  readonly source: string;
  readonly maxRows: number;
  readonly crs: string | null;
  /** Whether the format means degrees when a file names no system. */
  readonly usuallyDegrees?: boolean;
}

export const readPoints = (json: unknown, source: string, maxRows: number): Promise<Table> =>
  pointTable(listFeatures(json, source), { source, maxRows, crs: declaredCrs(json), usuallyDegrees: true });

/** Points as a table: two columns of coordinates, then the properties. */
export async function pointTable(features: readonly Feature[], options: PointOptions): Promise<Table> {
  const { source, maxRows, crs, usuallyDegrees } = options;
  const points = features.flatMap((feature, i) =>
    positions(feature, `${source}, feature ${i + 1}`).map((position) => ({ position, feature, row: i + 1 })),
  );
  checkTableSize(points.length, 2, maxRows, source);
  const properties = recordColumns(
    points.map(({ feature }) => feature.properties),
    source,
  );
  const coordinates = [0, 1].map((axis) => points.map(({ position }) => toCell(position[axis])));

  // GeoJSON's standard says degrees, but programs write planar coordinates too, and do not always say so.
  const large = coordinates[0].filter((x, i) => Math.abs(Number(x)) > 360 || Math.abs(Number(coordinates[1][i])) > 360);
  const degrees = crs === null ? usuallyDegrees && large.length <= points.length / 10 : await isGeographic(crs, source);
  const names = degrees ? ["longitude", "latitude"] : ["x", "y"];

  // A property that repeats a coordinate under its name is left out; one that differs keeps the name.
  const repeats = (column: number): boolean => {
    const axis = names.indexOf(foldName(properties.columns[column]));
    return axis >= 0 && properties.cells[column].every((cell, i) => String(cell) === String(coordinates[axis][i]));
  };
  const kept = properties.columns.map((_, i) => i).filter((column) => !repeats(column));
  const taken = kept.some((column) => names.includes(foldName(properties.columns[column])));
  return {
    source,
    columns: [...names.map((name) => (taken ? `geometry_${name}` : name)), ...kept.map((i) => properties.columns[i])],
    cells: [...coordinates, ...kept.map((i) => properties.cells[i])],
    rows: Int32Array.from(points, ({ row }) => row),
    geometry: { x: 0, y: 1, crs },
  };
}
