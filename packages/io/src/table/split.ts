import { refusal } from "../messages";
import type { RawRow } from "./table";

const [TAB, NEWLINE, SPACE, QUOTE, HASH] = ["\t", "\n", " ", '"', "#"].map((character) => character.charCodeAt(0));

/**
 * The rows of delimited text with "\n" line ends, after RFC 4180. The delimiter " " stands for any run of blanks.
 * CSV libraries give no line numbers, and read neither aligned columns nor a quote that follows a space.
 */
export function* splitRows(text: string, delimiter: string, source: string): Generator<RawRow> {
  const separator = delimiter.charCodeAt(0);
  const aligned = separator === SPACE;
  const isBlank = (code: number): boolean => code === SPACE || (code === TAB && separator !== TAB);
  const endsField = (code: number): boolean =>
    code === separator || code === NEWLINE || (aligned && code === TAB) || Number.isNaN(code);
  let at = 0;
  let line = 1;

  const skipBlanks = (from: number): number => {
    while (isBlank(text.charCodeAt(from))) from++;
    return from;
  };

  function readBare(): string {
    const start = at;
    while (!endsField(text.charCodeAt(at))) at++;
    return text.slice(start, at).trim();
  }

  function readQuoted(comment: boolean): string {
    let close = text.indexOf('"', at + 1);
    while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
    const inside = text.slice(at + 1, close < 0 ? undefined : close);
    const after = aligned ? close + 1 : skipBlanks(close + 1);
    const breaks = inside.includes("\n");
    if (close < 0 || !endsField(text.charCodeAt(after))) {
      // As in `"Old" mill`, the quotes are part of the text. Across lines they would swallow rows.
      if (comment || (close >= 0 && !breaks)) return readBare();
      throw refusal(
        "invalid-quote",
        `${source}, row ${line}: a cell opens with a quote that is not closed.`,
        "Close or remove the quote. If the file was cut short, export it again.",
      );
    }
    if (breaks) line += inside.split("\n").length - 1;
    at = after;
    return inside.replaceAll('""', '"').trim();
  }

  for (; at < text.length; line++) {
    const row = line;
    const fields: string[] = [];
    const first = text.charCodeAt(skipBlanks(at));
    do {
      at = skipBlanks(at);
      const code = text.charCodeAt(at);
      if (!aligned || !endsField(code)) fields.push(code === QUOTE ? readQuoted(first === HASH) : readBare());
    } while (at < text.length && text.charCodeAt(at++) !== NEWLINE);
    if (fields.some((field) => field !== "")) yield { row, fields, quoted: first === QUOTE };
  }
}
