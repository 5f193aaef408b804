import { join } from "node:path";
import { writeFileSync } from "node:fs";
import { createRandom } from "@anisofield/core";
import { simulateGrid } from "@anisofield/matern";
import { against, command, memory, printTable, scratchFolder, time } from "../tools.js";

const SIDE = 2600;

/** Random cells of one simulated grid, with a range of 60 cells. */
function writePoints(field, count, random) {
  const rows = Array.from({ length: count }, () => {
    const [column, row] = [0, 1].map(() => Math.floor(SIDE * random.uniform()));
    return `${1000 + column},${9000 - row},${(field[row * SIDE + column] + 0.3 * random.normal()).toFixed(4)}`;
  });
  const path = join(scratchFolder(), "points.csv");
  writeFileSync(path, `x,y,z\n${rows.join("\n")}\n`);
  return path;
}

/** A whole fit with --neighbours, to 100,000 points and then a million. The argument limits the number. */
export default function scattered(most = 1e6) {
  const random = createRandom("scattered");
  const field = simulateGrid({ columns: SIDE, rows: SIDE, cell: 1, range: 60, v: [0.4, 0.3], sigma: 1, random });
  const counts = [1e5, 1e6].filter((count) => count <= Number(most));
  const runs = counts.map((count) =>
    command("fit", writePoints(field, count, random), "--neighbours", "--value", "z", "--threads", 2),
  );
  printTable(
    runs.map(({ result, seconds, megabytes }, k) => ({
      Points: counts[k],
      Engine: result.model.engine,
      "Range (60)": result.parameters.range.median,
      "Noise (0.3)": result.parameters.noise.median,
      Time: against(seconds, k === 0 ? 60 : 12 * runs[0].seconds, time),
      "Peak memory": against(megabytes, k === 0 ? 1024 : 6144, memory),
    })),
  );
}
