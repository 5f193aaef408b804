import { against, command, dataPath, memory, printTable, time } from "../tools.js";

const MOST_SECONDS = 120;

/** `compare --models auto` on about 250 stations, on two cores. */
export default function models() {
  const row = (Data, path, ...options) => {
    const { result, seconds, megabytes } = command(
      "compare",
      dataPath(path),
      ...options,
      "--models",
      "auto",
      "--threads",
      2,
    );
    return {
      ...{ Data, Rows: result.models[0].fit.data.used, Models: result.models.length, Failed: result.failed.length },
      ...{ Time: against(seconds, MOST_SECONDS, time), Memory: memory(megabytes) },
      ...{ Best: result.models[0].name, Recommended: result.recommended.name },
    };
  };
  printTable([
    row("Colorado", "colorado/stations.csv", "--value", "precip", "--covariates", "elev"),
    row("Norway", "norway/stations.csv", "--value", "precipitation", "--covariates", "altitude"),
  ]);
}
