import { option, say, type DateOrder, type TimeAxis } from "@anisofield/core";
import { quote, refusal } from "../messages";
import { parseNumber } from "../table/cells";
import { readDates } from "./date-column";
import { splitDate } from "./dates";
import { binTime, dateText } from "./time";

/** The times that an option names, read and binned as a fit's were. A text may hold several, with commas between. */
export function parseTimes(
  given: readonly (string | number)[],
  { name, axis, dateOrder }: { readonly name: string; readonly axis: TimeAxis; readonly dateOrder?: DateOrder },
): number[] {
  const texts = given
    .map(String)
    .flatMap((text) => (axis.kind === "date" && splitDate(text) ? text : text.split(",")))
    .map((text) => dateText(text.trim(), axis));
  if (axis.kind === "number") {
    return texts.map((text) => {
      const time = parseNumber(text, ".");
      if (Number.isFinite(time)) return binTime(time, axis);
      const problem = say`${quote(text)} in ${option(name)} is not a number.`;
      throw refusal(
        "invalid-option",
        problem,
        `Give times as the column ${quote(axis.name)} has them, with commas between.`,
      );
    });
  }
  const { days } = readDates(texts, {
    where: (text) => `The time ${quote(text)}`,
    ...{ stated: dateOrder, preferred: axis.dateOrder, local: typeof axis.step === "string" },
  });
  return texts.map((text) => binTime(days.get(text) ?? NaN, axis));
}
