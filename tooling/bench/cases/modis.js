import { join } from "node:path";
import { against, command, dataPath, memory, printTable, scratchFolder, time } from "../tools.js";

/** The satellite image of Heaton and others (2019). Its test values are read only to score the prediction. */
export default function modis() {
  const folder = scratchFolder();
  const options = "--value temperature --covariates x,y --scales 2 --engine laplace --threads 2".split(" ");
  const fit = command("fit", dataPath("modis/train.csv"), ...options, "--out", folder);
  const predict = command("predict", folder, "--at", dataPath("modis/test.csv"), "--out", join(folder, "test.csv"));
  const { rmse, crps, coverage } = predict.result.scores;
  printTable([
    {
      Vertices: fit.result.mesh.vertices,
      Fit: time(fit.seconds),
      "Fit and predict": against(fit.seconds + predict.seconds, 600, time),
      "Peak memory": against(Math.max(fit.megabytes, predict.megabytes), 4000, memory),
      RMSE: against(rmse, 1.53),
      CRPS: against(crps, 0.83),
      "95% coverage": coverage,
    },
  ]);
  console.error(JSON.stringify(fit.result));
}
