import { type Check, option, say } from "@anisofield/core";
import { withWktPoints } from "../columns/wkt";
import { checkTableSize } from "../limits";
import { count, quote, refusal, rowList } from "../messages";
import { isMissing, isNumber } from "./cells";
import { commonWidth, filledCells, findLayout, isComment, SAMPLE_ROWS } from "./header";
import { hasRowNames } from "./row-names";
import type { Cell, RawRow, Table } from "./table";

const TOTAL = /^((grand )?totals?|sum|summe|gesamt|totaal|totalt|totale):?$/i;
const MEAN = /^(mean|average|mittelwert|moyenne):?$/i;

/** Takes footnotes and totals off the end, and returns their rows. */
function removeFooter(cells: Cell[][], rows: number[]): number[] {
  const removed: number[] = [];
  while (rows.length > 1 && cells.length > 1) {
    const last = rows.length - 1;
    const filled = cells.filter((column) => column[last] !== "");
    const label = filled[0]?.[last] ?? "";
    const text = String(label);
    // "Station 12" alone in a column of names is a row with missing cells, not a note.
    const prose = /\p{L}:|(\S+\s+){3}/u.test(text) || (/\p{L}\s/u.test(text) && isNumber(filled[0][0]));
    const footnote = filled.length === 1 && prose;
    // "average" may be a factor's level, but in a longer table a level would occur higher up too.
    const summary = (TOTAL.test(text) || (MEAN.test(text) && last > 10)) && filled[0].indexOf(label) === last;
    if (!footnote && !summary) break;
    cells.forEach((column) => column.pop());
    removed.unshift(...rows.splice(last));
  }
  return removed;
}

/** From the non-empty rows of a file or sheet to a table: finds the header and leaves out what surrounds the data. */
export function assembleTable(
  input: Iterable<RawRow>,
  { source, maxRows, delimiter }: { source: string; maxRows: number; delimiter?: string },
): Table {
  const iterator = input[Symbol.iterator]();
  const sample: RawRow[] = [];
  while (sample.length < SAMPLE_ROWS) {
    const next = iterator.next();
    if (next.done) break;
    sample.push(next.value);
  }
  if (sample.length === 0) throw refusal("empty-file", `${source} is empty.`, "Export the table again.");

  const aligned = delimiter === " ";
  const layout = findLayout(sample, aligned);
  const body = sample.slice(layout.firstData);
  const names = layout.names ?? new Array<string>(commonWidth(body)).fill("");
  // Between spaces, an empty last cell shows only as a blank at the end of each row.
  const blankEnd =
    aligned && !sample[layout.header]?.padded && body.every((row) => row.padded && row.fields.length === names.length);
  const complete = (row: RawRow): RawRow => (blankEnd && row.padded ? { ...row, fields: [...row.fields, ""] } : row);
  const rowNames = layout.names ? hasRowNames(names, body.map(complete), delimiter) : false;
  const shifted = typeof rowNames === "object" ? rowNames.guess : rowNames;
  if (shifted) names.unshift("");
  const named = layout.names ? names.findLastIndex((name) => name !== "") + 1 : names.length;

  const cells = names.map((): Cell[] => []);
  const rows: number[] = [];
  const short: number[] = [];
  const doubted: number[] = [];
  // Words above the header are titles, but a row with numbers there may be data that the user expects to be used.
  const skipped = sample
    .slice(0, layout.firstData)
    .filter((row, i) => i !== layout.header && !isComment(row))
    .filter((row) => row.row > sample[Math.max(layout.header, 0)].row || row.fields.filter(isNumber).length > 1)
    .map(({ row }) => row);

  function add(raw: RawRow): void {
    const { row, fields } = shifted ? complete(raw) : raw;
    if (isComment(raw)) {
      // "#12" may be a station's name, and "#N/A" a cell; "# 12" with the table's width is a row that was struck out.
      if (fields.length < named || filledCells(raw).length === 1) return;
      if (/^#(\s|$)/.test(String(fields[0]))) return void skipped.push(row);
    }
    if (fields[0] === names[0] && names.every((name, i) => name === fields[i])) return void skipped.push(row);
    const long = fields.length > names.length && fields.slice(named).some((cell) => cell !== "");
    if (long || (aligned && fields.length < named)) {
      throw refusal(
        "ragged-row",
        `${source}, row ${row} has ${count(fields.length, "cell")}, but the table has ${count(named, "column")}.`,
        aligned
          ? say`Write NA in empty cells and put quotes around text with spaces, or state the separator with ${option("delimiter")}.`
          : say`Put quotes around cells that contain ${quote(delimiter ?? ",")}, or state the separator with ${option("delimiter")}.`,
      );
    }
    if (fields.length < named) short.push(row);
    if (raw.doubted) doubted.push(row);
    checkTableSize(rows.push(row), names.length, maxRows, source);
    for (let i = 0; i < cells.length; i++) cells[i].push(fields[i] ?? "");
  }
  body.forEach(add);
  for (let next = iterator.next(); !next.done; next = iterator.next()) add(next.value);
  skipped.push(...removeFooter(cells, rows));
  if (rows.length === 0) {
    throw refusal("empty-file", `${source} has a header but no rows of data.`, "Export the table again.");
  }

  const checks: Check[] = [];
  if (skipped.length > 0) {
    const message = `${source}: skipped ${rowList(skipped)}, taken for headings, units, totals or notes.`;
    checks.push({ code: "rows-skipped", severity: "note", message, remedy: "" });
  }
  const shortData = short.filter((row) => row <= rows[rows.length - 1]);
  if (shortData.length > 0) {
    checks.push({
      code: "rows-short",
      severity: "warning",
      message: `${source}: fewer cells than columns in ${rowList(shortData)}; the last columns count as empty.`,
      remedy: "Check that no separator is missing there, and that the file was not cut short.",
    });
  }
  if (doubted.length > 0) {
    checks.push({
      code: "quotes",
      severity: "note",
      message: `${source}: a quote in ${rowList(doubted)} is read as text, since the cell that it opens would hold whole rows.`,
      remedy: "If those lines are one cell, remove its line breaks.",
    });
  }
  if (typeof rowNames === "object") {
    checks.push({
      code: "row-names",
      severity: "warning",
      message: `${source}: every row has one cell more than the header. The first cell may be a row name from R or the column ${quote(names[shifted ? 1 : 0])}, and is read as ${shifted ? "a row name" : "that column"}.`,
      remedy:
        "Check the columns. To settle it, write the file with row.names = FALSE, or remove the delimiter at the end of each row.",
    });
  }
  const kept = names.map((_, i) => i).filter((i) => names[i] !== "" || cells[i].some((cell) => cell !== ""));
  const nameOf = (i: number): string => names[i] || `column${i + 1}`;
  const quoted = kept.filter((i) =>
    body.every(({ fields, inQuotes }) => inQuotes?.includes(i) || isMissing(fields[i] ?? "")),
  );
  return withWktPoints({
    source,
    columns: kept.map(nameOf),
    cells: kept.map((i) => cells[i]),
    rows: Int32Array.from(rows),
    delimiter,
    ...(quoted.length > 0 && { quotedColumns: quoted.map(nameOf) }),
    checks,
  });
}
