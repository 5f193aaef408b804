import { flagOf, option } from "@anisofield/core";
import { SIMULATIONS, type Analysis, type MapChoices, type Rasters } from "./choices";

/** For a POSIX shell. */
const quote = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

const pathOf = ({ name }: File): string => (name.startsWith("-") ? `./${name}` : name);

/** A switch that is off by default is unset, and never false. */
function flags(options: object): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    if (value === undefined || (Array.isArray(value) && value.length === 0)) return [];
    if (typeof value === "boolean") return [value ? flagOf(name) : option(name, false).text];
    // An item that holds a comma needs a flag of its own.
    if (Array.isArray(value) && value.some((item) => item.includes(",")))
      return value.flatMap((item) => flags({ [name]: item }));
    const text = value instanceof File ? pathOf(value) : String(value);
    return text.startsWith("-") ? [quote(`${flagOf(name)}=${text}`)] : [flagOf(name), quote(text)];
  });
}

const rasterFlags = (rasters: Rasters = {}): string[] =>
  Object.entries(rasters).flatMap(([name, { file }]) => flags({ raster: `${name}=${pathOf(file)}` }));

function fitCommand({ source, choices: { raster, ...choices } }: Analysis): string {
  const given = [...flags({ ...choices, ...source.dialect }), ...rasterFlags(raster), ...flags({ out: "result" })];
  return ["anisofield fit", quote(pathOf(source.file)), ...given].join(" ");
}

/** The lines that repeat a fit and its map, in the folder of the files. For an opened fit, the map alone. */
export function commandsFor(
  origin: Analysis | File,
  { at, boundary, raster, cell, draws, threshold }: MapChoices,
  samples: number = SIMULATIONS,
): string {
  const where = [...flags(at ? { at, boundary } : { grid: true, cell, boundary }), ...rasterFlags(raster)];
  const what = flags({ draws, exceed: threshold, samples: samples || undefined, out: "map.csv" });
  const opened = origin instanceof File;
  const predict = ["anisofield predict", opened ? quote(pathOf(origin)) : "result", ...where, ...what].join(" ");
  return opened ? predict : `${fitCommand(origin)}\n${predict}`;
}
