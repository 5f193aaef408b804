import { withWktPoints } from "../columns/wkt";
import { checkTableSize } from "../limits";
import { refusal } from "../messages";
import { toCell } from "./cells";
import type { Cell, Table } from "./table";

/** A table with a column for every key that any record has. Rows are counted from 1. */
export function tableFromRecords(records: readonly object[], { source = "data" }: { source?: string } = {}): Table {
  return withWktPoints(recordColumns(records, source));
}

export function recordColumns(records: readonly object[], source: string): Table {
  if (!Array.isArray(records) || records.length === 0) {
    throw refusal("empty-file", `${source} has no rows of data.`, "Give a list with one object for each row.");
  }
  const columns = new Map<string, Cell[]>();
  records.forEach((record: unknown, row) => {
    if (typeof record !== "object" || record === null || Array.isArray(record)) {
      const remedy = 'Give each row as an object, such as {"x": 1, "y": 2, "rain": 3}.';
      throw refusal("invalid-format", `${source}, row ${row + 1} is not an object with named values.`, remedy);
    }
    for (const [name, value] of Object.entries(record)) {
      let column = columns.get(name);
      if (!column) {
        checkTableSize(records.length, columns.size + 1, Infinity, source);
        columns.set(name, (column = new Array<Cell>(records.length).fill("")));
      }
      column[row] = toCell(value);
    }
  });
  return {
    source,
    columns: [...columns.keys()].map((name) => name.trim()),
    cells: [...columns.values()],
    rows: Int32Array.from(records, (_, i) => i + 1),
  };
}
