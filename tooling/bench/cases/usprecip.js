import { baselineCommand } from "../baseline.js";
import { against, command, fitAndPredict, memory, printTable, splitFolds, time } from "../tools.js";

/** The MAP of the exact field on the same rows, by dense algebra. */
const EXACT = { range: 369, v1: 0.188, v2: 0.253, sigma: 0.81, noise: 0.2047 };

function distanceFromExact({ parameters, theta }) {
  return Math.max(
    ...Object.entries(EXACT).map(([name, exact], k) => {
      const gap = name.startsWith("v") ? parameters[name].map - exact : Math.log(parameters[name].map / exact);
      return Math.abs(gap) / Math.sqrt(theta.covariance[k][k]);
    }),
  );
}

/** Fits 4,724 stations and predicts 1,182, against the release's defaults in the same run. */
export default function usprecip() {
  const files = splitFolds("usprecip/stations.csv");
  const baseline = fitAndPredict(baselineCommand, files, "--value", "anomaly");
  const row = (Fit, { summary, scores, seconds, megabytes }, most = {}) => {
    const show = (value, limit) => (limit ? against(value, limit, (x) => x.toPrecision(4)) : value.toPrecision(4));
    return {
      ...{ Fit, Evaluations: summary.diagnostics.evaluations, Time: time(seconds), Memory: memory(megabytes) },
      Share: show(seconds / baseline.seconds, most.share),
      RMSE: show(scores.rmse, most.rmse),
      "MAP from the exact one, in SDs": show(distanceFromExact(summary), most.distance),
    };
  };
  printTable([
    row("Release 0.1.0", baseline),
    row("Defaults", fitAndPredict(command, files, "--value", "anomaly"), { share: 0.2, rmse: 0.2565 }),
    row("--neighbours", fitAndPredict(command, files, "--neighbours", "--value", "anomaly"), {
      share: 0.05,
      rmse: 0.2555,
      distance: 0.3,
    }),
  ]);
}
