import { option } from "@anisofield/core";
import { Command } from "commander";
import manifest from "../package.json" with { type: "json" };
import { addCompare } from "./commands/compare";
import { addDemo } from "./commands/demo";
import { addDraws } from "./commands/draws";
import { addFigures } from "./commands/figures";
import { addFit } from "./commands/fit";
import { addMesh } from "./commands/mesh";
import { addPlugins } from "./commands/plugins";
import { addPredict } from "./commands/predict";
import { addReport } from "./commands/report";
import { addSimulate } from "./commands/simulate";
import { addStudy } from "./commands/study";
import { addTotal } from "./commands/total";
import { addWorker } from "./commands/worker";
import { hidePassword } from "./failure";
import { checkStdin } from "./stdin";

export function createProgram(): Command {
  const program = new Command("anisofield")
    .description("Maps with honest uncertainty from scattered measurements, and the direction of their correlation.")
    .version(manifest.version)
    .allowExcessArguments(false)
    .showHelpAfterError(`Add ${option("help")} to see the options.`)
    .configureOutput({ outputError: (text, write) => write(hidePassword(text)) })
    .hook("preAction", (_, command) => checkStdin(command))
    .exitOverride();
  for (const add of [addDemo, addFit, addPredict, addTotal, addReport, addDraws, addCompare, addMesh]) add(program);
  for (const add of [addSimulate, addStudy, addWorker, addFigures, addPlugins]) add(program);
  return program;
}
