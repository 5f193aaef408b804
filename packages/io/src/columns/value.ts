import { option, say, type Check, type Phrase } from "@anisofield/core";
import { quote } from "../messages";
import { isNumber } from "../table/cells";
import type { Cell, Table } from "../table/table";
import { columnReader } from "./reader";

/** What decides how the cells of the measured column may be written. */
export interface ValueOptions {
  /** Cells such as <0.5 and >100 are limits. */
  readonly censored?: boolean;
  /** Under "binomial" with no `trials`, a cell may be true, false, yes or no. */
  readonly likelihood?: string;
  readonly trials?: string;
  readonly missing?: readonly string[];
}

const ANSWERS = new Map(Object.entries({ true: 1, t: 1, yes: 1, y: 1, false: 0, f: 0, no: 0, n: 0 }));
const answerIn = (cell: Cell): number | undefined =>
  typeof cell === "string" ? ANSWERS.get(cell.toLowerCase()) : undefined;

/** The side is −1 where the value lies below the number. */
function limitIn(cell: Cell): { side: number; number: string } | undefined {
  const match = typeof cell === "string" && /^(?:([<≤＜])|[>≥＞])=?\s*(.+)$/.exec(cell);
  return match && isNumber(match[2]) ? { side: match[1] ? -1 : 1, number: match[2] } : undefined;
}

/** The measured column, with NaN for a missing cell. In `censored`, −1 marks an upper limit and 1 a lower one. */
export function readValue(
  table: Table,
  column: number,
  { censored, likelihood, trials, missing }: ValueOptions,
): { values: Float64Array; censored?: Float64Array; checks: Check[] } {
  const { isAbsent } = columnReader(table, missing);
  const presences = likelihood === "binomial" && trials === undefined;
  const written = table.cells[column];
  const sides = censored ? new Float64Array(written.length) : undefined;
  const plain = (cell: Cell, row: number): Cell => {
    if (isAbsent(cell)) return cell;
    const limit = sides && limitIn(cell);
    if (limit) sides[row] = limit.side;
    return limit?.number ?? (presences ? answerIn(cell) : undefined) ?? cell;
  };
  const cells = censored || presences ? table.cells.with(column, written.map(plain)) : table.cells;
  const reader = columnReader({ ...table, cells }, missing);

  const answers =
    !presences && written.every((cell) => answerIn(cell) !== undefined || (typeof cell === "string" && isAbsent(cell)));
  const asPresences = say` To fit presences, give ${option("likelihood", "binomial")}${trials === undefined ? "" : say` without ${option("trials")}`}.`;
  const forLimit = (cell: Cell): Phrase =>
    limitIn(cell)
      ? say`Fit with ${option("censored")} to use them as limits.`
      : say`Write each with the laboratory's limit, as in ${quote("<0.5")}${censored ? "" : say`, and fit with ${option("censored")}`}.`;
  return {
    values: reader.numbers(column, answers ? asPresences : "", forLimit),
    censored: sides,
    checks: reader.checks,
  };
}
