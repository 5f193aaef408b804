import { parseAngle } from "./angles";
import { plainNumber } from "./plain-number";
import type { Cell, DecimalMark } from "./table";

// eslint-disable-next-line no-restricted-syntax -- two hyphens are a cell here, not a flag
const MISSING = new Set(["", "na", "nan", "n/a", "n.a.", "#n/a", "<na>", "null", "-", "--", "–", "—", "."]);

/** #DIV/0!, #NAME? and their kin, as spreadsheets write them to CSV in any language. A workbook has no value there. */
const SPREADSHEET_ERROR =
  /^(#[¡¿]?\p{Lu}[\p{Lu}/0_. ]+[!?]|#(NV|N\/[ABD]|N\.A\.|Н\/Д|SAKNAS|I\/T|PUUTTUU|YOK|GETTING_DATA)|Err:\d{3})$/u;

export const isMissing = (cell: Cell): boolean =>
  typeof cell === "string" && ((cell.length <= 4 && MISSING.has(cell.toLowerCase())) || SPREADSHEET_ERROR.test(cell));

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
  const plain = plainNumber(cell, mark.charCodeAt(0));
  if (!Number.isNaN(plain)) return plain;
  if (PLAIN[mark].test(cell)) return Number(mark === "." ? cell : cell.replace(",", "."));
  const text = isAscii(cell) ? cell : narrow(cell).replace(/[−–]/g, "-");
  if (PLAIN[mark].test(text)) return Number(text.replace(",", "."));
  if (!GROUPED[mark].test(text)) return NaN;
  return Number(text.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "").replace(",", "."));
}

const parsed = /* @__PURE__ */ new WeakMap<readonly Cell[], Partial<Record<DecimalMark, Float64Array>>>();

/** `parseNumber` of each cell, which callers must leave as it is. Several steps read a column, and parsing is most of each. */
export function parseColumn(cells: readonly Cell[], mark: DecimalMark): Readonly<Float64Array> {
  const known = parsed.get(cells);
  if (known?.[mark]) return known[mark];
  const values = new Float64Array(cells.length);
  for (let row = 0; row < cells.length; row++) values[row] = parseNumber(cells[row], mark);
  parsed.set(cells, { ...known, [mark]: values });
  return values;
}

export const isNumber = (cell: Cell): boolean =>
  !Number.isNaN(parseNumber(cell, ".")) || !Number.isNaN(parseNumber(cell, ","));

/** A point as well-known text, or as R's sf writes one to CSV. */
export const isPoint = (cell: Cell): boolean =>
  typeof cell === "string" &&
  /^((SRID=\d+; ?)?(MULTI)?POINT ?(Z|M|ZM)? ?(\([^;|\t]*\)|EMPTY)|c\(-?[\d.e+-]+(, ?[\d.e+-]+){1,3}\))$/i.test(cell);

/** Whether a cell holds data of a kind that no heading has: a number, an angle or a point. */
export function isDatum(cell: Cell): boolean {
  if (isNumber(cell) || isPoint(cell)) return true;
  // "0-10" may head a column of depths, and "S12" name a station.
  return /^\S*\d\S* .*\d|[°º˚]|[.,:]\d.*[NSEW]$|^[NSEW] ?\d+[.,]/.test(String(cell)) && !!parseAngle(String(cell));
}

export const isWord = (cell: Cell): boolean => !isMissing(cell) && !isDatum(cell);

/** A value of a spreadsheet, of JSON or of a caller's record, as a cell. */
export function toCell(value: unknown): Cell {
  if (value === null || value === undefined) return "";
  if (typeof value === "number") return Number.isNaN(value) ? "" : value;
  if (value instanceof Date) return (value.toJSON() ?? "").replace(/T00:00:00\.000Z$/, "");
  return typeof value === "object" ? JSON.stringify(value) : String(value).replaceAll("\0", "").trim();
}
