import { createRandom } from "@anisofield/core";
import { likelihoods } from "@anisofield/likelihoods";
import { fit, predict } from "anisofield";
import { attempt, reopened, warningsOf } from "../attempt.js";
import { drawField } from "../problems.js";
import { printTable, time } from "../tools.js";

const SIZES = [10, 40, 120];
const COUNTS = ["poisson", "negative-binomial", "tweedie"];
/** `level` is the mean of η, and `spoil` changes the drawn values. */
export const KINDS = [
  { name: "nearly all zeros", under: ["binomial", ...COUNTS], level: -4, spoil: (rows) => (rows[0].z = 1) },
  { name: "one huge value", under: [...COUNTS, "gamma"], level: 1, spoil: (rows) => (rows[0].z = 1e7) },
  { name: "values in the millions", under: [...COUNTS, "gamma"], level: 15 },
  {
    name: "separation by a covariate",
    under: ["binomial"],
    level: 0,
    spoil: (rows) => rows.forEach((row) => (row.z = Number(row.w > 0))),
  },
  {
    name: "separation by place",
    under: ["binomial", "poisson"],
    level: 0,
    spoil: (rows) => rows.forEach((row) => (row.z = Number(row.x > 0.5))),
  },
];

export function dataSet({ name, level, spoil }, likelihood, count) {
  const random = createRandom(count).fork(name).fork(likelihood);
  const points = new Float64Array(2 * count).map(() => random.uniform());
  const own = likelihoods.find((plugin) => plugin.name === likelihood).create({});
  const { quantile } = own.at(own.parameters.map(() => 0.5));
  const rows = Array.from(drawField(points, [2.2, 0.3, 0, 0], random), (eta, i) => ({
    ...{ x: points[2 * i], y: points[2 * i + 1], w: random.normal() },
    z: quantile(random.uniform(), level + eta),
  }));
  spoil?.(rows);
  return rows;
}

/** Awkward values under each likelihood that takes them, fitted and predicted with no other option. */
export default async function awkwardCounts() {
  const table = [];
  for (const kind of KINDS) {
    const row = { Data: kind.name, Fits: 0, Refused: 0, Faults: 0, Slowest: 0 };
    for (const [likelihood, count] of kind.under.flatMap((name) => SIZES.map((size) => [name, size]))) {
      const rows = dataSet(kind, likelihood, count);
      await attempt(row, `${kind.name}, ${likelihood}, ${count} points`, async () => {
        const fitted = await reopened(await fit(rows, { value: "z", covariates: ["w"], likelihood }));
        const { mean, sd, lower, upper, obsSd, obsUpper } = await predict(fitted, { at: rows.slice(0, 5) });
        if (![mean, sd, lower, upper, obsSd, obsUpper].every((layer) => layer.every(Number.isFinite)))
          throw new Error("A prediction is not finite.");
        return `[${warningsOf(fitted.summary)}]`;
      });
    }
    table.push({ ...row, Slowest: time(row.Slowest) });
  }
  printTable(table);
}
