import type { Likelihood, LikelihoodPlugin, LikelihoodSettings, Measurement } from "../contracts/likelihood";
import { checkDescription, trialPoints, valueOf } from "./description";
import { type Facts, factsAbout } from "./facts";

const ETAS = [-1.3, 0.2, 2.1];
const PROBABILITIES = [0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99];
const STEP = 1e-4;
/** Quadrature leaves out this much of each tail. */
const TAIL = 1e-10;
const MOST_COUNTS = 1e6;

/**
 * Throws unless a likelihood's density, derivatives, distribution function, quantiles and moments are those of one
 * distribution, and its description fits. The distribution is on the whole numbers, or continuous but
 * for an atom at a least value of zero.
 */
export function checkLikelihood(plugin: LikelihoodPlugin, settings: LikelihoodSettings = {}): void {
  let facts = factsAbout(plugin, "likelihood", "its description");
  try {
    const likelihood = plugin.create(settings);
    const part = { parameters: likelihood.parameters, description: likelihood.describe() };
    checkDescription(facts, part);
    facts.holds("it accepts only finite values", ![NaN, Infinity, -Infinity].some((y) => likelihood.accepts(y)));
    for (const point of trialPoints(part)) {
      for (const eta of ETAS) {
        facts = factsAbout(plugin, "likelihood", `at ${[...point.map((x) => x.toFixed(2)), `η = ${eta}`].join(", ")}`);
        const measurement = likelihood.at(point);
        const values = PROBABILITIES.map((p) => measurement.quantile(p, eta));
        const stray = values.find((value) => !likelihood.accepts(value));
        facts.holds("it accepts its own quantiles", stray === undefined, `It refuses ${stray}.`);
        for (const value of values) checkDerivatives(facts, measurement.logDensity(value), eta);
        const nodes = checkDistribution(facts, measurement, eta, values);
        checkMoments(facts, measurement, eta, nodes);
        checkGaussian(facts, likelihood, point, eta, values);
        const sd = valueOf(part, part.description.sd, point);
        if (sd === undefined || !likelihood.gaussian) continue;
        facts.close("its SD is that of a measurement", [Math.sqrt(measurement.variance(eta))], [sd], 0.01 * sd);
      }
    }
  } catch (error) {
    facts.rethrow(error);
  }
}

function checkDerivatives(facts: Facts, logDensity: ReturnType<Measurement["logDensity"]>, eta: number): void {
  const [below, at, above] = [-STEP, 0, STEP].map((step) => {
    const derivatives = new Float64Array(3).fill(NaN);
    return [logDensity(eta + step, derivatives), ...derivatives];
  });
  facts.close("its log density is the same without derivatives", [logDensity(eta)], [at[0]], 1e-10);
  ["first", "second", "third"].forEach((order, k) => {
    const difference = (above[k] - below[k]) / (2 * STEP);
    const tolerance = 1e-5 * (1 + Math.abs(difference) + Math.abs(at[k]));
    facts.close(`its ${order} derivative equals differences`, [at[k + 1]], [difference], tolerance);
  });
  facts.holds("its log density is concave in η", at[2] <= 1e-12, `The second derivative is ${at[2]}.`);
}

/** Values and their weights, which stand for the distribution in a sum. */
type Nodes = readonly (readonly [value: number, weight: number])[];

function checkDistribution(facts: Facts, whole: Measurement, eta: number, values: readonly number[]): Nodes {
  const atom = whole.cdf(-Number.MIN_VALUE, eta) === 0 ? whole.cdf(0, eta) : 0;
  const rest: Measurement = {
    ...whole,
    logDensity: (value) => (at) => whole.logDensity(value)(at) - Math.log1p(-atom),
    cdf: (value, at) => (whole.cdf(value, at) - atom) / (1 - atom),
    quantile: (probability, at) => whole.quantile(atom + (1 - atom) * probability, at),
  };
  const others = PROBABILITIES.map((p) => rest.quantile(p, eta));
  if (others.every(Number.isInteger)) return checkCounts(facts, whole, eta, values);
  if (atom > 0) {
    facts.close("its density at zero is the mass there", [Math.exp(whole.logDensity(0)(eta))], [atom], 1e-9);
    facts.close("its quantiles within that mass are zero", [whole.quantile(atom / 2, eta)], [0], 0);
  }
  const nodes = checkContinuous(facts, rest, eta, others);
  return [[0, atom], ...nodes.map(([value, weight]) => [value, (1 - atom) * weight] as const)];
}

function checkCounts(facts: Facts, measurement: Measurement, eta: number, values: readonly number[]): Nodes {
  const cdf = (value: number): number => measurement.cdf(value, eta);
  const mass = (value: number): number => Math.exp(measurement.logDensity(value)(eta));
  values.forEach((value, k) => {
    const least = cdf(value) >= PROBABILITIES[k] - 1e-9 && cdf(value - 1) < PROBABILITIES[k] + 1e-9;
    facts.holds("its quantiles invert its distribution function", least, `See the quantile ${PROBABILITIES[k]}.`);
    facts.close("its density matches its distribution function", [mass(value)], [cdf(value) - cdf(value - 1)], 1e-6);
  });
  const [low, high] = [TAIL, 1 - TAIL].map((p) => measurement.quantile(p, eta));
  facts.holds("its far quantiles are finite", high - low < MOST_COUNTS, `They are ${low} and ${high}.`);
  return Array.from({ length: high - low + 1 }, (_, k) => [low + k, mass(low + k)]);
}

function checkContinuous(facts: Facts, measurement: Measurement, eta: number, values: readonly number[]): Nodes {
  const reached = values.map((value) => measurement.cdf(value, eta));
  facts.close("its quantiles invert its distribution function", reached, PROBABILITIES, 1e-6);
  values.forEach((value, k) => {
    const step = 1e-3 * Math.min(PROBABILITIES[k], 1 - PROBABILITIES[k]);
    const width =
      measurement.quantile(PROBABILITIES[k] + step, eta) - measurement.quantile(PROBABILITIES[k] - step, eta);
    const rise = measurement.cdf(value + width / 2, eta) - measurement.cdf(value - width / 2, eta);
    const found = measurement.logDensity(value)(eta);
    facts.close("its density matches its distribution function", [found], [Math.log(rise / width)], 1e-3);
  });
  // The trapezoid rule over t, where the probability is 1/(1 + e⁻ᵗ), reaches far into both tails.
  const [half, reach] = [100, -Math.log(TAIL)];
  return Array.from({ length: 2 * half + 1 }, (_, k) => {
    const p = 1 / (1 + Math.exp((reach * (half - k)) / half));
    return [measurement.quantile(p, eta), (p * (1 - p) * reach) / half];
  });
}

function checkMoments(facts: Facts, measurement: Measurement, eta: number, nodes: Nodes): void {
  const mean = nodes.reduce((sum, [value, weight]) => sum + weight * value, 0);
  const variance = nodes.reduce((sum, [value, weight]) => sum + weight * (value - mean) ** 2, 0);
  facts.close("its mean is that of its distribution", [measurement.mean(eta)], [mean], 1e-3 * Math.sqrt(variance));
  facts.close("its variance is that of its distribution", [measurement.variance(eta)], [variance], 2e-3 * variance);
}

function checkGaussian(facts: Facts, likelihood: Likelihood, point: number[], eta: number, values: number[]): void {
  const { gaussian } = likelihood;
  if (!gaussian) return;
  const variance = gaussian.variance(point);
  facts.close(
    "its density is the Gaussian that it declares",
    values.map((value) => likelihood.at(point).logDensity(value)(eta)),
    values.map((value) => -((value - eta) ** 2 / variance + Math.log(2 * Math.PI * variance)) / 2),
    1e-9,
  );
  const at = (k: number, step: number): number => gaussian.variance(point.with(k, point[k] + step));
  const differences = point.map((_, k) => (at(k, STEP) - at(k, -STEP)) / (2 * STEP));
  facts.close(
    "the gradient of its variance equals differences",
    gaussian.gradient(point),
    differences,
    1e-6 * variance,
  );
}
