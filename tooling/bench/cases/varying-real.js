import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { against, command, dataPath, fitAndPredict, memory, printTable, scratchFolder, time } from "../tools.js";
import { simulatedRows, turningAxis } from "./varying.js";

function writeSplit(head, train, test) {
  const folder = scratchFolder();
  return Object.entries({ train, test }).map(([name, lines]) => {
    writeFileSync(join(folder, `${name}.csv`), `${[head, ...lines].join("\n")}\n`);
    return join(folder, `${name}.csv`);
  });
}

/** By the file's own folds, or else by every fifth row. */
function splits(path, folds) {
  const [head, ...lines] = readFileSync(dataPath(path), "utf8").trim().split(/\r?\n/);
  const column = head.split(",").indexOf("fold");
  const foldOf = (line, i) => (column < 0 ? (i % 5) + 1 : Number(line.split(",")[column]));
  return folds.map((fold) =>
    writeSplit(head, ...[false, true].map((held) => lines.filter((line, i) => (foldOf(line, i) === fold) === held))),
  );
}

async function simulatedSplit() {
  const lines = (await simulatedRows(11, 2500, { varying: turningAxis })).map(({ x, y, z }) => [x, y, z].join());
  return [writeSplit("x,y,z", lines.slice(0, 1500), lines.slice(1500))];
}

const FIVE = [1, 2, 3, 4, 5];
const CASES = {
  simulated: { splits: simulatedSplit, options: ["--value", "z"], seconds: 90 },
  usprecip: {
    splits: () => splits("usprecip/stations.csv", [1]),
    ...{ options: ["--value", "anomaly"], seconds: 300, megabytes: 2048 },
  },
  swiss: {
    splits: () => [["train", "test"].map((name) => dataPath(`swiss/${name}.csv`))],
    options: ["--value", "rainfall"],
  },
  colorado: {
    splits: () => splits("colorado/stations.csv", FIVE),
    options: ["--value", "precip", "--covariates", "elev", "--transform", "log"],
  },
  norway: {
    splits: () => splits("norway/stations.csv", FIVE),
    options: ["--value", "precipitation", "--covariates", "altitude"],
  },
};

/** Held-out scores with and without --vary all, on the values' own scale. The argument names one data set. */
export default async function varyingReal(only) {
  const rows = [];
  for (const [Data, { options, seconds, megabytes, splits }] of Object.entries(CASES)) {
    if (only && only !== Data) continue;
    const files = await splits();
    for (const extra of [[], ["--vary", "all"]]) {
      const runs = files.map((pair) => fitAndPredict(command, pair, ...options, ...extra));
      const mean = (of) => runs.reduce((sum, { scores }) => sum + of(scores), 0) / runs.length;
      const most = (name, limit, show) => {
        const value = Math.max(...runs.map((run) => run[name]));
        return limit && extra.length > 0 ? against(value, limit, show) : show(value);
      };
      rows.push({
        ...{
          Data,
          Fit: extra.join(" ") || "stationary",
          RMSE: Math.sqrt(mean(({ rmse }) => rmse ** 2)).toPrecision(4),
        },
        ...{ CRPS: mean(({ crps }) => crps).toPrecision(4), "Log score": mean(({ log }) => log).toFixed(3) },
        ...{ Coverage: mean(({ coverage }) => coverage), "A fit": most("fit", seconds, time) },
        Memory: most("megabytes", megabytes, memory),
      });
      console.error(JSON.stringify(rows.at(-1)));
    }
  }
  printTable(rows);
}
