import { option, say } from "@anisofield/core";
import { quote, refusal } from "../messages";
import { type Angle, parseAngle } from "../table/angles";
import { isMissing, isNumber, parseColumn } from "../table/cells";
import type { Cell, Table } from "../table/table";
import type { CoordinateColumns } from "./coordinates";
import { coordinateName, foldName } from "./names";
import type { ColumnReader } from "./reader";

type Axis = keyof CoordinateColumns;

const AXES = ["x", "y"] as const;
/** The positive hemisphere, then the negative one. */
const LETTERS = { x: "EW", y: "NS" };

const angleIn = (cell: Cell): Angle | undefined => (isNumber(cell) ? undefined : parseAngle(String(cell)));
const isDegrees = (table: Table, column: number): boolean =>
  coordinateName(table.columns[column])?.family === "degrees";

/** Whether the cells show degrees whatever their column is called. "100E" alone may be a line of a local grid. */
export function holdsAngles(table: Table, column: number): boolean {
  const angles = table.cells[column].slice(0, 1000).flatMap((cell) => angleIn(cell) ?? []);
  if (angles.some(({ hasDegreeSign, hasMinutes }) => hasDegreeSign || hasMinutes)) return true;
  if (coordinateName(table.columns[column])?.family === "grid") return false;
  return angles.every(({ size }) => size <= 180) && angles.some(({ size }) => !Number.isInteger(size));
}

/** The columns of minutes and seconds that go with one of whole degrees, as lat_min and lat_sec with lat_deg. */
function finerColumns(table: Table, column: number, axis: Axis): number[] {
  const whole = (cell: Cell): boolean => isMissing(cell) || /^[+-]?\d+$/.test(String(cell));
  if (!isDegrees(table, column) || !table.cells[column].every(whole)) return [];
  const find = (word: RegExp, next: number): number =>
    table.columns.findIndex((name, i) => {
      const folded = foldName(name.replace(/([a-z])([A-Z])/g, "$1 $2"));
      const rest = folded.replace(word, "");
      return rest !== folded && (rest === "" ? i === next : coordinateName(rest)?.axis === axis);
    });
  const minutes = find(/[ .(]*(minutes?|mins?|\bm)\)?$/, column + 1);
  const seconds = find(/[ .(]*(seconds?|secs?|\bs)\)?$/, minutes + 1);
  return minutes < 0 ? [] : seconds < 0 ? [minutes] : [minutes, seconds];
}

/** The column that holds only an axis's two letters: the next one, or one that is named for it. */
function letterColumn(table: Table, column: number, axis: Axis): number | undefined {
  const pattern = new RegExp(`^[${LETTERS[axis]}]$`, "i");
  const named = table.columns.flatMap((name, i) => (/hem|^(lat|lon)|^(n.?s|e.?w)$/i.test(name) ? [i] : []));
  return [...named, column + 1].find((i) => {
    const cells = table.cells[i] ?? [];
    const isLetter = (cell: Cell): boolean => pattern.test(String(cell));
    return cells.some(isLetter) && cells.every((cell) => isLetter(cell) || isMissing(cell));
  });
}

/** Each coordinate's cells, joined with the parts of it that stand in other columns or in its heading. */
function gather(table: Table, columns: CoordinateColumns): (readonly Cell[])[] {
  const finer = AXES.map((axis) => finerColumns(table, columns[axis], axis));
  // A lone column of N and S may be a slope's aspect, so letters count only if both coordinates have them.
  const letters = AXES.map((axis, k) =>
    isDegrees(table, columns[axis]) ? letterColumn(table, finer[k].at(-1) ?? columns[axis], axis) : undefined,
  );
  return AXES.map((axis, k) => {
    const cells = table.cells[columns[axis]];
    const letter = letters.includes(undefined) ? undefined : letters[k];
    const parts = [...finer[k], ...(letter === undefined ? [] : [letter])].map((i) => table.cells[i]);
    if (parts.length === 0) return cells;
    return cells.map((cell, row) => {
      const all = [cell, ...parts.map((part) => part[row])];
      return all.some(isMissing) ? "" : all.join(" ");
    });
  });
}

/** The letter in a heading such as "Longitude (°W)". */
function headingLetter(table: Table, column: number, axis: Axis): string {
  const word = /[^\p{L}]([nsew]|north|south|east|west)[^\p{L}]*$/u.exec(foldName(table.columns[column]))?.[1] ?? "-";
  const letter = word[0].toUpperCase();
  return isDegrees(table, column) && LETTERS[axis].includes(letter) ? letter : "";
}

/** Both coordinates as numbers, with degrees, minutes, seconds and hemispheres turned into signed degrees. */
export function readCoordinates(table: Table, columns: CoordinateColumns, reader: ColumnReader): Float64Array[] {
  const gathered = gather(table, columns);
  const hasSigns = (cells: readonly Cell[]): boolean =>
    cells.some((cell) => /^[+−–-]\d/.test(String(cell)) && !reader.isAbsent(cell));

  return AXES.map((axis, k) => {
    const [column, cells] = [columns[axis], gathered[k]];
    const heading = headingLetter(table, column, axis);
    // Under "Longitude (°W)", 71 is west. If the cells have signs, those say where they are.
    const flip = heading === LETTERS[axis][1] && !hasSigns(cells) ? -1 : 1;
    const plain = parseColumn(cells, ".");
    const found = cells
      .filter((cell, row) => Number.isNaN(plain[row]) && !reader.isAbsent(cell))
      .flatMap((cell) => angleIn(cell) ?? []);
    const filled = found.length > 0 ? cells.filter((cell) => !reader.isAbsent(cell)) : cells;
    // Among plain numbers, "71 52" is a slip of the finger and not an angle.
    const usual = found.length > filled.length / 2 || cells !== table.cells[column];
    if (!usual && !found.some(({ hasDegreeSign }) => hasDegreeSign)) {
      const values = reader.numbers(column);
      return flip > 0 ? values : values.map((value) => -value);
    }

    const angles = cells.map((cell) => (reader.isAbsent(cell) ? null : parseAngle(String(cell))));
    const [positive, negative] = LETTERS[axis];
    const someNegative = found.some(({ letter }) => letter === negative);
    const signed = gathered.some(hasSigns);
    return Float64Array.from(angles, (angle, row) => {
      if (angle === null) return NaN;
      const refuse = (problem: string, remedy: Parameters<typeof refusal>[2]): never => {
        const where = `${table.source}, row ${table.rows[row]}: ${quote(cells[row])} in column ${quote(table.columns[column])}`;
        throw refusal("invalid-degrees", `${where} ${problem}.`, remedy);
      };
      if (!angle || Number.isNaN(angle.size) || (angle.hasMinutes && !angle.hasDegreeSign && !usual)) {
        const remedy = say`Write it as 71°31'29.6"W or as -71.5249, or declare it missing with ${option("missing", quote(cells[row]))}.`;
        return refuse("is not a number, nor an angle in degrees and minutes", remedy);
      }
      const { size, sign, letter, hasMinutes } = angle;
      if (letter && !LETTERS[axis].includes(letter)) {
        const [x, y] = AXES.map((each) => quote(table.columns[columns[each]]));
        const remedy = say`Correct the cell. If the columns are swapped, give ${option("x", y)} ${option("y", x)}.`;
        return refuse(`has the letter ${letter} where ${positive} or ${negative} belongs`, remedy);
      }
      if (sign && letter && (sign === "-") !== (letter === negative)) {
        return refuse("has a sign and a hemisphere that disagree", "Keep only one of them.");
      }
      if (letter || sign) return letter === negative || sign === "-" ? -size : size;
      if (size > 0 && !heading && (someNegative || (hasMinutes && !signed))) {
        const remedy = `Add ${positive} or ${negative} to the cells or to the column's name, or write signed decimal degrees.`;
        return refuse(`${hasMinutes ? "is in degrees and minutes, but " : ""}names no hemisphere`, remedy);
      }
      return flip * size;
    });
  });
}
