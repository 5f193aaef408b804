import type { Observations } from "@anisofield/core";
import type { Table } from "../table/table";

const MOST_LEVELS = 20;

/** The columns that sort the kept rows into a few classes, such as a zone or a plot. */
export function labelColumns(
  { columns, cells }: Table,
  isKept: (cell: unknown, row: number) => boolean,
): Observations["labels"] {
  return cells.flatMap((column, c) => {
    const levels = new Set<unknown>();
    const few = column.every((cell) => levels.add(cell).size <= MOST_LEVELS);
    return few && levels.size > 1 ? [{ name: columns[c], values: column.filter(isKept) }] : [];
  });
}
