import { isInputError, option, say } from "@anisofield/core";
import { quote, refusal } from "../messages";
import { assembleTable } from "./assemble";
import { isDatum, isPoint, isWord } from "./cells";
import { commonWidth, isComment, SAMPLE_ROWS } from "./header";
import { splitRows } from "./split";
import type { RawRow, Table } from "./table";

const CANDIDATES = ["\t", ";", ",", "|", " "];
const NAMED = new Map(Object.entries({ tab: "\t", "\\t": "\t", space: " ", comma: ",", semicolon: ";", pipe: "|" }));

function statedDelimiter(given: string): string {
  const delimiter = NAMED.get(given.toLowerCase()) ?? given;
  if (delimiter.length === 1 && !/["\r\n]/.test(delimiter)) return delimiter;
  const remedy = say`Give ${option("delimiter")} one character, or tab, space, comma or semicolon.`;
  throw refusal("invalid-option", `${quote(given)} cannot be a delimiter.`, remedy);
}

/** The right delimiter gives rows of one width, a header of that width, and cells that are numbers. */
function scoreDelimiter(text: string, delimiter: string): number {
  const sample: RawRow[] = [];
  try {
    for (const row of splitRows(text, delimiter, "")) if (sample.push(row) === SAMPLE_ROWS) break;
  } catch (error) {
    // A broken quote is reported by the real pass.
    if (!isInputError(error)) throw error;
  }
  const rows = sample.filter((row) => !isComment(row));
  const width = commonWidth(rows);
  if (width < 2) return delimiter === "," && rows.some(({ fields }) => isPoint(fields[0])) ? 0.5 : 0;
  // Above R's row names, the header is one cell short.
  const fits = ({ fields }: RawRow): boolean =>
    fields.length === width || (width > 2 && fields.length === width - 1 && fields.every(isWord));
  const regular = rows.filter(fits);
  const cells = regular.flatMap(({ fields }) => fields).filter((cell) => cell !== "");
  const headed = sample.some((row) => fits(row) && row.fields.slice(0, 2).every(isWord));
  return (regular.length / rows.length) * (headed ? 1.5 : 1) * (0.1 + cells.filter(isDatum).length / cells.length);
}

export function readCsv(written: string, options: { source: string; maxRows: number; delimiter?: string }): Table {
  const lines = written.includes("\r") ? written.replace(/\r\n?/g, "\n") : written;
  // Fixed-width exports pad with NUL, and DOS ends a file with 0x1A.
  let text = lines.replaceAll("\0", "").replaceAll("\x1a", "");

  const hint = /^"?sep=(.)"?\n/i.exec(text);
  if (hint) text = text.slice(hint[0].length - 1);

  let delimiter = options.delimiter === undefined ? hint?.[1] : statedDelimiter(options.delimiter);
  if (delimiter === undefined) {
    const head = text.slice(0, 500_000);
    const scores = CANDIDATES.map((candidate) => scoreDelimiter(head, candidate));
    const best = Math.max(...scores);
    delimiter = best > 0 ? CANDIDATES[scores.indexOf(best)] : ",";
  }
  return assembleTable(splitRows(text, delimiter, options.source), { ...options, delimiter });
}
