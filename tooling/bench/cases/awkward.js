import { kappaFromRange, vectorFromAxes } from "@anisofield/anisotropy";
import { createRandom } from "@anisofield/core";
import { fit, isInputError, parseFit } from "anisofield";
import { drawField } from "../problems.js";
import { printTable, time } from "../tools.js";

const PRIORS = ["pc", "eg", "uniform", "beta"];
const SETS = 200;

const anywhere = (random) => [random.uniform(), random.uniform()];
/** `expects` lists warnings of which a fit should give one. */
export const KINDS = [
  {
    name: "clusters",
    place: (random, i) => [i % 3, (i % 3) ** 2].map((centre) => centre / 4 + 0.01 * random.normal()),
  },
  { name: "a line", place: (random) => ((t) => [t, 0.3 * t])(random.uniform()), expects: ["direction-unidentified"] },
  { name: "two lines", place: (random, i) => [random.uniform(), i % 2] },
  { name: "replicates", place: (_, i) => anywhere(createRandom(i >> 1)) },
  { name: "pure noise", sigma: 0, expects: ["range-unidentified", "prior-dominates"] },
  { name: "no noise", noise: 0 },
  { name: "ratio 20", ratio: 20 },
  { name: "a range of 100 domains", range: 100, noise: 0.002, expects: ["range-unidentified", "prior-dominates"] },
];

export function dataSet(index) {
  const random = createRandom(index).fork("awkward");
  const kind = KINDS[index % KINDS.length];
  const { place = anywhere, range = 0.3, ratio = 1.5, sigma = 1, noise = 0.2 } = kind;
  // Each kind runs from 5 to 500 points, most of them few, where the posterior is hardest.
  const count = Math.round(5 * 100 ** ((Math.floor(index / KINDS.length) / (SETS / KINDS.length - 1)) ** 2.5));
  const points = Float64Array.from(Array.from({ length: count }, (_, i) => place(random, i)).flat());
  const theta = [Math.log(kappaFromRange(range)), ...vectorFromAxes({ ratio, azimuth: 180 * random.uniform() }), 0];
  const field = drawField(points, theta, random);
  const [length, unit] = [0, 1].map(() => 10 ** (8 * random.uniform() - 3));
  const values = field.map((value) => unit * (3 + sigma * value + noise * random.normal()));
  return { kind, observations: { points: points.map((x) => length * (x + 100)), values } };
}

/** Fits 200 awkward data sets with each prior and no other option. The argument is "field:first:last:draws" to run a part. */
export default async function awkward(part = "spde") {
  const [field, first = 0, last = SETS * PRIORS.length, draws] = part.split(":");
  const rows = KINDS.map(({ name }) => ({
    Data: name,
    Fits: 0,
    Refused: 0,
    Faults: 0,
    Unreliable: 0,
    Unwarned: 0,
    Slowest: 0,
  }));
  for (let run = Number(first); run < Number(last); run++) {
    const index = run % SETS;
    const prior = PRIORS[(Math.floor(run / SETS) + Math.floor(index / KINDS.length)) % PRIORS.length];
    const { kind, observations } = dataSet(index);
    const row = rows[index % KINDS.length];
    const start = process.cpuUsage().user;
    let outcome;
    try {
      // A NaN or an infinity becomes null in JSON, which the reader refuses.
      const { summary } = await parseFit(
        JSON.parse(JSON.stringify(await fit(observations, { prior, field, draws: draws && Number(draws) }))),
      );
      const warned = summary.checks.filter(({ severity }) => severity === "warning").map(({ code }) => code);
      const unwarned = kind.expects && !kind.expects.some((code) => warned.includes(code));
      row.Fits++;
      row.Unreliable += Number(warned.includes("pareto-k") || warned.includes("ess"));
      row.Unwarned += Number(Boolean(unwarned));
      outcome = `${summary.mesh?.vertices ?? 0} vertices, ${summary.diagnostics.evaluations} evaluations ${unwarned ? "UNWARNED " : ""}[${warned}]`;
    } catch (error) {
      const refused = isInputError(error) && error.code !== "invalid-fit";
      row[refused ? "Refused" : "Faults"]++;
      outcome = refused ? `REFUSED ${error.problem}` : `FAULT ${error.stack}`;
    }
    const seconds = (process.cpuUsage().user - start) / 1e6;
    row.Slowest = Math.max(row.Slowest, seconds);
    console.error(
      `${run} ${kind.name}, ${observations.values.length} points, ${prior}: ${seconds.toFixed(1)} s, ${outcome}`,
    );
  }
  printTable(rows.map((row) => ({ ...row, Slowest: time(row.Slowest) })));
}
