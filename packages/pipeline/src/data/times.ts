import { distinctTimes, InputError, option, say, type Observations } from "@anisofield/core";
import type { Fit } from "../types";

/** Each distinct time has a field of its own. This is more than a year of days. */
const MOST_TIMES = 400;

/** The distinct times of a fit's data, earliest first. Empty if the model is not in time. */
export const timesOf = ({ data }: Fit): number[] => distinctTimes(data.columns?.time);

export function requireFewTimes({ columns, time }: Observations): void {
  const { length } = distinctTimes(columns?.time);
  if (length <= MOST_TIMES) return;
  const steps = time?.kind === "date" ? "day, week, month, year or a number of days" : "a length of time";
  throw new InputError({
    code: "too-many-times",
    problem: `"${time?.name ?? "time"}" has ${length.toLocaleString("en")} distinct times, and the limit is ${MOST_TIMES}.`,
    remedy: say`Bin them with ${time?.step === undefined ? "" : "a longer "}${option("timeStep")}, which takes ${steps}.`,
  });
}
