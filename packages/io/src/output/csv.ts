import { isNumber } from "../table/cells";
import { checkLengths, type OutputColumn } from "./columns";
import { NUMBER_BYTES, writeNumber } from "./digits";

const COMMA = 44;
const NEWLINE = 10;

function formatText(text: string): string {
  // A spreadsheet runs what starts with one of these, even in quotes; an apostrophe makes it text.
  const formula = /^(\s*[=+\-@＝＋－＠]|[\t\r])/.test(text) && text !== "-" && !isNumber(text);
  const safe = formula ? `'${text}` : text;
  // Semicolons and tabs split cells in some locales.
  return /[",;\t\r\n]|^[\s#]|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** Comma-separated text with a header. Numbers keep every digit. */
export const formatCsv = (columns: readonly OutputColumn[]): string => new TextDecoder().decode(encodeCsv(columns));

/** The same in UTF-8, which can hold more than a string can. */
export function encodeCsv(columns: readonly OutputColumn[]): Uint8Array {
  const length = columns[0]?.values.length ?? 0;
  checkLengths(columns, length);
  const encoder = new TextEncoder();
  const header = encoder.encode(`${columns.map(({ name }) => formatText(name)).join(",")}\n`);
  const rowBytes = (NUMBER_BYTES + 1) * columns.length;
  // Room for numbers in every cell, since memory that is never written costs nothing.
  let bytes = new Uint8Array(header.length + length * rowBytes);
  bytes.set(header);
  let view = new DataView(bytes.buffer);
  let at = header.length;
  const reserve = (more: number): void => {
    if (at + more <= bytes.length) return;
    const larger = new Uint8Array(Math.ceil(1.25 * (at + more)));
    larger.set(bytes.subarray(0, at));
    [bytes, view] = [larger, new DataView(larger.buffer)];
  };
  const all = columns.map(({ values }) => values);
  const numbers = all.map((values) =>
    values instanceof Float64Array
      ? values
      : Float64Array.from(values, (value) => (typeof value === "number" ? value : NaN)),
  );
  for (let row = 0; row < length; row++) {
    reserve(rowBytes);
    for (let column = 0; column < all.length; column++) {
      if (!Number.isNaN(numbers[column][row])) at = writeNumber(numbers[column], row, view, at);
      else if (typeof all[column][row] === "string") {
        const text = formatText(String(all[column][row]));
        reserve(3 * text.length + rowBytes);
        at += encoder.encodeInto(text, bytes.subarray(at)).written;
      }
      bytes[at++] = COMMA;
    }
    bytes[at - 1] = NEWLINE;
  }
  // A copy, since a view would give the unused room to whoever takes its buffer.
  return bytes.slice(0, at);
}
