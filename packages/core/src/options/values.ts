import type { OptionDeclaration, OptionType } from "./declaration";

interface Reader {
  /** Completes "Give …". */
  readonly wanted: string;
  /** The value in the form that the calls expect, or undefined if it has none. */
  read(value: unknown): unknown;
}

const isText = (value: unknown): value is string => typeof value === "string";
const isNumber = (value: unknown): value is number => typeof value === "number";
const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

/** A Map or an array would pass for an object with no entries, or with the wrong ones. */
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  isObject(value) && !(Symbol.iterator in value);

const isList = (value: unknown): value is Iterable<unknown> =>
  isObject(value) && Symbol.iterator in value && !(value instanceof Map);

const isFile = (value: unknown): boolean =>
  value instanceof Uint8Array || (isRecord(value) && (isText(value.content) || value.content instanceof Uint8Array));

const isNested = (value: unknown, depth: number): boolean =>
  depth === 0 ? isNumber(value) : isList(value) && [...value].every((item) => isNested(item, depth - 1));

const split = (text: string): string[] => text.split(",").flatMap((item) => item.trim() || []);

const when = (wanted: string, test: (value: unknown) => boolean): Reader => ({
  wanted,
  read: (value) => (test(value) ? value : undefined),
});

/** One item stands for a list of one. */
const listOf = (wanted: string, test: (item: unknown) => boolean, convert = (item: unknown) => item): Reader => ({
  wanted,
  read(value) {
    const items = isList(value) ? [...value] : [value];
    return items.every(test) ? items.map(convert) : undefined;
  },
});

function readAssignments(value: unknown): unknown {
  if (isText(value)) {
    const pairs = split(value).map((item) => /^([^=]+?)\s*=\s*([^=]+)$/.exec(item) ?? []);
    if (pairs.some(([, , number]) => Number.isNaN(Number(number)))) return undefined;
    return Object.fromEntries(pairs.map(([, name, number]) => [name, Number(number)]));
  }
  return isRecord(value) && Object.values(value).every((each) => each === undefined || isNumber(each))
    ? value
    : undefined;
}

const NAMES = listOf("a list of names", isText);
const TEXTS = listOf("a list of texts", (item) => isText(item) || isNumber(item), String);

function readModels(value: unknown): unknown {
  if (isRecord(value)) return value;
  const names = NAMES.read(isText(value) && !value.endsWith(".json") ? split(value) : value);
  return String(names) === "auto" ? "auto" : names;
}

const READERS: Record<OptionType, Reader> = {
  switch: when("true or false", (value) => typeof value === "boolean"),
  number: when("a number", isNumber),
  text: when("a text", isText),
  choice: when("a text", isText),
  column: when("the name of a column", isText),
  columns: { ...TEXTS, wanted: "a list of names of columns" },
  texts: TEXTS,
  names: { ...NAMES, read: (value) => NAMES.read(isText(value) ? split(value) : value) },
  numbers: listOf("a list of numbers", isNumber),
  assignments: { wanted: "numbers by name, such as { noise: 0.1 }", read: readAssignments },
  json: when("an object, such as { rate: 2 }", isRecord),
  models: { wanted: "a list of names, auto, or objects of options by name", read: readModels },
  // The call tells a table from other objects, and says what a path needs.
  table: when("a table, or an array of rows", (value) => isText(value) || isObject(value)),
  boundary: when(
    "a list of polygons, or a GeoJSON file or zipped shapefile as { content }",
    (value) => isFile(value) || isNested(value, 4),
  ),
  mesh: when(
    "a mesh, with vertices and triangles",
    (value) => isRecord(value) && isList(value.vertices) && isList(value.triangles),
  ),
  rasters: when(
    "rasters or their files by the names of their covariates",
    (value) =>
      isRecord(value) && Object.values(value).every((each) => isFile(each) || (isRecord(each) && isRecord(each.grid))),
  ),
  plugins: listOf("a list of plugin objects", isRecord),
  callback: when("a function", (value) => typeof value === "function"),
  signal: when("an AbortSignal", (value) => isObject(value) && typeof value.throwIfAborted === "function"),
  other: when("a value", () => true),
};

export const readerOf = ({ type }: OptionDeclaration): Reader => READERS[type];

/** Whether the value names a file that is still to be read. */
export function isPath({ type }: OptionDeclaration, value: unknown): boolean {
  if (type === "rasters") return isRecord(value) && Object.values(value).some(isText);
  return (type === "boundary" || type === "mesh") && isText(value);
}
