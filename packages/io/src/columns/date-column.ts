import { createCheck, formatTime, option, say, type Check, type DateOrder } from "@anisofield/core";
import { refusal } from "../messages";
import { arrange, DATE_ORDERS, dayNumber, MS_PER_DAY, splitDate, type WrittenDate } from "./dates";

export interface DateReading {
  /** Names a text for a message, with its row and column. */
  where(text: string): string;
  /** The order that the user stated, and the one to prefer where the texts allow several. */
  readonly stated?: DateOrder;
  readonly preferred?: DateOrder;
  /** Keeps each date on the day on which it was written, whatever its zone. */
  readonly local?: boolean;
  /** Whether a text that is no date could be declared missing. */
  readonly inTable?: boolean;
}

const FORMS = "Write it as 1987-06-03, 03.06.1987 or 3 Jun 1987, with or without a clock";
const iso = (day: number): string => formatTime(day, { kind: "date" });

function refuseDate(text: string, { where, inTable }: DateReading, cause = "is not a date"): never {
  const otherwise = inTable ? say`, or declare it missing with ${option("missing", JSON.stringify(text))}` : "";
  throw refusal("not-a-date", `${where(text)} ${cause}.`, say`${FORMS}${otherwise}.`);
}

/** One order for all the dates whose form leaves it open. */
function settleOrder(open: readonly (readonly [string, WrittenDate])[], reading: DateReading): DateOrder {
  const { where, stated, preferred } = reading;
  const misfit = (order: DateOrder): string | undefined =>
    open.find(([, date]) => Number.isNaN(dayNumber(date, order)))?.[0];
  const never = open.find(([, date]) => DATE_ORDERS.every((order) => Number.isNaN(dayNumber(date, order))));
  if (never) refuseDate(never[0], reading, "is no day of the calendar");
  if (stated) {
    const text = misfit(stated);
    if (text === undefined) return stated;
    const problem = say`${where(text)} is not a date with ${option("dateOrder", stated)}.`;
    throw refusal("not-a-date", problem, "Correct it, or give the order in which the dates are written.");
  }
  const possible = DATE_ORDERS.filter((order) => misfit(order) === undefined);
  if (possible.length === 0) {
    const problem = `The dates are not all in one order: ${where(misfit("dmy") ?? "")} cannot have the day first, and "${misfit("mdy")}" cannot have the month first.`;
    throw refusal("not-a-date", problem, "Write them all in one order, best as in 1987-06-03.");
  }
  if (preferred && possible.includes(preferred)) return preferred;
  // Wherever dates are written with points, the day comes first.
  if (possible.includes("dmy") && open.every(([, date]) => date.open === "dotted")) return "dmy";
  const doubtful = open.find(([, date]) => new Set(possible.map((order) => dayNumber(date, order))).size > 1);
  if (!doubtful) return possible[0];
  const ways = possible.map(
    (order, k) =>
      say`${k > 0 ? ", or " : ""}${option("dateOrder", order)} to read ${iso(dayNumber(doubtful[1], order))}`,
  );
  const problem = `${where(doubtful[0])} is ambiguous, and no other date settles the order of day and month.`;
  throw refusal("ambiguous-date", problem, say`Give ${ways}.`);
}

/** The days since 1970-01-01 of each text. */
export function readDates(
  texts: Iterable<string>,
  reading: DateReading,
): { days: Map<string, number>; order?: DateOrder; checks: Check[] } {
  const dates = Array.from(texts, (text) => [text, splitDate(text) ?? refuseDate(text, reading)] as const);
  const open = dates.filter(([, date]) => date.open);
  const order = open.length > 0 ? settleOrder(open, reading) : undefined;
  const days = new Map<string, number>();
  for (const [text, date] of dates) {
    const day = dayNumber(date, order ?? "ymd");
    if (Number.isNaN(day)) refuseDate(text, reading, "is no day of the calendar");
    days.set(text, (day * MS_PER_DAY + date.clock - (reading.local ? 0 : date.zone)) / MS_PER_DAY);
  }
  const short = dates.find(([, date]) => arrange(date, order ?? "ymd")[0].length === 2);
  if (!short) return { days, order, checks: [] };
  const message = `${reading.where(short[0])} is read as ${iso(dayNumber(short[1], order ?? "ymd"))}. Years of two digits are taken to be from 1969 to 2068.`;
  return { days, order, checks: [createCheck("note", "date-format", message, "If they are not, write four digits.")] };
}
