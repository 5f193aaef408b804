import type { SimulateOptions, Simulation } from "anisofield/node";
import type { Command } from "commander";
import { checkDestination, checkFolder } from "../destination";
import { crsFlag, meshFlags, pluginFlags, tableFlags, tailFlags, type CommonFlags } from "../flags";
import { loadLibrary, type Library } from "../library";
import { checklist, print, printJson, table, tellWarnings, tellWritten } from "../output";
import { number, numbers } from "../parsers";
import { withProgress } from "../progress";

const MOST_ROWS = 10;

type Paths = "at" | "varying" | "boundary" | "mesh";
type Flags = Omit<SimulateOptions, Paths> &
  CommonFlags & { readonly [Name in Paths]?: string } & { readonly out: string };

export function addSimulate(program: Command): void {
  const command = program
    .command("simulate")
    .description("draw fields on a grid, and noisy observations of them")
    .optionsGroup("Parameters:")
    .option("--range <n>", "the geometric mean of the two ranges (default: 1/5 of the longer side)", number)
    .option("--kappa <n>", "√8/range, in its place", number)
    .option("--ratio <n>", "the long range over the short one (default: 1)", number)
    .option("--azimuth <degrees>", "the long axis, clockwise from north (default: 90)", number)
    .option("--v1 <n>", "with --v2, the anisotropy as a vector, in place of those two", number)
    .option("--v2 <n>", "its second part", number)
    .option("--sigma <n>", "the SD of the field (default: 1)", number)
    .option("--noise <n>", "the SD of the observations' noise (default: sigma/10)", number)
    .option("--varying <table>", "parameters at points, or the example rotational or radial")
    .optionsGroup("Parameters from a prior:")
    .option("--prior <name>", "pc, eg, uniform or beta: each realization draws what is not given");
  tailFlags(command, ["1/50 of the region's diagonal", "10", "3", "0.3", "0.05"])
    .optionsGroup("What:")
    .option("--realizations <n>", "the number of fields (default: 1)", number)
    .option("--points <n>", "observe at this many random points", number)
    .option("--at <points>", "observe at the points of a CSV, .xlsx or GeoJSON file")
    .option("--covariance-with <x,y>", "also map the covariance with this point", numbers)
    .optionsGroup("Region, method and mesh:")
    .option("--method <name>", "fft or fem (default: fem with --varying, --at or a flag of the mesh)")
    .option("--domain <w,s,e,n>", "a rectangle (default: around the tables, or 0,0,100,100)", numbers)
    .option("--cell <n>", "the side of the grid's cells (default: about 200 along the longer side)", number);
  meshFlags(crsFlag(command)).option("--mesh <file>", "a mesh to use as it is");
  tableFlags(command)
    .optionsGroup("Running:")
    .option("--seed <n>", "the seed of all random draws (default: 1)", number)
    .option("--solver <name>", "wasm or js (default: wasm)");
  pluginFlags(command)
    .optionsGroup("Output:")
    .option("--json", "print the parameters and checks as JSON")
    .requiredOption("--out <path>", "a folder for all formats, or a .csv, .tif or .png file")
    .action(run);
}

async function run({ plugin, ...flags }: Flags): Promise<void> {
  const { out } = flags;
  const inputs = [flags.at, flags.varying, flags.boundary, flags.mesh];
  const stem = /^(.*)\.(csv|tiff?|png)$/i.exec(out)?.[1];
  const tables = ["field.csv", "observations.csv"];
  if (stem === undefined) await checkFolder(out, tables, inputs);
  else
    for (const file of [out, ...tables.map((name) => `${stem}_${name}`)]) await checkDestination(file, "file", inputs);
  const library = await loadLibrary();
  const { summary, files } = await withProgress(async (onProgress) => {
    const simulation = await library.simulate({ ...flags, pluginModules: plugin, onProgress });
    onProgress({ stage: "Writing", done: 0 });
    return { summary: simulation.summary, files: await library.writeSimulation(out, simulation) };
  });
  if (flags.json) printJson({ ...summary, files });
  else print(formatSummary(library, summary));
  if (flags.json || !process.stdout.isTTY) tellWarnings(summary.checks);
  tellWritten(files);
}

function formatSummary({ formatNumber }: Library, summary: Simulation["summary"]): string {
  const { realizations, grid, observations, mesh, prior, parameters, draws, checks } = summary;
  const what = `${realizations} ${realizations === 1 ? "field" : "fields"} on a grid of ${grid.columns} by ${grid.rows}`;
  const how = mesh ? `finite elements on ${draws && realizations > 1 ? "up to " : ""}${mesh.vertices} vertices` : "FFT";
  const names = ["range", "ratio", "azimuth", "v1", "v2", "sigma", "noise"] as const;
  const rows = (draws ?? [parameters]).slice(0, MOST_ROWS).map((set) =>
    names.map((name) => {
      if (name === "azimuth" && set.ratio === 1) return "-";
      const value = set[name];
      return value === null ? "varies" : formatNumber(name.startsWith("v") ? Number(value.toFixed(4)) : value);
    }),
  );
  return [
    `Simulated ${what}${observations > 0 ? ` and at ${observations} points` : ""}, by ${how}.`,
    `\nParameters${prior === null ? "" : `, drawn from the ${prior} prior`}\n${table([names, ...rows], 0)}`,
    draws && draws.length > MOST_ROWS && `  and ${draws.length - MOST_ROWS} more, which --json prints`,
    checks.length > 0 && `\nChecks\n${checklist(checks)}`,
  ]
    .filter(Boolean)
    .join("\n");
}
