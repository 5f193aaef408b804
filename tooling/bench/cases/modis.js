import { baselineCommand } from "../baseline.js";
import { against, command, dataPath, fitAndPredict, memory, printTable, time } from "../tools.js";

/** The satellite image of Heaton and others (2019). Its test values are read only to score the prediction. */
export default function modis() {
  const options = "--value temperature --covariates x,y --scales 2 --engine laplace".split(" ");
  const files = ["modis/train.csv", "modis/test.csv"].map(dataPath);
  const [baseline, ours] = [baselineCommand, command].map((run) => fitAndPredict(run, files, ...options));
  for (const { summary } of [baseline, ours]) console.error(JSON.stringify(summary));
  printTable(
    [baseline, ours].map(({ summary, scores, fit, seconds, megabytes }, judged) => ({
      Version: judged ? "This" : "Release 0.1.0",
      Vertices: summary.mesh.vertices,
      Fit: time(fit),
      "Fit and predict": time(seconds),
      Share: judged ? against(seconds / baseline.seconds, 0.45) : 1,
      "Peak memory": judged ? against(megabytes, baseline.megabytes, memory) : memory(megabytes),
      RMSE: judged ? against(scores.rmse, 1.37) : scores.rmse,
      CRPS: judged ? against(scores.crps, 0.73) : scores.crps,
      "95% coverage": scores.coverage,
    })),
  );
}
