import { type Check, type Covariate, type Observations, option, say, timeCovariate } from "@anisofield/core";
import { chooseFrame } from "./frame";
import { resolveCrs, type Crs } from "../geo/crs";
import { count, list, quote, refusal, rowList } from "../messages";
import { sheetWith } from "../table/sheets";
import type { Table } from "../table/table";
import { checkCodes } from "./codes";
import { findCoordinates, interleave } from "./coordinates";
import { readCoordinates } from "./degrees";
import { labelColumns } from "./labels";
import { splitNames } from "./lists";
import { findColumn, matchColumns } from "./names";
import { checkOutliers } from "./outliers";
import { columnReader, type ColumnReader } from "./reader";
import { readRoles, roleNames, type RoleOptions } from "./roles";
import { readTimeColumn, type TimeOptions } from "./time";
import { readValue, type ValueOptions } from "./value";
import { withWktPoints } from "./wkt";

export interface ObservationOptions extends RoleOptions, TimeOptions, ValueOptions {
  readonly value: string;
  readonly x?: string;
  readonly y?: string;
  readonly covariates?: readonly string[];
  /** Covariates to take as categories even if they hold numbers. They need not be among `covariates` too. */
  readonly factors?: readonly string[];
  /** Covariates that get a curve. They need not be among `covariates` either. */
  readonly curves?: readonly string[];
  /** Further spellings of "no value", such as "-9999". */
  readonly missing?: readonly string[];
  /** EPSG:n, a PROJ string or WKT; or "none" for planar coordinates whatever their names. */
  readonly crs?: string;
}

export async function statedCrs(given: string | undefined): Promise<{ crs?: Crs; planar: boolean }> {
  const planar = given?.trim().toLowerCase() === "none";
  return { planar, crs: given === undefined || planar ? undefined : await resolveCrs(given) };
}

type Times = ReturnType<typeof readTimeColumn> & { readonly column: number };

function findTimes(table: Table, reader: ColumnReader, options: TimeOptions, value: number): Times | undefined {
  if (options.time === undefined) return undefined;
  const column = findColumn(table, options.time, say`Give ${option("time")} a name from that list.`);
  if (column === value) {
    const problem = `${quote(options.time)} is the value, so it cannot be the time too.`;
    throw refusal("invalid-option", problem, say`Give ${option("time")} another column.`);
  }
  return { ...readTimeColumn(table, reader, column, options), column };
}

/** `axes` holds the coordinates by their columns, since they may be covariates too. So may the times. */
function readCovariates(
  table: Table,
  reader: ColumnReader,
  options: ObservationOptions,
  { value, axes, times }: { value: number; axes: Map<number, Float64Array>; times?: Times },
): Covariate[] {
  const find = (key: "factors" | "covariates" | "curves"): [number, string][] =>
    splitNames(table, options[key] ?? []).map((name) => [
      findColumn(table, name, say`Give ${option(key)} names from that list.`),
      name,
    ]);
  const factors = new Map(find("factors"));
  const curves = new Map(find("curves"));
  const columns = new Map([...find("covariates"), ...factors, ...curves]);
  return [...columns].map(([column, name]) => {
    if (column === value) {
      const remedy = curves.has(column)
        ? say`Take it out of ${option("curves")}.`
        : say`Take it out of ${option("covariates")} and ${option("factors")}.`;
      throw refusal("invalid-option", `${quote(name)} is the value, so it cannot be a covariate too.`, remedy);
    }
    if (column === times?.column)
      return timeCovariate({ name, kind: factors.has(column) ? "factor" : "number" }, times.values, times.axis);
    const axis = axes.get(column);
    if (axis && !factors.has(column)) return { kind: "number", name, values: axis };
    if (factors.has(column) || reader.isText(column)) return { kind: "factor", name, values: reader.levels(column) };
    const alternative = say` If the column holds categories, give ${option("factors", quote(name))}.`;
    const values = reader.numbers(column, alternative);
    if (!curves.has(column)) reader.checks.push(...checkCodes(table, { column, name, values, value }));
    return { kind: "number", name, values };
  });
}

/** The complete rows of a table, placed in the model's plane. Names in the result are spelled as in `options`. */
export async function toObservations(table: Table, options: ObservationOptions): Promise<Observations> {
  const { value = "", x, y, covariates = [], factors = [], curves = [] } = options;
  const others = [x ?? "", y ?? "", ...covariates, ...factors, ...curves, ...roleNames(options), options.time ?? ""];
  const sheet = sheetWith(table, value, (each) => splitNames(each, others));
  const valueColumn = findColumn(sheet, value, say`Give ${option("value")} the name of the measured column.`);
  return observeSheet(withWktPoints(sheet, valueColumn), valueColumn, options);
}

async function observeSheet(table: Table, valueColumn: number, options: ObservationOptions): Promise<Observations> {
  const { source } = table;
  const { crs, planar } = await statedCrs(options.crs);
  const columns = findCoordinates(table, {
    x: options.x,
    y: options.y,
    degreesFirst: crs?.geographic ?? false,
    value: valueColumn,
  });
  const reader = columnReader(table, options.missing);
  const numeric = (name: string, values: Float64Array): Covariate & { kind: "number" } => ({
    kind: "number",
    name,
    values,
  });
  const [xs, ys] = readCoordinates(table, columns, reader);
  const [x, y] = [numeric(table.columns[columns.x], xs), numeric(table.columns[columns.y], ys)];
  const measured = readValue(table, valueColumn, options);
  reader.checks.push(...measured.checks);
  const value = numeric(options.value.trim(), measured.values);
  const axes = new Map([
    [columns.x, xs],
    [columns.y, ys],
  ]);
  const times = findTimes(table, reader, options, valueColumn);
  const covariates = readCovariates(table, reader, options, { value: valueColumn, axes, times });
  const roles = readRoles(table, reader, options, valueColumn);
  if (times) roles.push({ key: "time", name: times.axis.name, kind: "code", values: times.values });
  const following = covariates.find(({ name }) => times && matchColumns(table, name)[0] === times.column);
  const used = [x, y, value, ...covariates, ...roles];

  const complete = new Uint8Array(table.rows.length).fill(1);
  const gaps = new Set<string>();
  for (const { name, values } of used) {
    let empty = 0;
    for (let i = 0; i < values.length; i++) {
      if (values[i] !== null && !Number.isNaN(values[i])) continue;
      complete[i] = 0;
      empty++;
    }
    if (empty > 0) gaps.add(`${empty} in ${quote(name)}`);
  }
  const isKept = (_: unknown, i: number): boolean => complete[i] === 1;
  const rows = table.rows.filter(isKept);
  const dropped = table.rows.length - rows.length;
  if (rows.length === 0) {
    const problem = `${source} has no complete row. Missing cells: ${list([...gaps])}.`;
    throw refusal(
      "no-rows",
      problem,
      say`Fill those columns, or choose others with ${option("value")} and ${option("covariates")}.`,
    );
  }
  const keep = (values: Float64Array): Float64Array => (dropped === 0 ? values : values.filter(isKept));

  const checks: Check[] = [...(table.checks ?? []), ...reader.checks];
  if (dropped > 0) {
    const at = rowList(Array.from(table.rows.filter((_, i) => complete[i] === 0)));
    checks.push({
      code: "rows-dropped",
      severity: dropped > table.rows.length / 10 ? "warning" : "note",
      message: `${source}: dropped ${dropped} of ${count(table.rows.length, "row")} for missing cells (${list([...gaps])}): ${at}.`,
      remedy: "To use those rows, fill the cells or leave the covariate out.",
    });
  }
  for (const column of new Map(used.map((each) => [each.name, each])).values()) {
    if (column.kind === "number") checks.push(...checkOutliers(source, column.name, keep(column.values), rows));
  }

  const perRow = roles.map(({ key, values }) => [key, keep(values)]);
  if (measured.censored) perRow.push(["censored", keep(measured.censored)]);
  const coordinates = interleave(keep(x.values), keep(y.values));
  const { frame, points, ...placed } = await chooseFrame(table, columns, { points: coordinates, rows, crs, planar });
  return {
    source,
    rows,
    points,
    values: keep(value.values),
    valueName: value.name,
    covariates: covariates.map((covariate) =>
      covariate.kind === "number"
        ? { ...covariate, values: keep(covariate.values) }
        : { ...covariate, values: covariate.values.filter(isKept) },
    ),
    ...(perRow.length > 0 && { columns: Object.fromEntries(perRow) }),
    frame,
    ...(times && { time: { ...times.axis, ...(following && { covariate: following.name }) } }),
    dropped,
    labels: labelColumns(table, isKept)?.filter(({ name }) => name !== table.columns[valueColumn]),
    checks: [...checks, ...placed.checks],
  };
}
