import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { against, command, dataPath, memory, printTable, scratchFolder, time } from "../tools.js";

/** Stations from all over the country, evenly through the file. */
function thinned(count) {
  const [head, ...lines] = readFileSync(dataPath("usprecip/stations.csv"), "utf8").trim().split(/\r?\n/);
  const rows = Array.from({ length: count }, (_, i) => lines[Math.floor((i * lines.length) / count)]);
  const path = join(scratchFolder(), "stations.csv");
  writeFileSync(path, `${[head, ...rows].join("\n")}\n`);
  return path;
}

/** Whole commands on two cores, with the default engine and leave-one-out. */
export default function smoothness() {
  const row = (Fit, most, path, ...options) => {
    const flags = ["--value", "anomaly", "--smoothness", "estimate", "--threads", 2];
    const { result, seconds, megabytes } = command("fit", path, ...options, ...flags);
    const { median, lower, upper } = result.parameters.smoothness;
    return {
      ...{ Fit, Evaluations: result.diagnostics.evaluations },
      ...{ Time: against(seconds, most, time), Memory: memory(megabytes) },
      Smoothness: `${median.toFixed(2)} (${lower.toFixed(2)} to ${upper.toFixed(2)})`,
    };
  };
  printTable([
    row("500 stations", 30, thinned(500)),
    row("5,906 stations, --neighbours", 20, dataPath("usprecip/stations.csv"), "--neighbours"),
  ]);
}
