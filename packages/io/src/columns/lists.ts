import { parseNumber } from "../table/cells";
import type { Table } from "../table/table";
import { chooseDecimal } from "./decimal";
import { matchColumns } from "./names";

// A comma parts the items of a list, but may also stand in a name or a number. Only the table can tell which.

function splitUnless(entries: readonly string[], isWhole: (entry: string) => boolean): string[] {
  return entries
    .map((entry) => String(entry).trim())
    .flatMap((entry) => (entry.includes(",") && !isWhole(entry) ? entry.split(",") : entry))
    .map((item) => item.trim())
    .filter((item) => item !== "");
}

/** "a,b" is two names, unless a column is called so. */
export const splitNames = (table: Table, names: readonly string[]): string[] =>
  splitUnless(names, (name) => matchColumns(table, name).length > 0);

/** "-9999,0" is two codes, unless a cell is written so or the table has decimal commas. */
export const splitCodes = (table: Table, codes: readonly string[]): string[] =>
  splitUnless(
    codes,
    (code) =>
      table.cells.some((cells) => cells.includes(code)) ||
      (!Number.isNaN(parseNumber(code, ",")) && table.cells.some((_, k) => chooseDecimal(table, k).mark === ",")),
  );
