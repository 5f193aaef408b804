import { flagOf, SIMULATIONS, type Analysis, type MapChoices } from "./choices";

/** For a POSIX shell. */
const quote = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

const pathOf = ({ name }: File): string => (name.startsWith("-") ? `./${name}` : name);

function flags(options: object): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    if (value === undefined || value === false || (Array.isArray(value) && value.length === 0)) return [];
    if (value === true) return [flagOf(name)];
    const text = value instanceof File ? pathOf(value) : String(value);
    return text.startsWith("-") ? [quote(`${flagOf(name)}=${text}`)] : [flagOf(name), quote(text)];
  });
}

function fitCommands({ source, choices }: Analysis): string[] {
  const split = choices.covariates?.some((name) => name.includes(","));
  return [
    ...(split ? ["# The command line splits lists at commas: first rename each covariate that has one."] : []),
    ["anisofield fit", quote(pathOf(source.file)), ...flags({ ...choices, ...source.dialect, out: "result" })].join(
      " ",
    ),
  ];
}

/** The lines that repeat a fit and its map, in the folder of the files. For an opened fit, the map alone. */
export function commandsFor(
  origin: Analysis | File,
  { at, boundary, threshold }: MapChoices,
  samples: number = SIMULATIONS,
): string {
  const where = { at, grid: !at, boundary, exceed: threshold, samples: samples || undefined, out: "map.csv" };
  const opened = origin instanceof File;
  const predict = ["anisofield predict", opened ? quote(pathOf(origin)) : "result", ...flags(where)].join(" ");
  return [...(opened ? [] : fitCommands(origin)), predict].join("\n");
}
