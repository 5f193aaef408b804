import { kappaFromRange } from "@anisofield/anisotropy";
import { createRandom } from "@anisofield/core";
import { fit } from "anisofield";
import { drawField } from "../problems.js";
import { printTable } from "../tools.js";

const POINTS = 2000;
const NAMES = ["range", "v1", "v2", "sigma", "noise"];
const FORMS = { mesh: {}, neighbours: { neighbours: true } };

/** Truths that 2,000 points on the unit square determine well, so that the engine's shortcuts apply. */
function dataSet(index) {
  const random = createRandom(index).fork("coverage");
  const between = (least, most) => least * (most / least) ** random.uniform();
  const truth = {
    range: between(0.1, 0.25),
    v1: 0.4 * random.normal(),
    v2: 0.4 * random.normal(),
    sigma: 1,
    noise: between(0.3, 0.7),
  };
  const points = new Float64Array(2 * POINTS).map(() => random.uniform());
  const field = drawField(points, [Math.log(kappaFromRange(truth.range)), truth.v1, truth.v2, 0], random);
  return { truth, observations: { points, values: field.map((value) => value + truth.noise * random.normal()) } };
}

/** How often the 95% intervals of a default fit hold the truth. The argument is "form:first:last" to run a part. */
export default async function coverage(part = "") {
  const [only, first = 0, last = 200] = part.split(":");
  const rows = [];
  for (const [Form, options] of Object.entries(FORMS).filter(([name]) => !only || name === only)) {
    const hits = [];
    for (let index = Number(first); index < Number(last); index++) {
      const { truth, observations } = dataSet(index);
      const { parameters, diagnostics } = (await fit(observations, { ...options, loo: false })).summary;
      hits.push(NAMES.map((name) => parameters[name].lower <= truth[name] && truth[name] <= parameters[name].upper));
      console.error(`${Form} ${index}: ${diagnostics.evaluations} evaluations, ${hits.at(-1).map(Number).join(" ")}`);
    }
    const shares = NAMES.map((_, k) => hits.filter((hit) => hit[k]).length / hits.length);
    const verdict = shares.every((share) => share >= 0.92 && share <= 0.98) ? "meets" : "MISSES";
    rows.push({
      Form,
      Sets: hits.length,
      ...Object.fromEntries(NAMES.map((name, k) => [name, shares[k]])),
      "0.92 to 0.98": verdict,
    });
  }
  printTable(rows);
}
