import type { Check } from "@anisofield/core";
import type { OutputColumn } from "@anisofield/io";

const WIDTH = 100;
const MARKS: Record<Check["severity"], string> = { ok: "ok", note: "note", warning: "WARNING" };

// Names come from the user's file, and must not steer a terminal.
const printable = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, "\uFFFD");

let printed = false;

export const hasPrinted = (): boolean => printed;

/** Writes a file's content to stdout. It is left as it is, unless a terminal shows it. */
export function printRaw(content: Uint8Array | string): void {
  printed = true;
  process.stdout.write(process.stdout.isTTY ? printable(Buffer.from(content).toString()) : content);
}

export const print = (text: string): void => printRaw(`${printable(text)}\n`);

export const tell = (text: string): void => void process.stderr.write(`${printable(text)}\n`);

export const printJson = (value: unknown): void => printRaw(`${JSON.stringify(value, null, 2)}\n`);

/** A table as JSON has it: an object for each row. */
export const records = (columns: readonly OutputColumn[]): object[] =>
  Array.from({ length: columns[0]?.values.length ?? 0 }, (_, row) =>
    Object.fromEntries(columns.map(({ name, values }) => [name, values[row]])),
  );

export function tellWritten(paths: readonly string[]): void {
  const more = paths.length > 4 ? ` and ${paths.length - 3} more files` : "";
  if (paths.length > 0) tell(`Wrote ${paths.slice(0, more ? 3 : 4).join(", ")}${more}`);
}

export function tellWarnings(checks: readonly Check[], prefix = ""): void {
  for (const { code, severity, message, remedy } of checks) {
    if (severity === "warning") tell(`${prefix}warning (${code}): ${message} ${remedy}`);
  }
}

export function wrap(text: string, indent = "", first: string = indent): string {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.length - 1;
    if (last >= 0 && indent.length + lines[last].length + word.length < WIDTH) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines.map((line, i) => (i === 0 ? first : indent) + line).join("\n");
}

/** The first `textColumns` columns are set left, the rest right. */
export function table(rows: readonly (readonly string[])[], textColumns = 1): string {
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => row[k]?.length ?? 0)));
  const pad = (cell: string, k: number): string =>
    k < textColumns ? cell.padEnd(widths[k]) : cell.padStart(widths[k]);
  return rows.map((row) => `  ${row.map(pad).join("   ")}`.trimEnd()).join("\n");
}

export function checklist(checks: readonly Check[]): string {
  const indent = " ".repeat(11);
  const entry = ({ code, severity, message, remedy }: Check): string => {
    const head = wrap(`${message} [${code}]`, indent, `  ${MARKS[severity].padEnd(9)}`);
    return remedy ? `${head}\n${wrap(`→ ${remedy}`, indent)}` : head;
  };
  return checks.map(entry).join("\n");
}
