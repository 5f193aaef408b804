import type { Cell, DecimalMark } from "./table";

const MISSING = new Set(["", "na", "nan", "n/a", "n.a.", "#n/a", "<na>", "null", "-", "--", "–", "—", "."]);

export const isMissing = (cell: Cell): boolean =>
  typeof cell === "string" && cell.length <= 4 && MISSING.has(cell.toLowerCase());

const PLAIN = { ".": /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i, ",": /^[+-]?(\d+(,\d+)?|,\d+)(e[+-]?\d+)?$/i };
// Groups of three, or the Indian 12,34,567. A first group of 0 is never one of thousands.
const GROUPED = {
  ".": /^[+-]?[1-9](?:\d{0,2}([, '’])\d{3}(?:\1\d{3})*|\d?(?:,\d\d)+,\d{3})(?:\.\d*)?$/,
  ",": /^[+-]?[1-9]\d{0,2}([. '’])\d{3}(?:\1\d{3})*(?:,\d+)?$/,
};

export const isAscii = (text: string): boolean => !/[\u0080-\uffff]/.test(text);

/** Plain forms of full-width characters and no-break spaces. NFKC on the whole would also turn 10² into 102. */
export const narrow = (text: string): string =>
  text.replace(/[\uff01-\uff5e\s]/g, (character) => character.normalize("NFKC"));

/** The number in a cell when `mark` is the decimal mark, or NaN. */
export function parseNumber(cell: Cell, mark: DecimalMark): number {
  if (typeof cell === "number") return cell;
  if (PLAIN[mark].test(cell)) return Number(mark === "." ? cell : cell.replace(",", "."));
  const text = isAscii(cell) ? cell : narrow(cell).replace(/[−–]/g, "-");
  if (PLAIN[mark].test(text)) return Number(text.replace(",", "."));
  if (!GROUPED[mark].test(text)) return NaN;
  return Number(text.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "").replace(",", "."));
}

export const isNumber = (cell: Cell): boolean =>
  !Number.isNaN(parseNumber(cell, ".")) || !Number.isNaN(parseNumber(cell, ","));

export const isWord = (cell: Cell): boolean => !isMissing(cell) && !isNumber(cell);

/** A value of a spreadsheet, of JSON or of a caller's record, as a cell. */
export function toCell(value: unknown): Cell {
  if (value === null || value === undefined) return "";
  if (typeof value === "number") return Number.isNaN(value) ? "" : value;
  if (value instanceof Date) return (value.toJSON() ?? "").replace(/T00:00:00\.000Z$/, "");
  return typeof value === "object" ? JSON.stringify(value) : String(value).replaceAll("\0", "").trim();
}
