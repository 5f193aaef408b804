import { refusal } from "../messages";
import { isDatum } from "./cells";
import type { RawRow } from "./table";

const [TAB, NEWLINE, SPACE, QUOTE, HASH] = ["\t", "\n", " ", '"', "#"].map((character) => character.charCodeAt(0));

/** How far a quoted cell may reach: over line ends, over delimiters, or nowhere, so that every quote is text. */
type Reach = "lines" | "line" | "none";

interface Split {
  readonly fields: string[];
  readonly inQuotes: number[];
  /** Where the next row starts. */
  readonly end: number;
  /** The line ends inside quoted cells. */
  readonly breaks: number;
}

/** One row of text with "\n" line ends, after RFC 4180. A quote that is not closed at the end of a cell is text. */
function splitRow(text: string, start: number, separator: number, reach: Reach): Split {
  const aligned = separator === SPACE;
  const endsField = (code: number): boolean =>
    code === separator || code === NEWLINE || (aligned && code === TAB) || Number.isNaN(code);
  function skipBlanks(from: number): number {
    while (text.charCodeAt(from) === SPACE || (text.charCodeAt(from) === TAB && separator !== TAB)) from++;
    return from;
  }
  const fields: string[] = [];
  const inQuotes: number[] = [];
  let at = start;
  let breaks = 0;

  function readQuoted(): boolean {
    let close = text.indexOf('"', at + 1);
    while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
    const after = aligned ? close + 1 : skipBlanks(close + 1);
    if (close < 0 || !endsField(text.charCodeAt(after))) return false;
    const inside = text.slice(at + 1, close);
    if (inside.includes("\n")) {
      if (reach === "line") return false;
      breaks += inside.split("\n").length - 1;
    }
    inQuotes.push(fields.push(inside.replaceAll('""', '"').trim()) - 1);
    at = after;
    return true;
  }

  do {
    at = skipBlanks(at);
    const [from, code] = [at, text.charCodeAt(at)];
    if ((aligned && endsField(code)) || (code === QUOTE && reach !== "none" && readQuoted())) continue;
    while (!endsField(text.charCodeAt(at))) at++;
    fields.push(text.slice(from, at).trim());
  } while (at < text.length && text.charCodeAt(at++) !== NEWLINE);
  return { fields, inQuotes, end: at, breaks };
}

/**
 * The rows of delimited text. The delimiter " " stands for any run of blanks. CSV libraries give no line numbers, read
 * neither aligned columns nor a quote that follows a space, and let two stray quotes swallow the rows between them.
 */
export function* splitRows(text: string, delimiter: string, source: string): Generator<RawRow> {
  const separator = delimiter.charCodeAt(0);
  const split = (at: number, reach: Reach): Split => splitRow(text, at, separator, reach);
  let width = 0;
  let usesQuotes = false;

  /** A real cell's last line may look like a row, with the cells that follow it. Then its first line cannot too. */
  function holdsRows(start: number, { end }: Split): boolean {
    const rowLike: boolean[] = [];
    for (let at = start; at < end;) {
      const { fields, end: next } = split(at, "line");
      rowLike.push(fields.length >= width && fields.filter(isDatum).length >= 2);
      at = next;
    }
    return rowLike.slice(1, -1).includes(true) || (rowLike[0] && rowLike.at(-1) === true);
  }

  /** Two ditto marks in a row read as one quoted cell. So do any two quotes between tabs, which real cells lack. */
  function joinsCells(start: number, { fields, inQuotes, end }: Split): boolean {
    if (fields.length >= width || inQuotes.length === 0) return false;
    const literal = split(start, "none");
    const dittos = literal.fields.filter((field) => field === '"').length;
    return literal.fields.length === width && literal.end === end && (separator === TAB || dittos >= 2);
  }

  let nextQuote = -1;
  let nextDelimiter = -1;
  const find = (what: string, from: number): number => (text.indexOf(what, from) + 1 || text.length + 1) - 1;

  /** Most rows have no quote, and searches cut them faster than a walk does. */
  function splitPlain(start: number, end: number): string[] {
    const fields: string[] = [];
    for (let at = start; at <= end; at = nextDelimiter + 1) {
      if (nextDelimiter < at) nextDelimiter = find(delimiter, at);
      fields.push(text.slice(at, Math.min(nextDelimiter, end)).trim());
    }
    return fields;
  }

  for (let at = 0, line = 1; at < text.length; line++) {
    if (nextQuote < at) nextQuote = find('"', at);
    const lineEnd = find("\n", at);
    if (separator !== SPACE && lineEnd < nextQuote) {
      const fields = splitPlain(at, lineEnd);
      if (fields.some((field) => field !== "")) {
        if (fields[0].charCodeAt(0) !== HASH) width = fields.length;
        yield { row: line, fields, quoted: false, inQuotes: [], doubted: false, padded: text[lineEnd - 1] === " " };
      }
      at = lineEnd + 1;
      continue;
    }
    let row = split(at, "lines");
    const comment = row.inQuotes[0] !== 0 && row.fields[0]?.charCodeAt(0) === HASH;
    const doubted = row.breaks > 0 && !comment && holdsRows(at, row);
    if (doubted || (comment && row.breaks > 0)) row = split(at, "line");
    if (joinsCells(at, row)) row = split(at, "none");
    const { fields, inQuotes, end, breaks } = row;
    usesQuotes ||= inQuotes.length > 0;
    const open = inQuotes.at(-1) !== fields.length - 1 && /^"[^"]+$/.test(fields.at(-1) ?? "");
    if (open && usesQuotes && end >= text.length && !text.endsWith("\n")) {
      throw refusal(
        "invalid-quote",
        `${source}, row ${line}: the file ends in a cell whose quote is not closed.`,
        "Close or remove the quote. If the file was cut short, export it again.",
      );
    }
    if (fields.some((field) => field !== "")) {
      if (!comment) width = fields.length;
      yield { row: line, fields, quoted: inQuotes[0] === 0, inQuotes, doubted, padded: text[end - 2] === " " };
    }
    at = end;
    line += breaks;
  }
}
