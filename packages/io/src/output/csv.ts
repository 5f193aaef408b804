import { isNumber } from "../table/cells";
import { checkLengths, type OutputColumn } from "./columns";

function formatText(text: string): string {
  // A spreadsheet runs what starts with one of these, even in quotes; an apostrophe makes it text.
  const formula = /^(\s*[=+\-@＝＋－＠]|[\t\r])/.test(text) && text !== "-" && !isNumber(text);
  const safe = formula ? `'${text}` : text;
  // Semicolons and tabs split cells in some locales.
  return /[",;\t\r\n]|^[\s#]|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** Comma-separated text with a header. Numbers keep every digit. */
export function formatCsv(columns: readonly OutputColumn[]): string {
  const length = columns[0]?.values.length ?? 0;
  checkLengths(columns, length);
  const lines = [columns.map(({ name }) => formatText(name)).join(",")];
  const fields = columns.map(() => "");
  for (let row = 0; row < length; row++) {
    for (let column = 0; column < columns.length; column++) {
      const value = columns[column].values[row];
      if (typeof value === "string") fields[column] = formatText(value);
      // The same digits as String gives, without the cost of V8's cache of number strings.
      else if (Number.isFinite(value)) fields[column] = JSON.stringify(value);
      else fields[column] = value === null || Number.isNaN(value) ? "" : String(value);
    }
    lines.push(fields.join(","));
  }
  return `${lines.join("\n")}\n`;
}
