import { option, type Phrase, say } from "@anisofield/core";
import { list, quote, refusal } from "../messages";
import type { Table } from "../table/table";

/** A name without its case, padding and choice of word separators. */
export const foldName = (name: string): string =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_\u200b\ufeff]+/g, " ")
    .trim();

export const columnList = (table: Table): string => list(table.columns.map(quote));

/** The columns that answer to a name: those spelled exactly so, or else those that differ only in form. */
export function matchColumns(table: Table, name: string): number[] {
  const indices = table.columns.map((_, i) => i);
  const exact = indices.filter((i) => table.columns[i] === name.trim());
  return exact.length > 0 ? exact : indices.filter((i) => foldName(table.columns[i]) === foldName(name));
}

export const delimiterHint = (table: Table): string | Phrase =>
  table.columns.length === 1 ? say` If the columns have run together, give ${option("delimiter")}.` : "";

export function findColumn(table: Table, name: string, remedy: string | Phrase): number {
  const [first, ...others] = matchColumns(table, name);
  if (first === undefined) {
    const garbled = table.guessedEncoding ? say` If the names look garbled, give ${option("encoding")}.` : "";
    const problem = `${table.source} has no column ${quote(name)}. Its columns are ${columnList(table)}.`;
    const other = table.otherSheets?.find((sheet) => matchColumns(sheet.table, name).length > 0);
    const elsewhere = other ? say` It is on another sheet: give ${option("sheet", quote(other.name))}.` : "";
    throw refusal("missing-column", problem, say`${remedy}${delimiterHint(table)}${garbled}${elsewhere}`);
  }
  if (others.some((other) => table.cells[other].some((cell, row) => cell !== table.cells[first][row]))) {
    const problem = `${table.source} has ${others.length + 1} different columns named ${quote(name)}.`;
    throw refusal("duplicate-column", problem, "Rename or remove those that you do not mean.");
  }
  return first;
}

export interface CoordinateName {
  readonly axis: "x" | "y";
  readonly family: "xy" | "grid" | "degrees";
  /** Whether the name is the usual word alone. */
  readonly bare: boolean;
  readonly unit: string | null;
}

const WORDS: readonly [RegExp, CoordinateName["axis"], CoordinateName["family"]][] = [
  [/^x$/, "x", "xy"],
  [/^y$/, "y", "xy"],
  [/^(east|eastings?|rechtswert)$/, "x", "grid"],
  [/^(north|northings?|hochwert)$/, "y", "grid"],
  [/^(lon|long|lng|longitude|longitud|longitudine|längengrad)$/, "x", "degrees"],
  [/^(lat|latitude|latitud|latitudine|breitengrad)$/, "y", "degrees"],
];
const QUALIFIER =
  /^(k?m|ft|dd?|deg|degrees?|dec|decimal|coords?|coordinate|point|pos|utm\d*[ns]?|wgs|wgs84|84|gps|dms|ddm|geometry|site|station|loc|location|[en])$/;

/** Recognizes "X", "Easting (m)", "lon_dd", "POINT_X", "decimalLatitude" and their like. */
export function coordinateName(name: string): CoordinateName | undefined {
  const spaced = name.replace(/([a-z])([A-Z][a-z])/g, "$1 $2");
  const tokens = foldName(spaced)
    .replace(/^([xy])(?=coord|utm|loc)|^(utm|coord|decimal)(?=[xyl])/, "$& ")
    .split(/[^\p{L}\d]+/u)
    .filter((token) => token !== "");
  const words = tokens.filter((token) => !QUALIFIER.test(token));
  // In "degrees_east" the direction only qualifies a longitude. So does the W in "lon_W".
  const direction = /^(lon|lng|lat)/.test(words[0] ?? "") ? /^(east|north|west|south|w|s)$/ : /^(east|north)$/;
  const [word, ...rest] = words.length === 2 && direction.test(words[1]) ? words.slice(0, 1) : words;
  const known = rest.length === 0 && WORDS.find(([pattern]) => pattern.test(word ?? ""));
  if (!known) return undefined;
  const inDegrees = tokens.some((token) => /^(dd|deg|degrees?)$/.test(token));
  return {
    axis: known[1],
    family: inDegrees ? "degrees" : known[2],
    bare: tokens.length === 1,
    unit: tokens.find((token) => /^(k?m|ft)$/.test(token)) ?? null,
  };
}
