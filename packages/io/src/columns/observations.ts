import { type Check, type Covariate, type Observations, option, say } from "@anisofield/core";
import { chooseFrame } from "./frame";
import { resolveCrs, type Crs } from "../geo/crs";
import { count, list, quote, refusal, rowList } from "../messages";
import type { Table } from "../table/table";
import { findCoordinates, interleave } from "./coordinates";
import { labelColumns } from "./labels";
import { splitNames } from "./lists";
import { findColumn } from "./names";
import { checkOutliers } from "./outliers";
import { columnReader, type ColumnReader } from "./reader";

export interface ObservationOptions {
  readonly value: string;
  readonly x?: string;
  readonly y?: string;
  readonly covariates?: readonly string[];
  /** Covariates to take as categories even if they hold numbers. They need not be among `covariates` too. */
  readonly factors?: readonly string[];
  /** Further spellings of "no value", such as "-9999". */
  readonly missing?: readonly string[];
  /** EPSG:n, a PROJ string or WKT; or "none" for planar coordinates whatever their names. */
  readonly crs?: string;
}

export async function statedCrs(given: string | undefined): Promise<{ crs?: Crs; planar: boolean }> {
  const planar = given?.trim().toLowerCase() === "none";
  return { planar, crs: given === undefined || planar ? undefined : await resolveCrs(given) };
}

function readCovariates(table: Table, reader: ColumnReader, options: ObservationOptions, value: number): Covariate[] {
  const find = (key: "factors" | "covariates"): [number, string][] =>
    splitNames(table, options[key] ?? []).map((name) => [
      findColumn(table, name, say`Give ${option(key)} names from that list.`),
      name,
    ]);
  const factors = new Map(find("factors"));
  const columns = new Map([...find("covariates"), ...factors]);
  return [...columns].map(([column, name]) => {
    if (column === value) {
      const remedy = say`Take it out of ${option("covariates")} and ${option("factors")}.`;
      throw refusal("invalid-option", `${quote(name)} is the value, so it cannot be a covariate too.`, remedy);
    }
    if (factors.has(column) || reader.isText(column)) return { kind: "factor", name, values: reader.levels(column) };
    const alternative = say` If the column holds categories, give ${option("factors", quote(name))}.`;
    return { kind: "number", name, values: reader.numbers(column, alternative) };
  });
}

/** The complete rows of a table, placed in the model's plane. Names in the result are spelled as in `options`. */
export async function toObservations(table: Table, options: ObservationOptions): Promise<Observations> {
  const { source } = table;
  const { crs, planar } = await statedCrs(options.crs);
  const valueColumn = findColumn(
    table,
    options.value ?? "",
    say`Give ${option("value")} the name of the measured column.`,
  );
  const columns = findCoordinates(table, { x: options.x, y: options.y, degreesFirst: crs?.geographic ?? false });
  const reader = columnReader(table, options.missing);
  const numeric = (column: number, name = table.columns[column]): Covariate & { kind: "number" } => ({
    kind: "number",
    name,
    values: reader.numbers(column),
  });
  const [x, y, value] = [numeric(columns.x), numeric(columns.y), numeric(valueColumn, options.value.trim())];
  const covariates = readCovariates(table, reader, options, valueColumn);
  const used = [x, y, value, ...covariates];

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
    frame,
    dropped,
    labels: labelColumns(table, isKept)?.filter(({ name }) => name !== table.columns[valueColumn]),
    checks: [...checks, ...placed.checks],
  };
}
