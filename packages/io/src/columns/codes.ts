import { type Check, createCheck, option, say } from "@anisofield/core";
import { quote } from "../messages";
import type { Table } from "../table/table";

/** Classes of soil or land use rarely number more. With two values a slope and a factor are the same model. */
const [FEWEST, MOST] = [3, 10];
/** Values that each occur less often than this are no sign of classes. */
const ROWS_PER_CLASS = 3;

/** Whether the file marks a column as text: by quotes, or by type where it has types. */
const isMarkedText = ({ delimiter, quotedColumns, columns, cells }: Table, column: number): boolean =>
  delimiter === undefined
    ? cells[column].every((cell) => typeof cell === "string")
    : (quotedColumns?.includes(columns[column]) ?? false);

/** A note when a numeric covariate looks like codes for classes. Some programs quote all, so `value` must be bare. */
export function checkCodes(
  table: Table,
  { column, name, values, value }: { column: number; name: string; values: Float64Array; value: number },
): Check[] {
  const known = values.filter((each) => !Number.isNaN(each));
  if (!known.every(Number.isInteger)) return [];
  const distinct = new Set(known).size;
  const asText = isMarkedText(table, column) && !isMarkedText(table, value);
  const few = distinct <= MOST && known.length >= ROWS_PER_CLASS * distinct;
  if (distinct < FEWEST || !(asText || few)) return [];
  const what = `${distinct} different whole numbers${asText ? ", written as text" : ""}`;
  const message = `${table.source}: the covariate ${quote(name)} holds ${what}, and is fitted as one slope.`;
  const remedy = say`If they are codes for classes, give ${option("factors", quote(name))}.`;
  return [createCheck("note", "covariate-slope", message, remedy)];
}
