import { Command } from "commander";
import manifest from "../package.json" with { type: "json" };
import { addCompare } from "./commands/compare";
import { addDemo } from "./commands/demo";
import { addFit } from "./commands/fit";
import { addMesh } from "./commands/mesh";
import { addPlugins } from "./commands/plugins";
import { addPredict } from "./commands/predict";
import { addReport } from "./commands/report";

export function createProgram(): Command {
  const program = new Command("anisofield")
    .description("Maps with honest uncertainty from scattered measurements, and the direction of their correlation.")
    .version(manifest.version)
    .allowExcessArguments(false)
    .showHelpAfterError("Add --help to see the options.")
    .exitOverride();
  for (const add of [addDemo, addFit, addPredict, addReport, addCompare, addMesh, addPlugins]) add(program);
  return program;
}
