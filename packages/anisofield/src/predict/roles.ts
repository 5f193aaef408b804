import { createCheck, type Check, type Sites } from "@anisofield/core";
import type { SiteOptions } from "@anisofield/io";
import type { Fit } from "@anisofield/pipeline";
import { axisOf } from "./times";

/** For each of a fit's `columns`: the option that named it, and what a prediction is for without it. */
const ROLES = [
  { key: "trials", option: "trials", without: "a new measurement is of one trial" },
  { key: "exposure", option: "exposure", without: "the prediction is for one unit of exposure" },
  { key: "offset", option: "offset", without: "the prediction is for an offset of 0" },
  { key: "error", option: "error", without: "a new measurement has the fitted noise and no further error" },
  { key: "group", option: "groups", without: "the prediction is for a new group" },
] as const;

/** How to read a table as the fit read its data. A map of the field needs only the value to be readable. */
export function readingOf(fit: Fit, fieldOnly: boolean): Partial<SiteOptions> {
  const {
    data,
    summary: { options = {} },
  } = fit;
  const named = ROLES.filter(({ key, option }) => !fieldOnly && data.columns?.[key] && options[option] !== undefined);
  return {
    ...Object.fromEntries(named.map(({ option }) => [option, String(options[option])])),
    time: axisOf(fit),
    censored: data.columns?.censored !== undefined,
    likelihood: options.likelihood?.toString(),
  };
}

/** Notes on the fit's columns that the sites lack, and on groups that the fit has not seen. */
export function roleNotes({ data, summary }: Fit, { columns = {}, source = "the sites" }: Sites): Check[] {
  const notes = ROLES.filter(({ key }) => data.columns?.[key] && !columns[key]).map(({ key, option, without }) => {
    const name = summary.options?.[option];
    const remedy =
      name === undefined
        ? `To change that, give sites with columns.${key}.`
        : "To change that, predict at a table with that column.";
    return createCheck(
      "note",
      "absent-column",
      `There is no "${String(name ?? key)}" in ${source}, so ${without}.`,
      remedy,
    );
  });
  const seen = new Set(data.columns?.group);
  const unseen = columns.group?.filter((code) => seen.size > 0 && !Number.isNaN(code) && !seen.has(code)) ?? [];
  if (unseen.length === 0) return notes;
  const counted = (count: number, noun: string): string =>
    `${count.toLocaleString("en")} ${noun}${count > 1 ? "s" : ""}`;
  const message = `The fit has not seen ${counted(new Set(unseen).size, "group")} in ${counted(unseen.length, "row")} of ${source}. The prediction there is for a new group, and is less certain.`;
  return [...notes, createCheck("note", "unseen-group", message, "If the data has that group, spell it alike.")];
}
