import { createRandom, createRegistry } from "@anisofield/core";
import { fit, jointPrior, predict, priorBlocks } from "@anisofield/pipeline";
import { defaultPlugins as plugins } from "anisofield";
import { drawField } from "../problems.js";
import { printTable } from "../tools.js";

const [SETS, POINTS, NEW_POINTS] = [300, 100, 20];
const FIELD = ["logKappa", "v1", "v2", "logSigma"];
const THRESHOLDS = { rangeBelow: 0.1, ratioAbove: 10, sigmaAbove: 3 };
const registry = createRegistry(plugins);
const statements = { tail: 0.05, noiseAbove: 1, fields: [{ prior: "pc", ...THRESHOLDS }] };
const prior = jointPrior(priorBlocks(registry, statements, Math.SQRT2, {}), FIELD, {});

/** The parameters, the intercept and the field all come from the prior that the fit uses. */
async function replicate(likelihood, index) {
  const random = createRandom(index).fork(likelihood);
  const theta = prior.sample(random);
  const points = new Float64Array(2 * (POINTS + NEW_POINTS)).map(() => random.uniform());
  const intercept = random.normal();
  const eta = drawField(points, theta, random).map((value) => value + intercept);
  const measurement = registry.get("likelihood", likelihood).create({}).at([]);
  const values = eta.slice(0, POINTS).map((each) => measurement.quantile(random.uniform(), each));
  // Such data is refused. Leaving it out selects on the data alone, which keeps a calibrated fit calibrated.
  if (values.every((value) => value === values[0])) return undefined;

  const options = { ...THRESHOLDS, plugins, likelihood, field: "exact", coefficientPrecision: 1, loo: false };
  const fitted = await fit({ points: points.slice(0, 2 * POINTS), values }, options);
  const { lower, upper } = await predict(fitted, { points: points.slice(2 * POINTS) }, { plugins, draws: 40 });
  const truth = { range: Math.sqrt(8) / Math.exp(theta[0]), v1: theta[1], v2: theta[2], sigma: Math.exp(theta[3]) };
  const holds = Object.entries(truth).map(([name, value]) => {
    const interval = fitted.summary.parameters[name];
    return [name, Number(interval.lower <= value && value <= interval.upper)];
  });
  const inside = lower.filter(
    (low, k) => low <= measurement.mean(eta[POINTS + k]) && measurement.mean(eta[POINTS + k]) <= upper[k],
  );
  return { ...Object.fromEntries(holds), field: inside.length / NEW_POINTS };
}

/** The coverage of 95% intervals under Laplace's approximation. The argument names one likelihood. */
export default async function laplace(only) {
  const rows = [];
  for (const likelihood of only ? [only] : ["poisson", "binomial"]) {
    const results = [];
    for (let index = 0; index < SETS; index++) {
      const result = await replicate(likelihood, index);
      if (result) results.push(result);
      console.error(`${likelihood} ${index}: ${result ? Object.values(result).join(" ") : "constant"}`);
    }
    const shares = Object.keys(results[0]).map((name) => [
      name,
      results.reduce((sum, each) => sum + each[name], 0) / results.length,
    ]);
    const verdict = shares.every(([, share]) => share >= 0.92 && share <= 0.98) ? "meets" : "MISSES";
    rows.push({ Likelihood: likelihood, Sets: results.length, ...Object.fromEntries(shares), "0.92 to 0.98": verdict });
  }
  printTable(rows);
}
