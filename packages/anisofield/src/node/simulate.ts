import { readdir, rm, stat } from "node:fs/promises";
import { basename, extname, join } from "node:path";
import { InputError, option, say } from "@anisofield/core";
import { acceptDeclared, simulateOptions } from "@anisofield/core/options";
import { readJsonFile, writeAtomic } from "@anisofield/io/node";
import type { Report } from "../report";
import * as portable from "../simulate";
import { openData, openOptions, readFit, type WithFiles } from "./inputs";

type Tables = "at" | "varying";

export type SimulateOptions = WithFiles<Omit<portable.SimulateOptions, Tables>> & {
  readonly [Name in Tables]?: portable.SimulateOptions[Name] | string;
} & {
  /** The path that `writeSimulation` will be given, to refuse at once what it would refuse afterwards. */
  readonly out?: string;
};

const FORMATS = new Map<string, portable.SimulationFormat>([
  [".csv", "csv"],
  [".tif", "geotiff"],
  [".tiff", "geotiff"],
  [".png", "png"],
]);
const MOST_IMAGES = 1000;
const SUMMARY = "simulation.json";

/** Undefined for a folder. */
function formatOf(path: string, realizations: number): portable.SimulationFormat | undefined {
  const extension = extname(path).toLowerCase();
  const format = FORMATS.get(extension);
  if (!format && /^\.(json|geojson|xlsx|txt|tsv|svg|jpe?g|html|nc)$/.test(extension)) {
    const problem = `A simulation cannot be written as ${extension}.`;
    throw new InputError({
      code: "invalid-option",
      problem,
      remedy: say`Give ${option("out")} a folder, or end it with .csv, .tif or .png.`,
    });
  }
  if (format !== "csv" && realizations > MOST_IMAGES) {
    const problem = `Each realization is an image, and the limit is ${MOST_IMAGES}.`;
    throw new InputError({
      code: "too-large",
      problem,
      remedy: say`Lower ${option("realizations")}, or end ${option("out")} with .csv.`,
    });
  }
  return format;
}

export async function simulate(options: SimulateOptions = {}): Promise<portable.Simulation> {
  options = acceptDeclared(simulateOptions(), options, { paths: true }).options;
  const { at, varying, out, realizations = 1 } = options;
  if (out !== undefined) formatOf(out, realizations);
  return portable.simulate({
    ...(await openOptions<Omit<portable.SimulateOptions, Tables>>(options)),
    at: await openData(at, options),
    varying: await openVarying(varying, options),
  });
}

/** A fit is named by its folder, or by a file whose name ends in fit.json. Other JSON may be a table. */
async function openVarying(
  varying: SimulateOptions["varying"],
  options: SimulateOptions,
): Promise<portable.SimulateOptions["varying"]> {
  if (typeof varying !== "string" || varying === "rotational" || varying === "radial") return varying;
  const isFit = /fit\.json$/i.test(varying) || (await stat(varying).catch(() => undefined))?.isDirectory();
  return isFit ? readFit(varying) : openData<never>(varying, options);
}

/**
 * Writes every format into a folder, or the one that the extension names. A .csv holds the observations if there are
 * any, and else the grid. Further layers go beside the first, as map_field_2.tif does beside map.tif.
 */
export async function writeSimulation(path: string, simulation: portable.Simulation): Promise<string[]> {
  const { summary, observations, covariances } = simulation;
  const written: string[] = [];
  const write = async (format: portable.SimulationFormat, grid: boolean, place: (name: string) => string) => {
    for (const { name, content } of await portable.formatSimulation(simulation, { format, grid })) {
      await writeAtomic(place(name), content);
      written.push(place(name));
    }
  };
  const format = formatOf(path, summary.realizations);
  if (format) {
    const extension = extname(path);
    const stem = path.slice(0, -extension.length);
    const table = format === "csv" && observations !== null;
    const main = table ? /^observations$/ : /^field(_1)?$/;
    await write(format, !table || covariances.length > 0, (name) =>
      main.test(name) ? path : `${stem}_${name}${extension}`,
    );
    if (format !== "csv") await write("csv", false, (name) => `${stem}_${name}.csv`);
    return written;
  }

  const earlier = await readJsonFile(join(path, SUMMARY)).catch(() => undefined);
  await write("csv", true, (name) => join(path, `${name}.csv`));
  await write("geotiff", true, (name) => join(path, `${name}.tif`));
  await write("png", true, (name) => join(path, `${name}.png`));
  const files = written.map((file) => basename(file));
  // What an earlier simulation wrote here would pass for this one's.
  const { files: stale } = Object(earlier) as { files?: unknown };
  for (const name of await readdir(path)) {
    const ours = Array.isArray(stale) && stale.includes(name) && /^(field|covariance|observations)/.test(name);
    if (ours && !files.includes(name)) await rm(join(path, name), { force: true });
  }
  await writeAtomic(join(path, SUMMARY), `${JSON.stringify({ ...summary, files }, null, 2)}\n`);
  return [...written, join(path, SUMMARY)];
}

/** Writes index.html and each figure's SVG into a folder. The page's path comes first. */
export async function writeFigures(folder: string, { html, figures }: Report): Promise<string[]> {
  const files = [["index.html", html], ...figures.map(({ name, svg }) => [`${name}.svg`, svg])];
  for (const [name, content] of files) await writeAtomic(join(folder, name), content);
  return files.map(([name]) => join(folder, name));
}
