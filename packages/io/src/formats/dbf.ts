import { isInputError } from "@anisofield/core";
import { checkTableSize } from "../limits";
import { refusal } from "../messages";
import { decodeText, type Decoded } from "../table/decode";
import type { Cell } from "../table/table";

interface DbfOptions {
  readonly source: string;
  readonly maxRows: number;
  readonly encoding?: string;
  /** The content of the .cpg file. */
  readonly codePage?: string;
}

const [DESCRIPTOR, END_OF_FIELDS, KEPT, DELETED, SEPARATOR] = [32, 0x0d, 0x20, 0x2a, 0x1f];

/** A .cpg file says "UTF-8", "1252", "ANSI 1251" or "88591". One that is unknown or untrue leaves the guess. */
async function decode(bytes: Uint8Array, { source, encoding, codePage }: DbfOptions): Promise<Decoded> {
  if (encoding !== undefined || !codePage) return decodeText(bytes, source, encoding);
  const label = codePage.replace(/^8859-?/, "iso-8859-").replace(/^(ansi |oem )?(?=\d+$)/i, "cp");
  return decodeText(bytes, source, label).catch((error: unknown) => {
    if (!isInputError(error)) throw error;
    return decodeText(bytes, source);
  });
}

function fieldValue(text: string, type: string): Cell {
  if (type === "D") return text.replace(/^0+$/, "").replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  if (type === "L") return /^[ty]/i.test(text) ? "true" : /^[fn]/i.test(text) ? "false" : "";
  if (type !== "N" && type !== "F") return text;
  // Stars stand for no value. A number here has no thousands, so a comma is a decimal mark.
  if (/^\**$/.test(text)) return "";
  return /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text.replace(",", ".")) : text;
}

/**
 * The records of a dBASE table, with null for a deleted one. The parser in shpjs brings deleted records back, reads
 * "1,5" as 1, and does not notice a missing end.
 */
export async function readDbf(
  bytes: Uint8Array,
  options: DbfOptions,
): Promise<{ records: (Record<string, Cell> | null)[]; guessedEncoding?: string }> {
  const { source, maxRows } = options;
  const damaged = (): Error =>
    refusal("invalid-format", `${source} has a damaged or truncated .dbf file.`, "Copy or export it again.");
  if (bytes.length < DESCRIPTOR) throw damaged();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [length, start, width] = [view.getUint32(4, true), view.getUint16(8, true), view.getUint16(10, true)];
  if (start + length * width > bytes.length) throw damaged();

  const fields: { at: number; type: string; offset: number; size: number }[] = [];
  let offset = 1;
  for (let at = DESCRIPTOR; at + DESCRIPTOR <= start && bytes[at] !== END_OF_FIELDS; at += DESCRIPTOR) {
    fields.push({ at, type: String.fromCharCode(bytes[at + 11]), offset, size: bytes[at + 16] });
    offset += bytes[at + 16];
  }
  if (offset !== width || fields.some(({ type }) => !"CNFDLM".includes(type))) throw damaged();
  checkTableSize(length, fields.length, maxRows, source);

  // All the text is decoded at once, since a code page cannot be guessed from one cell.
  const joined = new Uint8Array(start + length * (width + fields.length));
  let used = 0;
  const append = (from: number, size: number): void => {
    for (let i = from; i < from + size && bytes[i] !== 0; i++) if (bytes[i] !== SEPARATOR) joined[used++] = bytes[i];
    joined[used++] = SEPARATOR;
  };
  for (const { at } of fields) append(at, 11);
  for (let row = 0; row < length; row++) {
    for (const field of fields) append(start + row * width + field.offset, field.size);
  }
  const { text, guessedEncoding } = await decode(joined.subarray(0, used), options);
  const cells = text.split(String.fromCharCode(SEPARATOR)).map((cell) => cell.trim());
  if (cells.length !== (length + 1) * fields.length + 1) throw damaged();

  // Names are cut to ten letters, so two may be alike.
  const names = fields.map((_, i) => (cells.indexOf(cells[i]) < i ? `${cells[i]}_${i + 1}` : cells[i]));
  const records = Array.from({ length }, (_, row) => {
    const mark = bytes[start + row * width];
    if (mark === DELETED) return null;
    if (mark !== KEPT && mark !== 0) throw damaged();
    const first = (row + 1) * fields.length;
    return Object.fromEntries(fields.map(({ type }, i) => [names[i], fieldValue(cells[first + i], type)]));
  });
  return { records, guessedEncoding };
}
