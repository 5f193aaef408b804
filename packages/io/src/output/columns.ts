import { chooseDecimal } from "../columns/decimal";
import { isMissing, parseColumn } from "../table/cells";
import type { Table } from "../table/table";

/** A column to write. NaN and null are empty cells. */
export interface OutputColumn {
  readonly name: string;
  readonly values: ArrayLike<string | number | null>;
}

/** Codes such as 007, and integers too long for a double, would not survive as numbers. */
const CODE = /^(0\d+|\d{16,}|\+\d{7,}|\d+e\d+)$/i;

function asNumbers(table: Table, column: number): Float64Array | undefined {
  const { mark } = chooseDecimal(table, column);
  if (mark === undefined) return undefined;
  const cells = table.cells[column];
  const values = parseColumn(cells, mark).slice();
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    if (Number.isFinite(values[row]) && !Number.isInteger(values[row])) continue;
    if (Number.isFinite(values[row]) ? typeof cell === "string" && CODE.test(cell) : !isMissing(cell)) return undefined;
  }
  return values;
}

/** A table's own columns, ready to be written again: numbers where a whole column is plainly numeric, else as read. */
export function tableColumns(table: Table): OutputColumn[] {
  return table.columns.map((name, column) => ({
    name,
    values: asNumbers(table, column) ?? table.cells[column].map((cell) => (cell === "" ? null : cell)),
  }));
}

export function checkLengths(columns: readonly OutputColumn[], length: number): void {
  const odd = columns.find(({ values }) => values.length !== length);
  if (odd) throw new RangeError(`The column "${odd.name}" has ${odd.values.length} values, not ${length}.`);
}
