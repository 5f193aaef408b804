import { coordinateName, foldName } from "../columns/names";
import { isNumber, isWord, parseNumber } from "./cells";
import type { Cell, RawRow } from "./table";

const LABEL = /(id|no|nr|num|number|index|code|name|row|site|station|sample|point|plot|well|#)\.?$/;
const REMARK = /^(notes?|comments?|remarks?|flags?|description|observations?)$/;
/** Row numbers with gaps come from a subset. Below one row in this many, they may as well be coordinates. */
const SPARSEST = 20;

function areRowNumbers(cells: readonly Cell[]): boolean {
  const numbers = cells.map((cell) => (/^[1-9]\d*$/.test(String(cell)) ? Number(cell) : NaN));
  return numbers.every((n, i) => n > (numbers[i - 1] ?? 0) && n <= SPARSEST * cells.length);
}

function span(cells: readonly Cell[]): number {
  const numbers = cells
    .map((cell) => parseNumber(cell, String(cell).includes(",") ? "," : "."))
    .filter(Number.isFinite);
  return numbers.reduce((a, b) => Math.max(a, b), -Infinity) - numbers.reduce((a, b) => Math.min(a, b), Infinity);
}

/**
 * R's write.table gives every row a name, and the header no field for it. If its last column is empty, the file looks
 * like one whose rows end in a spare delimiter, and only the names can tell. Where they do not, the answer is a guess.
 */
export function hasRowNames(
  names: readonly string[],
  body: readonly RawRow[],
  delimiter?: string,
): boolean | { guess: boolean } {
  if (body.length === 0 || !body.every(({ fields }) => fields.length === names.length + 1)) return false;
  const column = (i: number): Cell[] => body.map(({ fields }) => fields[i]);
  const [first, last] = [column(0), column(names.length)];
  if (new Set(first).size < body.length) return false;

  const quoted = body.every((row) => row.quoted);
  const counted = first.every((cell, i) => cell === String(i + 1)) && !isNumber(names[0]);
  // Between commas, the extra cell may come from a decimal comma.
  if (!last.includes("") && (delimiter === "," ? counted && quoted : counted || quoted)) return true;

  const axes = names.flatMap((name, i) => (coordinateName(name) ? [i] : []));
  const wordsAsCoordinates = (shift: number): boolean =>
    axes.some((i) => column(i + shift).every((cell) => isWord(cell) || cell === ""));
  if (wordsAsCoordinates(0) !== wordsAsCoordinates(1) && delimiter !== " ") return wordsAsCoordinates(0);

  const onlyNamesQuoted = quoted && body.every(({ inQuotes = [] }) => inQuotes.length < names.length);
  const numbered = (areRowNumbers(first) && body.length > 2) || (onlyNamesQuoted && first.every(isNumber));
  if (!numbered) return false;
  if (delimiter === "," && !quoted && last.every((cell) => /^\d*$/.test(String(cell))) && last.some(isNumber))
    return false;
  if (axes.includes(0)) return true;
  if (REMARK.test(foldName(names[names.length - 1])) && column(names.length - 1).every(isNumber)) return true;
  if (LABEL.test(foldName(names[0])) && !areRowNumbers(column(1))) return false;
  if (axes.length < 2) return { guess: false };
  // The two coordinates of a survey span about the same length, which a coordinate and its neighbour seldom do.
  const unlike = (shift: number): number =>
    Math.abs(Math.log(span(column(axes[0] + shift)) / span(column(axes[1] + shift))));
  return { guess: unlike(1) < unlike(0) };
}
