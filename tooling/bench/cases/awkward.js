import { kappaFromRange, vectorFromAxes } from "@anisofield/anisotropy";
import { createRandom } from "@anisofield/core";
import { fit } from "anisofield";
import { attempt, reopened, warningsOf } from "../attempt.js";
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
    await attempt(row, `${run} ${kind.name}, ${observations.values.length} points, ${prior}`, async () => {
      const { summary } = await reopened(await fit(observations, { prior, field, draws: draws && Number(draws) }));
      const warned = warningsOf(summary);
      const unwarned = kind.expects && !kind.expects.some((code) => warned.includes(code));
      row.Unreliable += Number(warned.includes("pareto-k") || warned.includes("ess"));
      row.Unwarned += Number(Boolean(unwarned));
      return `${summary.mesh?.vertices ?? 0} vertices, ${summary.diagnostics.evaluations} evaluations ${unwarned ? "UNWARNED " : ""}[${warned}]`;
    });
  }
  printTable(rows.map((row) => ({ ...row, Slowest: time(row.Slowest) })));
}
