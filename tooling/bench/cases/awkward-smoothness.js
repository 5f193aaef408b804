import { fit, predict } from "anisofield";
import { attempt, reopened, warningsOf } from "../attempt.js";
import { printTable, time } from "../tools.js";
import { dataSet } from "./awkward.js";

/** Every kind of awkward data, with 5, 6, 9, 21 and 93 points. */
const SETS = [0, 6, 11, 15, 20].flatMap((size) => Array.from({ length: 8 }, (_, kind) => 8 * size + kind));
const VARIANTS = [
  ["estimate", { smoothness: "estimate" }],
  ["0.2", { smoothness: 0.2 }],
  ["3", { smoothness: 3 }],
  ["estimate, --neighbours 10", { smoothness: "estimate", neighbours: 10 }],
];

/** Fits 40 awkward data sets at the ends of the smoothness and with it estimated, and predicts at and beside the data. */
export default async function awkwardSmoothness() {
  const rows = [];
  for (const [Smoothness, options] of VARIANTS) {
    const row = { Smoothness, Fits: 0, Refused: 0, Faults: 0, Unreliable: 0, Slowest: 0 };
    for (const index of SETS) {
      const { kind, observations } = dataSet(index);
      await attempt(row, `${Smoothness}: ${kind.name}, ${observations.values.length} points`, async () => {
        const fitted = await reopened(await fit(observations, options));
        const points = observations.points.slice(0, 8).map((x, k) => (k < 4 ? x : 1.001 * x));
        const { mean, sd } = await predict(fitted, { at: { points } });
        if (![...mean, ...sd].every(Number.isFinite)) throw new Error("A prediction is not finite.");
        const warned = warningsOf(fitted.summary);
        row.Unreliable += Number(warned.includes("pareto-k") || warned.includes("ess"));
        return `[${warned}]`;
      });
    }
    rows.push({ ...row, Slowest: time(row.Slowest) });
  }
  printTable(rows);
}
