// Usage: total-coverage for counts, or total-coverage=gaussian.
import { createRandom } from "@anisofield/core";
import { poissonLikelihood } from "@anisofield/likelihoods";
import { simulateGrid } from "@anisofield/matern";
import { fit, total } from "anisofield/node";
import { printTable } from "../tools.js";

const SURVEYS = 200;
const [SIDE, STATIONS] = [40, 100];
const FIELD = { range: 15, v: [0.4, 0.3], sigma: 0.8 };
const WANTED = [0.92, 0.98];

const { quantile } = poissonLikelihood.create({}).at([]);
const KINDS = {
  poisson: { expected: Math.exp, measure: (eta, random) => quantile(random.uniform(), eta), threshold: 5 },
  gaussian: { expected: (eta) => eta, measure: (eta, random) => eta + 0.3 * random.normal(), threshold: 1.5 },
};

/** The truth is a Matérn field on a grid, which no mesh has seen. The fit estimates every parameter, on its own mesh. */
export default async function run(likelihood = "poisson") {
  const { expected, measure, threshold } = KINDS[likelihood];
  const at = Array.from({ length: SIDE * SIDE }, (_, i) => ({ x: i % SIDE, y: -Math.floor(i / SIDE) }));
  const tallies = { Total: [0, 0], [`Area above ${threshold}`]: [0, 0] };
  for (let survey = 0; survey < SURVEYS; survey++) {
    const random = createRandom(`survey ${survey}`);
    const etas = simulateGrid({ columns: SIDE, rows: SIDE, cell: 1, ...FIELD, random }).map((value) => value + 1);
    const rows = Array.from({ length: STATIONS }, () => {
      const cell = Math.floor(random.uniform() * at.length);
      return { ...at[cell], value: measure(etas[cell], random) };
    });
    const quick = { engine: "laplace", loo: false, meshCheck: false, threads: 1, seed: survey };
    const fitted = await fit(rows, { value: "value", likelihood, ...quick });
    const [found] = (await total(fitted, { at, area: 1, exceed: threshold, samples: 1000, threads: 1 })).totals;
    const truths = [
      etas.reduce((sum, eta) => sum + expected(eta), 0),
      etas.filter((eta) => expected(eta) > threshold).length,
    ];
    [found.total, found.exceed[0]].forEach(({ lower, upper }, q) => {
      const tally = Object.values(tallies)[q];
      tally[0] += Number(truths[q] < lower);
      tally[1] += Number(truths[q] > upper);
    });
  }
  printTable(
    Object.entries(tallies).map(([Quantity, [below, above]]) => {
      const share = 1 - (below + above) / SURVEYS;
      const verdict = share >= WANTED[0] && share <= WANTED[1] ? "within" : "MISSES";
      return {
        Quantity,
        Covered: `${(100 * share).toFixed(1)}% (${verdict} 92% to 98%)`,
        "Truth below": below,
        "Truth above": above,
      };
    }),
  );
}
