import type { EnginePlugin, Posterior, Target } from "../contracts/engine";
import { createRandom } from "../random";
import { type Facts, factsAbout } from "./facts";

const DRAWS = 20_000;
const CORRELATION = 0.6;
const LOG_EVIDENCE = -12.5;
/** In SDs. About five standard errors at an effective sample size of 800. */
const MOMENT_TOLERANCE = 0.25;
const LOG_SQRT_TWO_PI = Math.log(2 * Math.PI) / 2;

const meanOf = (i: number): number => 1.5 - 0.7 * i;
const sdOf = (i: number): number => [0.3, 1.2, 0.1][i % 3];

/** Rejects unless an engine recovers correlated Gaussian targets of lengths 1, 3 and 7, the same way for one seed. */
export async function checkEngine(plugin: EnginePlugin): Promise<void> {
  for (const length of [1, 3, 7]) {
    const facts = factsAbout(plugin, "engine", `a Gaussian target of length ${length}`);
    // Only one of the targets has the optional parts: an engine must do without them.
    const target = gaussianTarget(length, length === 3);
    const run = (): Promise<Posterior> => plugin.run(target, { random: createRandom(length), draws: DRAWS });
    try {
      const posterior = await run();
      checkPosterior(facts, posterior, length);
      if (length === 3)
        facts.holds("one seed gives one result", JSON.stringify(await run()) === JSON.stringify(posterior));
    } catch (error) {
      facts.rethrow(error);
    }
  }
}

function checkPosterior(facts: Facts, posterior: Posterior, length: number): void {
  const { mode, modeCovariance, draws, weights, logEvidence, diagnostics } = posterior;
  const zeros = new Array<number>(length).fill(0);
  const correlations = zeros.flatMap((_, i) => zeros.map((_, j) => CORRELATION ** Math.abs(i - j)));
  facts.holds("it reports convergence and no flat parameter", diagnostics.converged && diagnostics.flat.length === 0);
  facts.close("its mode is the target's, in SDs", standardize(mode), zeros, 0.01);
  const scaled = modeCovariance.flatMap((row, i) => row.map((value, j) => value / (sdOf(i) * sdOf(j))));
  facts.close("its covariance at the mode is the target's, in SDs", scaled, correlations, 0.01);

  facts.holds(
    "it has finite draws of the target's length, each with a weight that is not negative",
    draws.length === weights.length &&
      draws.every((draw, k) => draw.length === length && draw.every(Number.isFinite) && weights[k] >= 0),
  );
  facts.close("its weights sum to one", [weights.reduce((sum, weight) => sum + weight, 0)], [1], 1e-9);
  const standard = draws.map(standardize);
  const average = (f: (z: number[]) => number): number => standard.reduce((sum, z, k) => sum + weights[k] * f(z), 0);
  const means = zeros.map((_, i) => average((z) => z[i]));
  facts.close("its draws have the target's mean, in SDs", means, zeros, MOMENT_TOLERANCE);
  const products = zeros.flatMap((_, i) => zeros.map((_, j) => average((z) => z[i] * z[j])));
  facts.close("its draws have the target's covariance, in SDs", products, correlations, MOMENT_TOLERANCE);
  if (logEvidence !== null) facts.close("its log evidence is the target's", [logEvidence], [LOG_EVIDENCE], 0.1);
}

function standardize(point: readonly number[]): number[] {
  return point.map((x, i) => (x - meanOf(i)) / sdOf(i));
}

/** A first-order autoregression, shifted and scaled, so that its density and moments all have closed forms. */
function gaussianTarget(length: number, withOptionalParts: boolean): Target {
  const indices = Array.from({ length }, (_, i) => i);
  const innovationSd = (i: number): number => (i === 0 ? 1 : Math.sqrt(1 - CORRELATION ** 2));
  const innovations = (point: readonly number[]): number[] =>
    standardize(point).map((z, i, all) => (z - CORRELATION * (all[i - 1] ?? 0)) / innovationSd(i));
  const peak = indices.reduce((sum, i) => sum - LOG_SQRT_TWO_PI - Math.log(sdOf(i) * innovationSd(i)), LOG_EVIDENCE);
  const value = (point: readonly number[]): number => innovations(point).reduce((sum, e) => sum - (e * e) / 2, peak);
  const gradient = (point: readonly number[]): number[] =>
    innovations(point)
      .map((e, i) => e / innovationSd(i))
      .map((slope, i, all) => (CORRELATION * (all[i + 1] ?? 0) - slope) / sdOf(i));

  const target: Target = {
    names: indices.map((i) => `x${i + 1}`),
    start: indices.map((i) => meanOf(i) + (i % 2 === 0 ? 0.8 : -0.5)),
    logDensity: async (points) => points.map(value),
  };
  if (!withOptionalParts) return target;
  return {
    ...target,
    gradient: async (points) => points.map((point) => ({ value: value(point), gradient: gradient(point) })),
    prior: {
      logDensity: (point) => point.reduce((sum, x) => sum - (x / 3) ** 2 / 2 - Math.log(3) - LOG_SQRT_TWO_PI, 0),
      sample: (random) => indices.map(() => 3 * random.normal()),
    },
  };
}
