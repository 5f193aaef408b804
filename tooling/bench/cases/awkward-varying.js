import { fit, predict } from "anisofield";
import { attempt, reopened, warningsOf } from "../attempt.js";
import { printTable, time } from "../tools.js";
import { dataSet as countSet, KINDS as COUNT_KINDS } from "./awkward-counts.js";
import { dataSet, KINDS } from "./awkward.js";

/** Of each kind, the sets of 5, 11, 35 and about 200 points. */
const ROUNDS = [0, 12, 17, 22];
const PRIORS = ["pc", "eg", "uniform", "beta"];

function* cases() {
  for (const [r, round] of ROUNDS.entries()) {
    for (const [k, { name }] of KINDS.entries()) {
      const { points, values } = dataSet(round * KINDS.length + k).observations;
      const rows = Array.from(values, (z, i) => ({ x: points[2 * i], y: points[2 * i + 1], z }));
      yield { name, rows, options: { prior: PRIORS[(r + k) % PRIORS.length] } };
    }
  }
  for (const kind of COUNT_KINDS) {
    for (const [k, likelihood] of kind.under.entries()) {
      const rows = countSet(kind, likelihood, k % 2 ? 120 : 40);
      yield { name: kind.name, rows, options: { likelihood, covariates: ["w"] } };
    }
  }
}

/** The awkward data sets with --vary all, fitted, reopened and predicted. The argument is "first:last" to run a part. */
export default async function awkwardVarying(part = "0") {
  const [first, last] = part.split(":").map(Number);
  const table = new Map();
  for (const [run, { name, rows, options }] of [...[...cases()].entries()].slice(first, last)) {
    const row = table.get(name) ?? {
      Data: name,
      Fits: 0,
      Refused: 0,
      Faults: 0,
      "No mode": 0,
      Unwarned: 0,
      Slowest: 0,
    };
    table.set(name, row);
    await attempt(row, `${run} ${name}, ${rows.length} points, ${options.prior ?? options.likelihood}`, async () => {
      const stored = await reopened(await fit(rows, { ...options, value: "z", vary: "all" }));
      const at = rows.slice(0, 5).map(({ x, y, w = 0 }) => ({ x, y, w }));
      const { mean, sd, obsUpper, parameters } = await predict(stored, { at, parameters: true });
      if ([...mean, ...sd, ...obsUpper, ...parameters.range].some(Number.isNaN))
        throw new Error("A prediction is NaN.");
      const warned = warningsOf(stored.summary);
      row["No mode"] += Number(warned.includes("optimizer"));
      row.Unwarned += Number(rows.length < 100 && !warned.includes("vary-few-points"));
      return `${stored.summary.mesh.vertices} vertices, ${stored.summary.diagnostics.evaluations} evaluations [${warned}]`;
    });
  }
  printTable([...table.values()].map((row) => ({ ...row, Slowest: time(row.Slowest) })));
}
