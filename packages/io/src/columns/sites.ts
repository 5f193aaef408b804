import {
  type Check,
  type Covariate,
  type Frame,
  option,
  type Points,
  say,
  type Sites,
  type DateOrder,
  type TimeAxis,
  timeCovariate,
} from "@anisofield/core";
import { resolveCrs, WGS84 } from "../geo/crs";
import { frameTransform, intoPlane } from "../geo/plane";
import { quote, refusal } from "../messages";
import type { Table } from "../table/table";
import {
  checkDegrees,
  findCoordinates,
  firstBeyondDegrees,
  interleave,
  namesDegrees,
  ownCrs,
  type CoordinateColumns,
} from "./coordinates";
import { readCoordinates } from "./degrees";
import { coordinateName, findColumn, foldName, matchColumns } from "./names";
import { checkOutliers } from "./outliers";
import { columnReader } from "./reader";
import { readRoles, type RoleOptions } from "./roles";
import { readTimes } from "./time";
import { readValue, type ValueOptions } from "./value";

/** The table need not have the columns that `RoleOptions` name. */
export interface SiteOptions extends RoleOptions, ValueOptions {
  /** The frame of the fit. */
  readonly frame: Frame;
  readonly covariates?: readonly Pick<Covariate, "name" | "kind">[];
  /** The column of true values, which the table need not have. */
  readonly value?: string;
  readonly x?: string;
  readonly y?: string;
  readonly missing?: readonly string[];
  /** How the fit read its times. The table need not have their column, nor the covariate that follows it. */
  readonly time?: TimeAxis;
  readonly dateOrder?: DateOrder;
}

async function placeInPlane(table: Table, columns: CoordinateColumns, points: Points, frame: Frame): Promise<Points> {
  const { source, rows } = table;
  const [x, y] = [table.columns[columns.x], table.columns[columns.y]];
  const own = ownCrs(table, columns);
  if (own !== null && frame.crs !== null) return intoPlane(points, await resolveCrs(own, source), frame);

  const named = namesDegrees(table, columns);
  const asFitted = foldName(x) === foldName(frame.x) && foldName(y) === foldName(frame.y);
  const degrees = { points, rows, otherwise: "Coordinates under these names must be degrees." };
  if (frame.projection !== null) {
    if (!named && !asFitted && (firstBeyondDegrees(points) >= 0 || coordinateName(x)?.family === "grid")) {
      throw refusal(
        "crs-mismatch",
        `${source}: ${quote(x)} and ${quote(y)} are planar coordinates, but the fit is in longitude and latitude.`,
        say`Give the points in degrees, or name their columns with ${option("x")} and ${option("y")}.`,
      );
    }
    checkDegrees(table, columns, degrees);
    return (await frameTransform(frame)).toPlane(points);
  }
  if (!named || asFitted) return points;
  if (frame.crs === null) {
    throw refusal(
      "crs-mismatch",
      `${source} has longitude and latitude, but the fit is in planar coordinates of no known reference system.`,
      say`Give the points as ${quote(frame.x)} and ${quote(frame.y)} in the fit's units, or fit again with ${option("crs")}.`,
    );
  }
  checkDegrees(table, columns, degrees);
  return intoPlane(points, await resolveCrs(WGS84), frame);
}

/** Every row of a table as a place to predict at, in the plane of a fit. */
export async function toSites(
  table: Table,
  options: SiteOptions,
): Promise<Sites & { readonly values?: Float64Array; readonly checks: readonly Check[] }> {
  const { frame, value } = options;
  const { source, rows } = table;
  const has = (name: string): boolean => matchColumns(table, name).length > 0;
  const fitted = has(frame.x) && has(frame.y) ? frame : undefined;
  const [x, y] = [options.x ?? fitted?.x, options.y ?? fitted?.y];
  // A column that answers to the value's name holds true values, unless it is named as a coordinate.
  const stated = [x, y].flatMap((name) => (name === undefined ? [] : matchColumns(table, name)));
  const measured =
    value === undefined
      ? undefined
      : matchColumns(table, value).find(
          (column) => !stated.includes(column) && column !== table.geometry?.x && column !== table.geometry?.y,
        );
  const columns = findCoordinates(table, { x, y, degreesFirst: frame.projection !== null, value: measured });
  const reader = columnReader(table, options.missing);
  const [xs, ys] = readCoordinates(table, columns, reader);
  const outliers: Check[] = [];
  const numbers = (column: number): Float64Array => {
    const values = column === columns.x ? xs : column === columns.y ? ys : reader.numbers(column);
    outliers.push(...checkOutliers(source, table.columns[column], values, rows));
    return values;
  };
  const coordinates = interleave(xs, ys);
  const points = await placeInPlane(table, columns, coordinates, frame);

  // A coordinate that is also a covariate may go by another name here, provided that it is in the same system.
  const own = ownCrs(table, columns);
  const sameSystem =
    frame.projection === null ? points === coordinates : own === null || (await resolveCrs(own)).geographic;
  const { time, dateOrder } = options;
  const times =
    time && has(time.name)
      ? readTimes(table, reader, findColumn(table, time.name, ""), { axis: time, dateOrder }).values
      : undefined;
  const wanted = (options.covariates ?? []).filter(({ name }) => times || name !== time?.covariate);
  const covariates = wanted.map(({ name, kind }): Covariate => {
    if (times && name === time?.covariate) return timeCovariate({ name, kind }, times, time);
    const axis = (["x", "y"] as const).find((each) => foldName(frame[each]) === foldName(name));
    const column =
      axis && sameSystem && !has(name)
        ? columns[axis]
        : findColumn(table, name, "The fit uses it as a covariate: add it to the table, or fit without it.");
    return kind === "factor" ? { kind, name, values: reader.levels(column) } : { kind, name, values: numbers(column) };
  });
  const valueColumn = value !== undefined && measured !== undefined ? findColumn(table, value, "") : undefined;
  const truth = valueColumn === undefined ? undefined : readValue(table, valueColumn, options);
  if (truth)
    outliers.push(...truth.checks, ...checkOutliers(source, table.columns[valueColumn ?? 0], truth.values, rows));
  const present = Object.entries(options).filter(([, name]) => typeof name === "string" && has(name));
  const roles = readRoles(table, reader, Object.fromEntries(present), valueColumn);
  for (const { kind, name, values } of roles) {
    if (kind === "number") outliers.push(...checkOutliers(source, name, values, rows));
  }
  const perRow = roles.map(({ key, values }) => [key, values]);
  if (times) perRow.push(["time", times]);
  if (truth?.censored) perRow.push(["censored", truth.censored]);
  const checks = [...(table.checks ?? []), ...reader.checks, ...outliers];
  return {
    source,
    rows,
    points,
    covariates,
    checks,
    ...(truth && { values: truth.values }),
    ...(perRow.length > 0 && { columns: Object.fromEntries(perRow) }),
  };
}
