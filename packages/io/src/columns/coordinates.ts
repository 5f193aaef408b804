import { option, type Phrase, type Points, say } from "@anisofield/core";
import { quote, refusal } from "../messages";
import type { Table } from "../table/table";
import { columnList, coordinateName, delimiterHint, findColumn, type CoordinateName } from "./names";

export interface CoordinateColumns {
  readonly x: number;
  readonly y: number;
}

function usualColumn(table: Table, axis: "x" | "y", family: CoordinateName["family"]): number | undefined {
  const found = table.columns
    .map((name, column) => ({ name, column, kind: coordinateName(name) }))
    .filter(({ kind }) => kind?.axis === axis && kind.family === family);
  const bare = found.filter(({ kind }) => kind?.bare);
  const choices = bare.length > 0 ? bare : found;
  // R names a column of row numbers "X", next to the true "x".
  const lower = choices.filter(({ name }) => name === axis);
  if (lower.length > 0) return lower[0].column;
  return new Set(choices.map(({ name }) => name)).size === 1 ? choices[0].column : undefined;
}

const families = (degreesFirst: boolean): CoordinateName["family"][] =>
  degreesFirst ? ["degrees", "xy", "grid"] : ["xy", "grid", "degrees"];

export function usualCoordinates(table: Table, degreesFirst = false): CoordinateColumns | undefined {
  if (table.geometry) return table.geometry;
  for (const family of families(degreesFirst)) {
    const [x, y] = [usualColumn(table, "x", family), usualColumn(table, "y", family)];
    if (x !== undefined && y !== undefined) return { x, y };
  }
  return undefined;
}

export function findCoordinates(
  table: Table,
  { x, y, degreesFirst }: { x?: string; y?: string; degreesFirst: boolean },
): CoordinateColumns {
  const remedy = say`Name the columns of the coordinates with ${option("x")} and ${option("y")}.`;
  // With one of the two given, the other comes from the same family of names.
  const family = coordinateName(x ?? y ?? "")?.family;
  const usual = usualCoordinates(table, degreesFirst);
  const find = (axis: "x" | "y", given: string | undefined): number => {
    if (given !== undefined) return findColumn(table, given, remedy);
    const column = family ? usualColumn(table, axis, family) : usual?.[axis];
    if (column !== undefined) return findColumn(table, table.columns[column], remedy);
    throw refusal(
      "missing-column",
      `${table.source} has no pair of columns named x and y, easting and northing, or lon and lat. ` +
        `Its columns are ${columnList(table)}.`,
      say`${remedy}${delimiterHint(table)}`,
    );
  };
  const found = { x: find("x", x), y: find("y", y) };
  if (found.x === found.y) {
    throw refusal("invalid-option", `Both coordinates are the column ${quote(table.columns[found.x])}.`, remedy);
  }
  return found;
}

/** Whether the names say longitude and latitude. */
export function namesDegrees(table: Table, { x, y }: CoordinateColumns): boolean {
  const [first, second] = [x, y].map((column) => coordinateName(table.columns[column]));
  return first?.family === "degrees" && second?.family === "degrees";
}

/** The reference system that a GeoJSON file names, if these columns are its geometry. */
export const ownCrs = ({ geometry }: Table, { x, y }: CoordinateColumns): string | null =>
  geometry?.x === x && geometry.y === y ? geometry.crs : null;

/** The index of the first coordinate that cannot be a longitude or a latitude, or -1. */
export const firstBeyondDegrees = (points: Points): number =>
  points.findIndex((value, i) => Math.abs(value) > (i % 2 === 0 ? 360 : 90));

export function checkDegrees(
  table: Table,
  columns: CoordinateColumns,
  { points, rows, otherwise }: { points: Points; rows: ArrayLike<number>; otherwise: string | Phrase },
): void {
  const at = firstBeyondDegrees(points);
  if (at < 0) return;
  const [x, y] = [columns.x, columns.y].map((column) => quote(table.columns[column]));
  const swapped = say`If longitude and latitude are swapped, give ${option("x", y)} ${option("y", x)}.`;
  throw refusal(
    "invalid-degrees",
    `${table.source}, row ${rows[at >> 1]}: ${points[at]} in column ` +
      (at % 2 === 0 ? `${x} is not a longitude (-180 to 360).` : `${y} is not a latitude (-90 to 90).`),
    say`${swapped} If the number stands for no value, give ${option("missing", `"${points[at]}"`)}. ${otherwise}`,
  );
}

export function interleave(xs: Float64Array, ys: Float64Array): Points {
  const points = new Float64Array(2 * xs.length);
  for (let i = 0; i < xs.length; i++) {
    points[2 * i] = xs[i];
    points[2 * i + 1] = ys[i];
  }
  return points;
}
