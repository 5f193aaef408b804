import { option, type Phrase, type Points, say } from "@anisofield/core";
import { quote, refusal } from "../messages";
import type { Table } from "../table/table";
import { holdsAngles } from "./degrees";
import { columnList, coordinateName, delimiterHint, findColumn, type CoordinateName } from "./names";

export interface CoordinateColumns {
  readonly x: number;
  readonly y: number;
}

function usualColumn(
  table: Table,
  axis: "x" | "y",
  family: CoordinateName["family"],
  value?: number,
): number | undefined {
  const found = table.columns
    .map((name, column) => ({ name, column, kind: coordinateName(name) }))
    .filter(({ kind, column }) => kind?.axis === axis && kind.family === family && column !== value);
  const bare = found.filter(({ kind }) => kind?.bare);
  const choices = bare.length > 0 ? bare : found;
  // R names a column of row numbers "X", next to the true "x".
  const lower = choices.filter(({ name }) => name === axis);
  if (lower.length > 0) return lower[0].column;
  // "lat_m" and "lat_s" after "lat_d" hold its minutes and seconds.
  const plain = choices.filter(({ name }, i) => i === 0 || family !== "degrees" || !/[ _.][ms]$/i.test(name));
  return new Set(plain.map(({ name }) => name)).size === 1 ? choices[0].column : undefined;
}

const families = (degreesFirst: boolean): CoordinateName["family"][] =>
  degreesFirst ? ["degrees", "xy", "grid"] : ["xy", "grid", "degrees"];

/** `value` is the measured column, which is never a coordinate. */
export function usualCoordinates(table: Table, degreesFirst = false, value?: number): CoordinateColumns | undefined {
  if (table.geometry) return table.geometry;
  for (const family of families(degreesFirst)) {
    const [x, y] = [usualColumn(table, "x", family, value), usualColumn(table, "y", family, value)];
    if (x !== undefined && y !== undefined) return { x, y };
  }
  return undefined;
}

export function findCoordinates(
  table: Table,
  { x, y, degreesFirst, value }: { x?: string; y?: string; degreesFirst: boolean; value?: number },
): CoordinateColumns {
  const remedy = say`Name the columns of the coordinates with ${option("x")} and ${option("y")}.`;
  // With one of the two given, the other comes from the same family of names.
  const family = coordinateName(x ?? y ?? "")?.family;
  const usual = usualCoordinates(table, degreesFirst, value);
  const valueName = value === undefined ? "" : table.columns[value];
  const besides = coordinateName(valueName) ? `, besides the value ${quote(valueName)}` : "";
  const find = (axis: "x" | "y", given: string | undefined): number => {
    if (given !== undefined) return findColumn(table, given, remedy);
    const column = family ? usualColumn(table, axis, family, value) : usual?.[axis];
    if (column !== undefined) return findColumn(table, table.columns[column], remedy);
    throw refusal(
      "missing-column",
      `${table.source} has no pair of columns named x and y, easting and northing, or lon and lat${besides}. ` +
        `Its columns are ${columnList(table)}.`,
      say`${remedy}${delimiterHint(table)}`,
    );
  };
  const found = { x: find("x", x), y: find("y", y) };
  if (found.x === found.y) {
    throw refusal("invalid-option", `Both coordinates are the column ${quote(table.columns[found.x])}.`, remedy);
  }
  if (found.x === value || found.y === value) {
    throw refusal("invalid-option", `${quote(valueName)} is the value, so it cannot be a coordinate too.`, remedy);
  }
  return found;
}

/** Whether the names, or the way that the cells are written, say longitude and latitude. */
export function namesDegrees(table: Table, { x, y }: CoordinateColumns): boolean {
  return [x, y].every(
    (column) => coordinateName(table.columns[column])?.family === "degrees" || holdsAngles(table, column),
  );
}

/** The reference system that a file names, if these columns are its geometry. */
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
