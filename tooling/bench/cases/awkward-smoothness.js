import { fit, isInputError, parseFit, predict } from "anisofield";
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
      const start = process.cpuUsage().user;
      let outcome;
      try {
        // A NaN or an infinity becomes null in JSON, which the reader refuses.
        const fitted = await parseFit(JSON.parse(JSON.stringify(await fit(observations, options))));
        const points = observations.points.slice(0, 8).map((x, k) => (k < 4 ? x : 1.001 * x));
        const { mean, sd } = await predict(fitted, { at: { points } });
        if (![...mean, ...sd].every(Number.isFinite)) throw new Error("A prediction is not finite.");
        const warned = fitted.summary.checks.filter(({ severity }) => severity === "warning").map(({ code }) => code);
        row.Fits++;
        row.Unreliable += Number(warned.includes("pareto-k") || warned.includes("ess"));
        outcome = `[${warned}]`;
      } catch (error) {
        const refused = isInputError(error) && error.code !== "invalid-fit";
        row[refused ? "Refused" : "Faults"]++;
        outcome = refused ? `REFUSED ${error.problem}` : `FAULT ${error.stack}`;
      }
      const seconds = (process.cpuUsage().user - start) / 1e6;
      row.Slowest = Math.max(row.Slowest, seconds);
      console.error(
        `${Smoothness}: ${kind.name}, ${observations.values.length} points: ${seconds.toFixed(1)} s, ${outcome}`,
      );
    }
    rows.push({ ...row, Slowest: time(row.Slowest) });
  }
  printTable(rows);
}
