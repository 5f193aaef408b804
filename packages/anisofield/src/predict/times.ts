import { option, say, type DateOrder, type TimeAxis } from "@anisofield/core";
import { refuseOption } from "@anisofield/core/options";
import { parseTimes } from "@anisofield/io";
import type { Fit } from "@anisofield/pipeline";

type Asked = number | string | readonly (number | string)[];

/** Undefined if the model is not in time. Observations that came with bare times have numbers in a column "time". */
export const axisOf = ({ data }: Fit): TimeAxis | undefined =>
  data.time ?? (data.columns?.time && { name: "time", kind: "number" });

/** The times that an option names, as the fit counts them. Undefined if it names none. */
export function askedTimes<Name extends string>(
  fit: Fit,
  name: Name,
  options: { readonly [Key in Name]?: Asked } & { readonly dateOrder?: DateOrder },
): number[] | undefined {
  const asked: Asked = options[name] ?? [];
  const given = [asked].flat();
  if (given.length === 0) return undefined;
  const axis = axisOf(fit);
  if (!axis)
    refuseOption(say`${option(name)} is for a model in time.`, say`Leave it out, or fit with ${option("time")}.`);
  return parseTimes(given, { name, axis, dateOrder: options.dateOrder });
}
