import { flagOf } from "../phrase";
import type { OptionDeclaration, OptionList } from "./declaration";

/** Stand for what was given as content, and has no path. */
const [DATA, FILE] = ["DATA", "FILE"];

const quoted = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

/** The values of a flag, each of which repeats it. */
function wordsOf({ type }: OptionDeclaration, value: unknown): string[] {
  const path = (file: unknown): string => (typeof file === "string" ? file : FILE);
  if (type === "json") return [JSON.stringify(value)];
  if (type === "boundary" || type === "mesh" || type === "table") return [path(value)];
  if (type === "rasters") return Object.entries(Object(value)).map(([name, file]) => `${name}=${path(file)}`);
  if (Array.isArray(value)) return type === "columns" || type === "texts" ? value.map(String) : [value.join()];
  if (typeof value !== "object") return [value === Infinity ? "inf" : String(value)];
  const pairs = Object.entries(Object(value)).filter(([, entry]) => entry !== undefined);
  return pairs.length > 0 ? [pairs.map((pair) => pair.join("=")).join()] : [];
}

/** The command that makes the same fit as these options, for a POSIX shell. */
export function commandLine(list: OptionList, data: string | undefined, options: object): string {
  const values: Record<string, unknown> = { ...options };
  const needed = list.options.filter(
    ({ name, shapesFit }) => shapesFit || name === "pluginModules" || name === "maxRows",
  );
  const flags = needed.flatMap((declaration) => {
    const { name, type, bare, default: usual = false } = declaration;
    const [flag, value] = [flagOf(declaration.flag ?? name), values[name] ?? undefined];
    if (value === undefined || ((type === "switch" || bare !== undefined) && value === usual)) return [];
    if (typeof value === "boolean") return value ? flag : `--no-${flag.slice(2)}`;
    return wordsOf(declaration, value).map((word) => `${flag}${word.startsWith("-") ? "=" : " "}${quoted(word)}`);
  });
  return ["anisofield", list.call, quoted(data ?? DATA), ...flags].join(" ");
}
