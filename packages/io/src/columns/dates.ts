import type { DateOrder } from "@anisofield/core";
import { narrow } from "../table/cells";

export const MS_PER_DAY = 86_400_000;
export const DATE_ORDERS: readonly DateOrder[] = ["dmy", "mdy", "ymd"];

/** A date as it was written. */
export interface WrittenDate {
  /** Year, month and day. Where `open`, they are the three numbers as they stand, in an order yet to be settled. */
  readonly parts: readonly string[];
  readonly open?: "dotted" | "other";
  /** The time of day and the zone's lead on UTC, in milliseconds. */
  readonly clock: number;
  readonly zone: number;
}

const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const ZONE = / ?(?:z|utc|gmt|(?:utc|gmt)?([+-])(\d\d)(?::?([0-5]\d))?)/.source;
const CLOCK = new RegExp(
  `(?:t|,? )(\\d\\d?):([0-5]\\d)(?::([0-5]\\d(?:[.,]\\d+)?|60))?(?: ?([ap])\\.?m\\.?)?(?:${ZONE})?$`,
);
const COMPACT_CLOCK = /^(\d{8})t(\d\d)(\d\d)(\d\d)?/;
/** Two-digit years from here on are in the 1900s, as in POSIX. */
const CENTURY_PIVOT = 69;

function monthNumber(name: string): string | undefined {
  const month = name.length < 3 ? -1 : MONTHS.findIndex((each) => each.startsWith(name));
  return month < 0 ? undefined : String(month + 1);
}

/** Year, month and day from the forms that leave no doubt about their order. A month alone is its first day. */
function orderedParts(text: string): string[] | undefined {
  const iso = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)\.?$/.exec(text) ?? /^(\d{4})()(\d\d)(\d\d)$/.exec(text);
  if (iso) return [iso[1], iso[3], iso[4]];
  const isoMonth = /^(\d{4})[-/](\d\d)$/.exec(text);
  if (isoMonth) return [isoMonth[1], isoMonth[2], "1"];
  const words = text.replace(/(?<=\d)(st|nd|rd|th)\b( of)?/, "").match(/\d+|[a-z]+|[^-\s.,/]/g) ?? [];
  const at = words.findIndex((word) => /\D/.test(word));
  const month = at < 0 ? undefined : monthNumber(words[at]);
  const numbers = words.filter((_, k) => k !== at);
  if (!month || numbers.length === 0 || numbers.length > 2 || numbers.some((word) => /\D/.test(word))) return undefined;
  if (numbers.length === 1) return numbers[0].length === 4 ? [numbers[0], month, "1"] : undefined;
  return numbers[0].length === 4 ? [numbers[0], month, numbers[1]] : [numbers[1], month, numbers[0]];
}

/** Undefined for text that has the shape of no date. Whether that day exists is for `dayNumber` to say. */
export function splitDate(cell: string): WrittenDate | undefined {
  const text = narrow(cell)
    .toLowerCase()
    .trim()
    .replace(/\s+/g, " ")
    .replace(WEEKDAY, "")
    .replace(COMPACT_CLOCK, (_, day, hours, minutes, seconds = "00") => `${day}t${hours}:${minutes}:${seconds}`);
  const found = CLOCK.exec(text);
  const [, hours = "0", minutes = "0", seconds = "0", half, sign, zoneHours = "0", zoneMinutes = "0"] = found ?? [];
  if (Number(hours) + Number(minutes) / 60 > (half ? 12.99 : 24) || Number(zoneHours) > 14) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === "p" ? 12 : 0) : Number(hours);
  const clock = Math.round(1000 * (3600 * hour + 60 * Number(minutes) + Number(seconds.replace(",", "."))));
  const zone = (sign === "-" ? -60_000 : 60_000) * (60 * Number(zoneHours) + Number(zoneMinutes));

  const day = text.slice(0, found?.index);
  const parts = orderedParts(day);
  if (parts) return { parts, clock, zone };
  const open = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?$/.exec(day);
  return open
    ? { parts: [open[1], open[3], open[4]], open: open[2] === "." ? "dotted" : "other", clock, zone }
    : undefined;
}

/** Year, month and day. */
export const arrange = ({ parts, open }: WrittenDate, order: DateOrder): readonly string[] =>
  open ? [..."ymd"].map((letter) => parts[order.indexOf(letter)]) : parts;

/** Days since 1970-01-01, or NaN if the calendar has no such day. */
export function dayNumber(date: WrittenDate, order: DateOrder): number {
  const [written, ...rest] = arrange(date, order);
  const [month, day] = rest.map(Number);
  if (written.length !== 2 && written.length !== 4) return NaN;
  const year = Number(written) + (written.length === 4 ? 0 : Number(written) < CENTURY_PIVOT ? 2000 : 1900);
  const found = new Date(0);
  found.setUTCFullYear(year, month - 1, day);
  return found.getUTCMonth() === month - 1 && found.getUTCDate() === day ? found.getTime() / MS_PER_DAY : NaN;
}
