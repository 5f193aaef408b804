import { pluginsOptions } from "@anisofield/core/options";
import type { Command } from "commander";
import { addFlags, type CommonFlags } from "../flags";
import { loadLibrary } from "../library";
import { print, printJson, table } from "../output";

export function addPlugins(program: Command): void {
  const command = program
    .command("plugins")
    .description("list the priors, solvers, fields, engines, scores and executors");
  addFlags(command, pluginsOptions()).action(run);
}

async function run(flags: CommonFlags): Promise<void> {
  const all = await (await loadLibrary()).listPlugins(flags);
  const plugins = [...new Set(all.map(({ kind }) => kind))]
    .flatMap((kind) => all.filter((plugin) => plugin.kind === kind))
    .map(({ kind, name, description = "" }) => ({ kind, name, description }));
  if (flags.json) printJson({ plugins });
  else print(table([["Kind", "Name", "Description"], ...plugins.map(Object.values)], 3));
}
