import { createCheck, option, say, type DateOrder, type TimeAxis, type TimeStep } from "@anisofield/core";
import { quote, refusal } from "../messages";
import { isNumber } from "../table/cells";
import type { Cell, Table } from "../table/table";
import { readDates } from "./date-column";
import { dayNumber, MS_PER_DAY, splitDate } from "./dates";
import type { ColumnReader } from "./reader";

export interface TimeOptions {
  /** The column of numbers or dates that makes the model one in time. */
  readonly time?: string;
  /** Bins the times. */
  readonly timeStep?: TimeStep;
  readonly dateOrder?: DateOrder;
}

/** 1970-01-01 was a Thursday, and weeks start on Monday. */
const FIRST_MONDAY = 4;
/** In steps. Without it 0.3 would fall before the step that starts at 3 × 0.1. */
const ROUNDING = 1e-9;

/** The start of a time's step. */
export function binTime(time: number, { step, origin = 0 }: Pick<TimeAxis, "step" | "origin">): number {
  if (step === undefined || Number.isNaN(time)) return time;
  if (typeof step === "number") {
    return Number((origin + step * Math.floor((time - origin) / step + ROUNDING)).toPrecision(15));
  }
  const day = Math.floor(time);
  if (step === "day") return day;
  if (step === "week") return FIRST_MONDAY + 7 * Math.floor((day - FIRST_MONDAY) / 7);
  const date = new Date(day * MS_PER_DAY);
  return date.setUTCMonth(step === "month" ? date.getUTCMonth() : 0, 1) / MS_PER_DAY;
}

/** As a number, 19870630 would be 71 before the next day. */
function isCompactDate(cell: Cell): boolean {
  const date = /^(1[89]|2[01])\d{6}$/.test(String(cell)) ? splitDate(String(cell)) : undefined;
  return date !== undefined && !Number.isNaN(dayNumber(date, "ymd"));
}

const presentCells = (table: Table, reader: ColumnReader, column: number): Cell[] =>
  [...new Set(table.cells[column])].filter((cell) => !reader.isAbsent(cell));

/** Where a date's step is a year, the year alone names it. */
export const dateText = (cell: Cell, { step }: Pick<TimeAxis, "step">): string =>
  step === "year" && /^\d{4}$/.test(String(cell)) ? `${cell}-01-01` : String(cell);

/** A column's times on an axis, binned, and NaN where missing. */
export function readTimes(
  table: Table,
  reader: ColumnReader,
  column: number,
  { axis, dateOrder }: { readonly axis: TimeAxis; readonly dateOrder?: DateOrder },
): { values: Float64Array; order?: DateOrder } {
  if (axis.kind === "number") return { values: reader.numbers(column).map((time) => binTime(time, axis)) };
  const cells = table.cells[column];
  const texts = new Map(presentCells(table, reader, column).map((cell) => [cell, dateText(cell, axis)]));
  const rowOf = (text: string): number => table.rows[cells.findIndex((cell) => texts.get(cell) === text)];
  const { days, order, checks } = readDates(texts.values(), {
    where: (text) => `${table.source}, row ${rowOf(text)}: ${quote(text)} in column ${quote(table.columns[column])}`,
    stated: dateOrder,
    preferred: axis.dateOrder,
    local: typeof axis.step === "string",
    inTable: true,
  });
  reader.checks.push(...checks);
  const times = new Map([...texts].map(([cell, text]) => [cell, binTime(days.get(text) ?? NaN, axis)]));
  return { values: Float64Array.from(cells, (cell) => times.get(cell) ?? NaN), order };
}

/** The times of a fit's data, and the axis that they define. */
export function readTimeColumn(
  table: Table,
  reader: ColumnReader,
  column: number,
  { time = "", timeStep, dateOrder }: TimeOptions,
): { values: Float64Array; axis: TimeAxis } {
  const name = time.trim();
  const cells = presentCells(table, reader, column);
  const numeric = cells.filter(isNumber).length;
  const kind = 2 * numeric >= cells.length && !(numeric > 0 && cells.every(isCompactDate)) ? "number" : "date";
  // The command line gives every step as text.
  const step = timeStep === undefined || Number.isNaN(Number(timeStep)) ? timeStep : Number(timeStep);
  if (kind === "number" && numeric > 0) {
    const forDates = typeof step === "string" ? option("timeStep", step) : dateOrder && option("dateOrder");
    if (forDates) {
      const remedy = typeof step === "string" ? "Give a number as the step, or write" : "Leave it out, or write";
      const problem = say`${forDates} is for dates, and ${quote(name)} holds numbers.`;
      throw refusal("invalid-option", problem, `${remedy} the times as dates, such as 1987-06-03.`);
    }
    if (cells.every((cell) => isCompactDate(`${cell}01`))) {
      const message = `${quote(name)} is read as numbers, but ${quote(cells[0])} looks like a year and a month. December would then be 89 before January.`;
      reader.checks.push(createCheck("warning", "date-format", message, "If they are months, write them as 1987-06."));
    }
  }
  const calendar = typeof step === "string" ? step : undefined;
  const { values, order } = readTimes(table, reader, column, { axis: { name, kind, step: calendar }, dateOrder });
  const first = values.reduce((least, each) => (each < least ? each : least), Infinity);
  const axis: TimeAxis = {
    name,
    kind,
    ...(step !== undefined && { step }),
    ...(typeof step === "number" && { origin: kind === "date" ? Math.floor(first) : 0 }),
    ...(order && { dateOrder: order }),
  };
  return { values: calendar ? values : values.map((each) => binTime(each, axis)), axis };
}
