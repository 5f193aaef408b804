import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { NORWAY_FIT } from "../problems.js";
import { against, command, memory, printTable, scratchFolder, time } from "../tools.js";

const SIDE = 500;

/** The whole `predict` command, with every cell of a lattice over the stations filled, to CSV and to GeoTIFF. */
export default function map() {
  const folder = scratchFolder();
  command(...NORWAY_FIT, "--no-loo", "--no-report", "--out", folder);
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
  printTable(
    ["map.csv", "map.tif"].map((name) => {
      const { result, seconds, megabytes } = command(
        "predict",
        folder,
        "--at",
        join(folder, "grid.csv"),
        "--out",
        join(folder, name),
      );
      return {
        Output: name,
        Cells: result.predicted,
        Draws: result.draws,
        Time: against(seconds, 10, time),
        "Peak memory": memory(megabytes),
      };
    }),
  );
}
