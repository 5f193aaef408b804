import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { baselineCommand } from "../baseline.js";
import { NORWAY_FIT } from "../problems.js";
import { against, command, memory, printTable, scratchFolder, time } from "../tools.js";

const SIDE = 500;
const OUTPUTS = ["map.csv", "map.tif"];

/** The whole `predict` command, with every cell of a lattice over the stations filled, to CSV and to GeoTIFF. */
function timeMaps(run) {
  const folder = scratchFolder();
  run(...NORWAY_FIT, "--no-loo", "--no-report", "--out", folder);
  const { points } = JSON.parse(readFileSync(join(folder, "fit.json"), "utf8")).data;
  const [x, y] = [0, 1].map((axis) => {
    const values = points.filter((_, k) => k % 2 === axis);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return (step) => least + ((most - least) * step) / (SIDE - 1);
  });
  const cells = Array.from(
    { length: SIDE * SIDE },
    (_, k) => `${x(k % SIDE)},${y(Math.floor(k / SIDE))},${(k % 97) / 100}`,
  );
  writeFileSync(join(folder, "grid.csv"), `x,y,altitude\n${cells.join("\n")}\n`);
  return OUTPUTS.map((name) =>
    run("predict", folder, "--at", join(folder, "grid.csv"), "--threads", 2, "--out", join(folder, name)),
  );
}

/** Each version predicts from its own default fit. */
export default function map() {
  const [baseline, ours] = [baselineCommand, command].map(timeMaps);
  printTable(
    ours.map(({ result, seconds, megabytes }, k) => ({
      Output: OUTPUTS[k],
      Cells: result.predicted,
      Draws: result.draws,
      Time: time(seconds),
      "Release 0.1.0": time(baseline[k].seconds),
      Share: against(seconds / baseline[k].seconds, 0.4),
      "Peak memory": memory(megabytes),
    })),
  );
}
