import { option } from "@anisofield/core";
import { simulateOptions } from "@anisofield/core/options";
import type { SimulateOptions, Simulation } from "anisofield/node";
import type { Command } from "commander";
import { checkDestination, checkFolder } from "../destination";
import { addFlags, type CommonFlags } from "../flags";
import { loadLibrary, type Library } from "../library";
import { checklist, print, printJson, table, tellWarnings, tellWritten } from "../output";
import { withProgress } from "../progress";

const MOST_ROWS = 10;

type Paths = "at" | "varying" | "boundary" | "mesh";
type Flags = Omit<SimulateOptions, Paths> &
  CommonFlags & { readonly [Name in Paths]?: string } & { readonly out: string };

export function addSimulate(program: Command): void {
  const command = program.command("simulate").description("draw fields on a grid, and noisy observations of them");
  addFlags(command, simulateOptions()).action(run);
}

async function run(flags: Flags): Promise<void> {
  const { out } = flags;
  const inputs = [flags.at, flags.varying, flags.boundary, flags.mesh];
  const stem = /^(.*)\.(csv|tiff?|png)$/i.exec(out)?.[1];
  const tables = ["field.csv", "observations.csv"];
  if (stem === undefined) await checkFolder(out, tables, inputs);
  else
    for (const file of [out, ...tables.map((name) => `${stem}_${name}`)]) await checkDestination(file, "file", inputs);
  const library = await loadLibrary();
  const { summary, files } = await withProgress(async (onProgress) => {
    const simulation = await library.simulate({ ...flags, onProgress });
    onProgress({ stage: "Writing", done: 0 });
    return { summary: simulation.summary, files: await library.writeSimulation(out, simulation) };
  });
  if (flags.json) printJson({ ...summary, files });
  else print(formatSummary(library, summary));
  if (flags.json || !process.stdout.isTTY) tellWarnings(summary.checks);
  tellWritten(files);
}

function formatSummary({ formatNumber }: Library, summary: Simulation["summary"]): string {
  const { realizations, grid, observations, mesh, prior, parameters, draws, likelihood, checks } = summary;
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
  const { name: kind, parameters: own, ...shared } = likelihood ?? {};
  const settings = Object.entries({ ...own, ...shared }).flatMap(([name, value]) =>
    typeof value === "number" ? [`${name} ${formatNumber(value)}`] : [],
  );
  return [
    `Simulated ${what}${observations > 0 ? ` and at ${observations} points` : ""}, by ${how}.`,
    `\nParameters${prior === null ? "" : `, drawn from the ${prior} prior`}\n${table([names, ...rows], 0)}`,
    draws && draws.length > MOST_ROWS && `  and ${draws.length - MOST_ROWS} more, which ${option("json")} prints`,
    kind && `\nThe values are ${kind}, with ${settings.join(", ")}.`,
    checks.length > 0 && `\nChecks\n${checklist(checks)}`,
  ]
    .filter(Boolean)
    .join("\n");
}
