import { coordinateName } from "../columns/names";
import { isDatum, isMissing, isWord } from "./cells";
import type { Cell, RawRow } from "./table";

/** How many rows are looked at to learn a table's layout. */
export const SAMPLE_ROWS = 500;

const UNIT_OF_PLACE =
  /^[[(]?(k?m|(kilo)?met(er|re)s?|ft|feet|dd|(dec\w*\.? ?)?(deg|[°º]).*|(utm|wgs).*|m ?[EN])[\])]?$/i;

export const isComment = ({ fields: [first], quoted }: RawRow): boolean =>
  !quoted && typeof first === "string" && first.startsWith("#") && !isMissing(first);

export const filledCells = ({ fields }: RawRow): Cell[] => fields.filter((cell) => cell !== "");

/** The most frequent number of fields, among the rows with numbers if there are any. */
export function commonWidth(rows: readonly RawRow[]): number {
  const withNumbers = rows.filter(({ fields }) => fields.some(isDatum));
  const counts = new Map<number, number>();
  for (const { fields } of withNumbers.length > 0 ? withNumbers : rows) {
    counts.set(fields.length, (counts.get(fields.length) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

export interface Layout {
  /** Undefined when the file has no header. */
  readonly names: string[] | undefined;
  /** Places in the sample: of the header (-1 without one) and of the first row of data. */
  readonly header: number;
  readonly firstData: number;
}

/** NumPy and gnuplot write the header as a comment: "# x y z". */
function headerNames(row: RawRow, aligned: boolean): string[] {
  const names = row.fields.map(String);
  if (!isComment(row)) return names;
  if (names[0] === "#") return aligned ? names.slice(1) : names;
  return [names[0].replace(/^#+\s*/, ""), ...names.slice(1)];
}

/** The header is the row above the data that has words where the data have numbers. */
export function findLayout(sample: readonly RawRow[], aligned: boolean): Layout {
  const uncommented = sample.filter((row) => !isComment(row));
  const width = commonWidth(uncommented);
  const body = uncommented.filter(({ fields }) => fields.length === width && fields.some(isDatum));
  const numeric = Array.from({ length: width }, (_, column) => column).filter((column) => {
    const cells = body.map(({ fields }) => fields[column]);
    return cells.filter(isDatum).length >= Math.max(1, cells.filter(isWord).length);
  });
  const tally = (fields: readonly Cell[], test: (cell: Cell) => boolean): number =>
    numeric.filter((column) => test(fields[column] ?? "")).length;
  const isData = ({ fields }: RawRow): boolean =>
    tally(fields, isDatum) >= Math.max(Math.min(2, numeric.length), numeric.length / 2, 1) && tally(fields, isWord) < 2;

  let header = -1;
  let best = 0;
  for (let i = 0, dataRows = 0; i < sample.length && dataRows < 3; i++) {
    const names = headerNames(sample[i], aligned);
    const axes = new Set(names.map((name) => coordinateName(name)?.axis));
    const hasCoordinates = axes.has("x") && axes.has("y");
    if (!hasCoordinates && isData(sample[i]) && !isComment(sample[i])) {
      if (header >= 0 && best >= 100) break;
      dataRows++;
      continue;
    }
    const words = tally(names, isWord);
    if (words === 0 && numeric.length > 0 && !hasCoordinates) continue;
    const fits = names.length === width || (names.length === width - 1 && !isComment(sample[i]));
    if (isComment(sample[i]) && !fits) continue;
    // A heading that is merged across columns counts once.
    const filled = new Set(names.filter((name) => name !== "")).size;
    if (filled < 2 && width > 2) continue;
    // Of equals the first wins, since a row of units comes below the names.
    const score =
      (fits ? 200 : 0) +
      (hasCoordinates ? 100 : 0) +
      (isComment(sample[i]) ? 0 : 20) +
      (10 * Math.min(filled, width)) / Math.max(width, 1);
    if (score > best) [header, best] = [i, score];
  }
  if (header < 0) return { names: undefined, header, firstData: Math.max(0, sample.findIndex(isData)) };

  const names = headerNames(sample[header], aligned);
  const axes = numeric.filter((column) => coordinateName(names[column] ?? ""));
  // A unit may be a number, as 1e-3 is for salinity. The coordinates' units then give the row away.
  const isUnits = ({ fields }: RawRow): boolean =>
    (tally(fields, isWord) > 0 && !fields.some((cell) => isDatum(cell) || /^[<>≤≥]\s*\d/.test(String(cell)))) ||
    (tally(fields, (cell) => UNIT_OF_PLACE.test(String(cell))) >= 2 && !axes.some((i) => isDatum(fields[i] ?? "")));
  let firstData = header + 1;
  while (firstData < Math.min(sample.length, header + 3) && isUnits(sample[firstData])) firstData++;

  // In a header of two rows, a column with no subheading has its name in the upper one.
  const upper = sample[header - 1];
  const stacked = upper?.row === sample[header].row - 1 && upper.fields.length === names.length && !isComment(upper);
  const above = stacked && filledCells(upper).length > 1 && filledCells(upper).every(isWord) ? upper.fields : [];
  return { names: names.map((name, i) => name || String(above[i] ?? "")), header, firstData };
}
