import { option, say } from "@anisofield/core";
import { quote, refusal } from "../messages";
import type { Table } from "../table/table";
import { findColumn } from "./names";
import { columnReader } from "./reader";

/** The columns of a table of cells that say how large each is, and in which region it lies. */
export function readCellColumns(
  table: Table,
  { area, by, missing }: { readonly area?: string; readonly by?: string; readonly missing?: readonly string[] },
): { areas?: Float64Array; regions?: string[] } {
  const reader = columnReader(table, missing);
  const areas =
    area === undefined
      ? undefined
      : reader.numbers(findColumn(table, area, say`Give ${option("area")} a name from that list, or a number.`));
  if (by === undefined) return { areas };
  const levels = reader.levels(findColumn(table, by, say`Give ${option("by")} a name from that list.`));
  const unnamed = levels.indexOf(null);
  if (unnamed < 0) return { areas, regions: levels as string[] };
  const problem = `${table.source}, row ${table.rows[unnamed]} has no region in column ${quote(by)}.`;
  throw refusal("invalid-data", problem, "Name one, or remove the row if the cell belongs to no region.");
}
