import {
  distinctTimes,
  formatTime,
  InputError,
  option,
  say,
  timeCovariate,
  type Observations,
  type Sites,
} from "@anisofield/core";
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

/** Refuses a time at which the model has no mean, since the time is also a factor and that level was not seen. */
export function requireTimes({ data, model }: Fit, times: readonly number[]): void {
  const factor = model.design.factors.find(({ name }) => name === data.time?.covariate);
  const unseen =
    factor && times.map((time) => formatTime(time, data.time)).find((level) => !factor.levels.includes(level));
  if (!factor || unseen === undefined) return;
  throw new InputError({
    code: "unseen-level",
    problem: `The fit has a level of "${factor.name}" for each of its times, and none for ${unseen}.`,
    remedy: say`Ask for fitted times, or fit without "${factor.name}" among ${option("factors")}.`,
  });
}

/** The sites, each at a time. A covariate that is the time itself follows. */
export function atTimes<Given extends Sites>({ data }: Fit, sites: Given, times: Float64Array): Given {
  const following = data.covariates.filter(({ name }) => name === data.time?.covariate);
  const others = sites.covariates?.filter(({ name }) => name !== data.time?.covariate) ?? [];
  const covariates = [...others, ...following.map((stored) => timeCovariate(stored, times, data.time))];
  return { ...sites, covariates, columns: { ...sites.columns, time: times } };
}
