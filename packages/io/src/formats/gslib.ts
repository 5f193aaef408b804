import { checkTableSize } from "../limits";
import { count, refusal } from "../messages";
import type { Cell, Table } from "../table/table";

/** Fortran may write an exponent with D. */
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

const fieldsOf = (line: string): string[] => line.split(/[\s,]+/).filter((field) => field !== "");
const startsWithNumber = (line: string): boolean => NUMBER.test(fieldsOf(line)[0] ?? "");

/**
 * GSLIB's (or Geo-EAS's) table: a title, the number of columns, a line for each name, and rows of numbers.
 * Undefined for text of another form.
 */
export function readGslib(text: string, { source, maxRows }: { source: string; maxRows: number }): Table | undefined {
  // A grid's dimensions may follow the number of columns.
  const width = Number(/^.*(?:\r\n?|\n)[ \t]*(\d{1,4})(?:[ \t][ \t\d.eE+-]*)?[\r\n]/.exec(text)?.[1]);
  if (!(width >= 2)) return undefined;
  const lines = text
    .replaceAll("\x1a", "")
    .trimEnd()
    .split(/\r\n?|\n/);
  const named = lines.slice(2, 2 + width).map((line) => line.trim());
  if (named.length === 0 || named.some((line) => line === "" || fieldsOf(line).every((field) => NUMBER.test(field)))) {
    return undefined;
  }
  const first = lines.slice(2 + width).find((line) => line.trim() !== "");
  if (first === undefined) {
    if (named.some((line) => /[,;\t]/.test(line))) return undefined;
    throw refusal("truncated-file", `${source} is a GSLIB file that ends before its data.`, "Copy or export it again.");
  }
  // An ordinary table may have a title and a number above it too. Then some of the "names" are its rows.
  const isRow = (line: string): boolean => fieldsOf(line).filter((field) => NUMBER.test(field)).length >= 2;
  if (!startsWithNumber(first) || (fieldsOf(first).length !== width && named.some(isRow))) return undefined;

  const cells = named.map((): Cell[] => []);
  const rows: number[] = [];
  for (let i = 2 + width; i < lines.length; i++) {
    const fields = fieldsOf(lines[i]);
    if (fields.length === 0) continue;
    if (fields.length !== width) {
      throw refusal(
        "ragged-row",
        `${source}, row ${i + 1} has ${count(fields.length, "cell")}, but its GSLIB header names ${count(width, "column")}.`,
        "Write one whole row on each line. If the file was cut short, export it again.",
      );
    }
    checkTableSize(rows.push(i + 1), width, maxRows, source);
    fields.forEach((field, k) => cells[k].push(NUMBER.test(field) ? Number(field.replace(/d/i, "e")) : field));
  }
  // Units or a description may follow a name after a gap.
  const short = named.map((line) => line.split(/\t| {2}/)[0]);
  return { source, columns: new Set(short).size === width ? short : named, cells, rows: Int32Array.from(rows) };
}
