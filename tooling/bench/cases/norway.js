import { readFileSync } from "node:fs";
import { baselineCommand } from "../baseline.js";
import { NORWAY_FIT } from "../problems.js";
import { against, command, dataPath, printTable, time } from "../tools.js";

const SEEDS = [1, 2, 3, 4, 5];
const THRESHOLDS =
  "--range-below 10 --ratio-above 10 --sigma-above 3 --noise-above 3 --coefficient-precision 1e-4".split(" ");

/** The root mean square error of the ends of five intervals, in posterior SDs, against quadrature on the exact field. */
function endError(run) {
  const { interval } = JSON.parse(readFileSync(dataPath("../reference/norway.json"), "utf8")).exact.fits.pc.posterior;
  const errors = SEEDS.flatMap((seed) => {
    const { parameters } = run(...NORWAY_FIT, ...THRESHOLDS, "--no-loo", "--seed", seed).result;
    return ["range", "v1", "v2", "sigma", "noise"].flatMap((name) => {
      const { lower, upper } = parameters[name];
      const [a, b, low, high] = [lower, upper, ...interval[name]].map((x) => (name.startsWith("v") ? x : Math.log(x)));
      return [a - low, b - high].map((gap) => (3.92 * gap) / (high - low));
    });
  });
  return Math.hypot(...errors) / Math.sqrt(errors.length);
}

/** The default fit, as the fastest of three runs in turn, and its accuracy with the thresholds of the reference. */
export default function norway() {
  const runs = [baselineCommand, command];
  const rounds = [0, 1, 2].map(() => runs.map((run) => run(...NORWAY_FIT, "--threads", 2)));
  const seconds = runs.map((_, k) => Math.min(...rounds.map((round) => round[k].seconds)));
  const errors = runs.map(endError);
  printTable(
    runs.map((_, k) => ({
      Version: k ? "This" : "Release 0.1.0",
      Evaluations: rounds[0][k].result.diagnostics.evaluations,
      Time: time(seconds[k]),
      Share: k ? against(seconds[1] / seconds[0], 0.6) : 1,
      "Error of the intervals' ends, in SDs": k ? against(errors[1], errors[0]) : errors[0],
    })),
  );
}
