import { flagOf, option } from "@anisofield/core";
import { SIMULATIONS, type Analysis, type MapChoices } from "./choices";
import { isOnByDefault } from "./declarations";

/** For a POSIX shell. */
const quote = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

const pathOf = ({ name }: File): string => (name.startsWith("-") ? `./${name}` : name);

function flags(options: object): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    if (value === false && isOnByDefault(name)) return [option(name, false).text];
    if (value === undefined || value === false || (Array.isArray(value) && value.length === 0)) return [];
    if (value === true) return [flagOf(name)];
    // An item that holds a comma needs a flag of its own.
    if (Array.isArray(value) && value.some((item) => item.includes(",")))
      return value.flatMap((item) => flags({ [name]: item }));
    const text = value instanceof File ? pathOf(value) : String(value);
    return text.startsWith("-") ? [quote(`${flagOf(name)}=${text}`)] : [flagOf(name), quote(text)];
  });
}

const fitCommand = ({ source, choices }: Analysis): string =>
  ["anisofield fit", quote(pathOf(source.file)), ...flags({ ...choices, ...source.dialect, out: "result" })].join(" ");

/** The lines that repeat a fit and its map, in the folder of the files. For an opened fit, the map alone. */
export function commandsFor(
  origin: Analysis | File,
  { at, boundary, cell, draws, threshold }: MapChoices,
  samples: number = SIMULATIONS,
): string {
  const where = at ? { at, boundary } : { grid: true, cell, boundary };
  const what = { draws, exceed: threshold, samples: samples || undefined, out: "map.csv" };
  const opened = origin instanceof File;
  const predict = [
    "anisofield predict",
    opened ? quote(pathOf(origin)) : "result",
    ...flags({ ...where, ...what }),
  ].join(" ");
  return opened ? predict : `${fitCommand(origin)}\n${predict}`;
}
