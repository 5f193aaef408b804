import { type Check, createCheck, option, type Phrase, say } from "@anisofield/core";
import { count, quote, refusal } from "../messages";
import { isAscii, isMissing, isNumber, narrow, parseColumn, parseNumber } from "../table/cells";
import type { Cell, DecimalMark, Table } from "../table/table";
import { chooseDecimal } from "./decimal";
import { splitCodes } from "./lists";

export interface ColumnReader {
  /** NaN for a missing cell. `alternative` is a further way out when a cell is no number, and `forLimit` for a limit. */
  numbers(column: number, alternative?: string | Phrase, forLimit?: (cell: Cell) => Phrase): Float64Array;
  levels(column: number): (string | null)[];
  /** Whether the column holds words and nothing that was meant as a number. */
  isText(column: number): boolean;
  /** Whether the cell stands for no value. */
  isAbsent(cell: Cell): boolean;
  /** Grows as columns are read. */
  readonly checks: Check[];
}

/** What laboratories write for a value beyond what they can measure. */
const DETECTION_LIMIT =
  /^([<>≤≥＜]=? ?([+-]?[.,]?\d.*|[a-z.]{2,6})|n[./]? ?d\.?|b\.?d\.?l?\.?|b?lo[dq]|[bm]?[dqr]l|bl[dq]|n\.[nb]\.|(not|non)[ -]?detect\w*|undetected|below .*|less than .*|[\d.,]+ ?U)$/i;
const SUBSTITUTE =
  "Put a number in their place, such as half of a lower limit, and see whether another choice changes the map.";
const DITTO = /^(["”“″〃]|'')$/;

/** One spelling for a level, whether it came from a text file, a workbook or a Mac. */
function levelName(cell: Cell): string {
  if (typeof cell === "number") return String(cell);
  // Longer digits would lose their identity as a number, "1E3" may be a code, and "1,000" is not surely 1.
  const numeric = /^[+-]?\d{1,15}([.,]\d+)?(e[+-]\d+)?$/i.test(cell) && !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(cell);
  if (numeric) return String(Number(cell.replace(",", ".")));
  return narrow(cell)
    .normalize("NFC")
    .replace(/\s+/g, " ")
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[–—]/g, "-");
}

export function columnReader(table: Table, missing: readonly string[] = []): ColumnReader {
  const declared = new Set(splitCodes(table, missing).map((text) => text.toLowerCase()));
  const isAbsent = (cell: Cell): boolean =>
    isMissing(cell) || (declared.size > 0 && declared.has(String(cell).toLowerCase()));
  const where = (column: number, row: number): string =>
    `${table.source}, row ${table.rows[row]}: ${quote(table.cells[column][row])} in column ${quote(table.columns[column])}`;
  const checks: Check[] = [];

  function decimalMark(column: number): DecimalMark {
    const { mark, doubtful } = chooseDecimal(table, column);
    if (doubtful === undefined) return mark ?? ".";
    const [point, comma] = ([".", ","] as const).map((each) => parseNumber(table.cells[column][doubtful], each));
    const remedy = say`Give ${option("decimal", '"."')} to read ${point}, or ${option("decimal", '","')} to read ${comma}.`;
    if (!mark) {
      const problem = `${where(column, doubtful)} is ambiguous: its mark may be a decimal or a thousands separator.`;
      throw refusal("ambiguous-number", problem, remedy);
    }
    const message = `${where(column, doubtful)} is read as ${mark === "." ? point : comma}, since other columns have "${mark}" as their decimal mark.`;
    checks.push(createCheck("note", "number-format", message, remedy));
    return mark;
  }

  function numbers(column: number, alternative: string | Phrase = "", forLimit?: (cell: Cell) => Phrase): Float64Array {
    const cells = table.cells[column];
    const mark = decimalMark(column);
    // --missing -9999 also stands for -9999.0 and -9999,00.
    const codes = [...declared].map((text) => parseNumber(text, Number.isNaN(Number(text)) ? mark : "."));
    const values = parseColumn(cells, mark).slice();
    for (let row = 0; row < cells.length; row++) {
      const cell = cells[row];
      const value = values[row];
      if (Number.isFinite(value)) values[row] = codes.length > 0 && codes.includes(value) ? NaN : value;
      else if (isAbsent(cell)) values[row] = NaN;
      else if (Number.isNaN(value) && isNumber(cell)) {
        const problem = `${where(column, row)} is not a number with "${mark}" as the decimal mark.`;
        throw refusal(
          "not-a-number",
          problem,
          say`Use one decimal mark in the whole column; ${option("decimal")} states which.`,
        );
      } else if (DETECTION_LIMIT.test(String(cell))) {
        const limits = cells.filter((each) => DETECTION_LIMIT.test(String(each)) && !isAbsent(each)).length;
        throw refusal(
          "not-a-number",
          `${where(column, row)} is a detection limit, not a number. The column has ${count(limits, "such cell")} of ${cells.length}.`,
          say`Dropping them biases the map, since they are the lowest or highest values. ${forLimit?.(cell) ?? SUBSTITUTE} If the cell means "no data", give ${option("missing", quote(cell))}.${alternative}`,
        );
      } else {
        const remedy = say`Correct the cell, or declare it missing with ${option("missing", quote(cell))}.${alternative}`;
        throw refusal("not-a-number", `${where(column, row)} is not a number.`, remedy);
      }
    }
    return values;
  }

  function levels(column: number): (string | null)[] {
    const absent = new Set([...declared].map(levelName));
    const names = new Map<Cell, string | null>();
    for (const cell of new Set(table.cells[column])) {
      names.set(cell, isAbsent(cell) || absent.has(levelName(cell)) ? null : levelName(cell));
    }
    const found = [...new Set(names.values())].filter((name) => name !== null);
    const loosely = (name: string): string => name.toLowerCase().replace(/[.,;:]$/, "");
    const spellings = new Map(found.map((name) => [loosely(name), name]));
    const twin = found.find((name) => spellings.get(loosely(name)) !== name);
    const subject = `${table.source}, column ${quote(table.columns[column])}`;
    if (twin !== undefined) {
      const message = `${subject}: ${quote(twin)} and ${quote(spellings.get(loosely(twin)) ?? "")} count as two levels.`;
      checks.push({
        code: "factor-levels",
        severity: "warning",
        message,
        remedy: "If they are one, spell them alike.",
      });
    }
    const accented = found.find((name) => !isAscii(name));
    if (table.guessedEncoding && accented !== undefined) {
      const message = `${subject} is read as ${table.guessedEncoding}, which gives levels such as ${quote(accented)}.`;
      checks.push(createCheck("note", "encoding", message, say`If that looks garbled, give ${option("encoding")}.`));
    }
    // A ditto mark repeats the level above it.
    let above: string | null = null;
    return table.cells[column].map((cell) =>
      DITTO.test(String(cell)) && !isAbsent(cell) ? above : (above = names.get(cell) ?? null),
    );
  }

  function isText(column: number): boolean {
    const cells = [...new Set(table.cells[column])].filter((cell) => !isAbsent(cell));
    if (cells.length === 0 || cells.some(isNumber)) return false;
    if (cells.every((cell) => /^[<>≤≥]=?\s*[\d.,-]+$/.test(String(cell)))) return false;
    // "135 m" and "12%" are numbers with something in the way, if it is the same thing throughout.
    const shapes = new Set(
      cells.map((cell) =>
        String(cell)
          .replace(/[+-]?\d[\d.,]*/, "0")
          .replace(/\s/g, ""),
      ),
    );
    const [shape] = shapes;
    return shapes.size > 1 || !/^[<>≤≥~$€£]?0\D*[23]?$/.test(shape);
  }

  return { numbers, levels, isText, isAbsent, checks };
}
