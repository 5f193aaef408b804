import { isMissing, parseNumber } from "../table/cells";
import type { Cell, DecimalMark, Table } from "../table/table";

interface Evidence {
  /** Cells that are numbers with one decimal mark only. */
  points: number;
  commas: number;
  words: number;
  /** Cells with no mark, from 1 to 999. */
  smallIntegers: number;
  /** The first row with a cell such as 1,234, which is a different number under each mark; or -1. */
  ambiguous: number;
}

/** Enough cells to outvote a few slips; the slips are then refused one by one. */
const ENOUGH = 1000;

function weigh(cells: readonly Cell[]): Evidence {
  const evidence = { points: 0, commas: 0, words: 0, smallIntegers: 0, ambiguous: -1 };
  for (let row = 0; row < cells.length && evidence.points + evidence.commas + evidence.words < ENOUGH; row++) {
    const cell = cells[row];
    if (typeof cell === "number" || isMissing(cell)) continue;
    if (/^-?\d+$/.test(cell)) {
      if (cell.length <= 3 && cell !== "0") evidence.smallIntegers++;
      continue;
    }
    const [point, comma] = [parseNumber(cell, "."), parseNumber(cell, ",")];
    if (Number.isNaN(point)) evidence[Number.isNaN(comma) ? "words" : "commas"]++;
    else if (Number.isNaN(comma)) evidence.points++;
    else if (point !== comma && evidence.ambiguous < 0) evidence.ambiguous = row;
  }
  return evidence;
}

export interface DecimalChoice {
  /** Undefined when the file does not settle it. */
  readonly mark: DecimalMark | undefined;
  /** The row of a cell that cannot be settled, or that is read as thousands only on the word of other columns. */
  readonly doubtful?: number;
}

/** A column's decimal mark: as stated, or as its own cells show, or as the other columns show. */
export function chooseDecimal(table: Table, column: number): DecimalChoice {
  if (table.decimal) return { mark: table.decimal };
  const { points, commas, smallIntegers, ambiguous } = weigh(table.cells[column]);
  if (points + commas > 0 || ambiguous < 0) return { mark: commas > points ? "," : "." };

  const written: DecimalMark = String(table.cells[column][ambiguous]).includes(",") ? "," : ".";
  const others = table.cells.map(weigh).filter((other) => other.words < other.points + other.commas);
  const marks = new Set(others.map((other): DecimalMark => (other.commas > other.points ? "," : ".")));
  if (marks.size === 1) return marks.has(written) ? { mark: written } : { mark: [...marks][0], doubtful: ambiguous };
  // 1.234 is a decimal, unless the file bears the marks of a locale that groups thousands with points:
  // semicolons, or 987 next to 1.234 with never a 1.23.
  const usual = table.delimiter === "," || (table.delimiter !== ";" && smallIntegers === 0);
  return written === "." && usual ? { mark: "." } : { mark: undefined, doubtful: ambiguous };
}
