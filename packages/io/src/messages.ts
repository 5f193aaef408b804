import { InputError, type Phrase } from "@anisofield/core";

export const refusal = (code: string, problem: string | Phrase, remedy: string | Phrase, cause?: unknown): InputError =>
  new InputError({ code, problem, remedy }, cause === undefined ? undefined : { cause });

/** A user's text in a message: short, on one line, and with no control code for a terminal to obey. */
export function quote(text: string | number): string {
  const written = String(text);
  const short = written.length > 60 ? `${written.slice(0, 57)}...` : written;
  return `"${short.replace(/\p{Cc}/gu, " ")}"`;
}

export function list(items: readonly (string | number)[], most = 30): string {
  const shown = items.slice(0, most).join(", ");
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

export const count = (n: number, noun: string): string => `${n.toLocaleString("en-US")} ${noun}${n === 1 ? "" : "s"}`;

export const rowList = (rows: readonly number[]): string => `${rows.length === 1 ? "row" : "rows"} ${list(rows, 5)}`;

/** Some libraries throw strings. */
export const reason = (error: unknown): string => (error instanceof Error ? error.message : String(error));
