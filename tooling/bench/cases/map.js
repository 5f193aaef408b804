import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { baselineCommand } from "../baseline.js";
import { NORWAY_FIT } from "../problems.js";
import { against, command, memory, printTable, scratchFolder, time } from "../tools.js";

const SIDE = 500;
const ROUNDS = 5;
const OUTPUTS = ["map.csv", "map.tif"];

/** Fits, and returns the whole `predict` command, with every cell of a lattice over the stations filled. */
function prepareMap(run) {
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
  return (name) =>
    run("predict", folder, "--at", join(folder, "grid.csv"), "--threads", 2, "--out", join(folder, name));
}

/** Each version predicts from its own default fit. They take turns, and the round with the median share counts. */
export default function map() {
  const versions = [baselineCommand, command].map(prepareMap);
  printTable(
    OUTPUTS.map((name) => {
      const rounds = Array.from({ length: ROUNDS }, () => {
        const [baseline, ours] = versions.map((predict) => predict(name));
        return { baseline, ours, share: ours.seconds / baseline.seconds };
      }).sort((a, b) => a.share - b.share);
      const { baseline, ours, share } = rounds[ROUNDS >> 1];
      return {
        Output: name,
        Cells: ours.result.predicted,
        Draws: ours.result.draws,
        Time: time(ours.seconds),
        "Release 0.1.0": time(baseline.seconds),
        Share: against(share, 0.4),
        Least: rounds[0].share,
        Most: rounds.at(-1).share,
        "Peak memory": memory(ours.megabytes),
      };
    }),
  );
}
