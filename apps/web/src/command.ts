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

const fitPath = (origin: Analysis | File): string => (origin instanceof File ? quote(pathOf(origin)) : "result");

/** The lines that repeat a fit and its map, in the folder of the files. For an opened fit, the map alone. */
export function commandsFor(
  origin: Analysis | File,
  { at, boundary, raster, cell, draws, times, threshold }: MapChoices,
  samples: number = SIMULATIONS,
): string {
  const where = [...flags(at ? { at, boundary } : { grid: true, cell, boundary }), ...rasterFlags(raster)];
  const what = flags({ times, draws, exceed: threshold, samples: samples || undefined, out: "map.csv" });
  const predict = ["anisofield predict", fitPath(origin), ...where, ...what].join(" ");
  return origin instanceof File ? predict : `${fitCommand(origin)}\n${predict}`;
}

export function totalCommand(origin: Analysis | File, choices: MapChoices, threshold?: number): string {
  const { at, boundary, raster, cell, times } = choices;
  const where = [...flags(at ? { at, area: "auto" } : { regions: boundary, cell }), ...rasterFlags(raster)];
  return ["anisofield total", fitPath(origin), ...where, ...flags({ times, exceed: threshold, below: threshold })].join(
    " ",
  );
}
