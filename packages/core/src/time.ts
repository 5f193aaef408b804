import type { Covariate } from "./data";

export type DateOrder = "dmy" | "mdy" | "ymd";

/** A length in the times' own unit, which is days for dates, or a period of the calendar. */
export type TimeStep = number | "day" | "week" | "month" | "year";

/** How a column became `columns.time`, so that other times are read, binned and written in the same way. */
export interface TimeAxis {
  readonly name: string;
  /** Dates are days since 1970-01-01 in UTC, with a fraction for the clock. */
  readonly kind: "number" | "date";
  /** Each time is moved back to the start of its step. Steps that are numbers are counted from `origin`. */
  readonly step?: TimeStep;
  readonly origin?: number;
  /** The order of dates such as 03/06/1987, where the column had any. */
  readonly dateOrder?: DateOrder;
  /** The covariate that is the same column, and so follows the time. */
  readonly covariate?: string;
}

const MS_PER_DAY = 86_400_000;

/** A number as it is, and a date as in ISO 8601: 1987-06-03, or 1987-06-03T12:30:00Z. */
export function formatTime(time: number, axis?: Pick<TimeAxis, "kind">): string {
  if (axis?.kind !== "date" || !Number.isFinite(time)) return String(time);
  const written = new Date(Math.round(time * MS_PER_DAY)).toISOString();
  return written.replace(".000Z", "Z").replace("T00:00:00Z", "");
}

/** The distinct times of a column, earliest first. */
export const distinctTimes = (times: Iterable<number> = []): number[] =>
  [...new Set(times)].filter(Number.isFinite).sort((a, b) => a - b);

/** The covariate that is the time itself. As a factor, its levels are the times as they are written. */
export function timeCovariate(
  { name, kind }: Pick<Covariate, "name" | "kind">,
  times: Float64Array,
  axis?: Pick<TimeAxis, "kind">,
): Covariate {
  if (kind === "number") return { kind, name, values: times };
  const levels = new Map(distinctTimes(times).map((time) => [time, formatTime(time, axis)]));
  return { kind, name, values: Array.from(times, (time) => levels.get(time) ?? null) };
}
