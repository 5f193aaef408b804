import { distinctTimes, InputError, option, say, type Columns, type Part } from "@anisofield/core";
import { orderStatistic } from "../numbers";
import type { ModelOptions } from "./options";

/** The wrapper that makes a field one over time, if the data has times. */
export function timeWrapper({ dynamics, sharedField }: ModelOptions, columns: Columns): Pick<Part, "within"> {
  if (!columns.time) {
    if (dynamics !== "independent" && sharedField !== false) return {};
    throw new InputError({
      code: "invalid-option",
      problem: say`${sharedField !== false ? option("dynamics") : option("sharedField", false)} is for data with times.`,
      remedy: say`Name their column with ${option("time")}, or leave it out.`,
    });
  }
  const times = distinctTimes(columns.time);
  if (times.length < 2) {
    throw new InputError({
      code: "one-time",
      problem: "All rows have the same time, so nothing shows how the field changes.",
      remedy: say`Leave out ${option("time")}, or give a shorter ${option("timeStep")} if you gave one.`,
    });
  }
  const gaps = Float64Array.from(times.slice(1), (time, t) => time - times[t]);
  const options = {
    shared: sharedField !== false,
    persistent: dynamics !== "independent",
    gap: orderStatistic(gaps, 0.5),
  };
  return { within: { name: "time", options } };
}
