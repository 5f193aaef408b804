import type { Support } from "../contracts/plugin";
import type { Prior, PriorPlugin, PriorSettings } from "../contracts/prior";
import { createRandom } from "../random";
import { type Facts, factsAbout } from "./facts";
import { createAxis, cumulativeMass, cumulativeShare } from "./quadrature";

const DEFAULT_SETTINGS: PriorSettings = {
  rangeBelow: { value: 2, probability: 0.05 },
  ratioAbove: { value: 10, probability: 0.05 },
  domainLength: 100,
};
const DRAWS = 40_000;
/** Six standard errors of a share of the draws, at worst. */
const SAMPLER_TOLERANCE = 3 / Math.sqrt(DRAWS);
const MASS_TOLERANCE = 0.005;
const EXTREMES = [0, 1e-300, -1e-9, 30, -30, 1000, -1000];

/**
 * Throws unless a prior integrates to one, matches its sampler, keeps to its support and is never NaN.
 * Both the anisotropic and the isotropic form are checked, unless `settings.isotropic` chooses one.
 */
export function checkPrior(plugin: PriorPlugin, settings: Partial<PriorSettings> = {}): void {
  for (const isotropic of settings.isotropic === undefined ? [false, true] : [settings.isotropic]) {
    const facts = factsAbout(plugin, "prior", isotropic ? "isotropic" : "anisotropic");
    const complete = { ...DEFAULT_SETTINGS, ...settings, isotropic };
    const guess = [Math.log(Math.sqrt(8) / complete.rangeBelow.value), 0, 0].slice(0, isotropic ? 1 : 3);
    try {
      checkForm(facts, plugin.create(complete), guess);
    } catch (error) {
      facts.rethrow(error);
    }
  }
}

function checkForm(facts: Facts, prior: Prior, guess: number[]): void {
  const support = prior.support ?? { lower: guess.map(() => -Infinity), upper: guess.map(() => Infinity) };
  const { lower, upper } = support;
  facts.holds(
    "its support is a box with one side for each parameter",
    lower.length === guess.length && upper.length === guess.length && lower.every((low, i) => low < upper[i]),
  );
  const extremes = guess.reduce<number[][]>((all) => all.flatMap((head) => EXTREMES.map((x) => [...head, x])), [[]]);
  for (const point of extremes) {
    const value = prior.logDensity(point);
    facts.holds("its log density is never NaN or +Infinity", value < Infinity, `At (${point}) it is ${value}.`);
  }

  const draws = checkedDraws(facts, prior, support);
  const start = draws[0] ?? guess.map((x, i) => inside(x, lower[i], upper[i]));
  facts.holds("its density is positive at a central point", prior.logDensity(start) > -Infinity, `Tried (${start}).`);
  start.forEach((_, i) => {
    for (const beyond of [1e-6, 1].flatMap((gap) => [lower[i] - gap, upper[i] + gap]).filter(Number.isFinite)) {
      const point = start.map((x, j) => (j === i ? beyond : x));
      facts.holds("its density is zero outside its support", prior.logDensity(point) === -Infinity, `At (${point}).`);
    }
  });
  if (prior.improper) return;

  // The walk finds the mass even where the sampler is wrong or absent.
  const typical = [...walk(prior, start), ...draws.slice(0, 5000)];
  const axes = start.map((_, i) =>
    createAxis(
      typical.map((point) => point[i]),
      lower[i],
      upper[i],
    ),
  );
  const mass = cumulativeMass(axes, (point) => Math.exp(prior.logDensity(point)));
  facts.close("its density integrates to one", mass.slice(-1), [1], MASS_TOLERANCE);
  if (prior.sample)
    facts.close("its sampler matches its density", cumulativeShare(axes, draws), mass, SAMPLER_TOLERANCE);
}

function checkedDraws(facts: Facts, prior: Prior, { lower, upper }: Support): number[][] {
  if (!prior.sample) return [];
  facts.holds("an improper prior has no sampler", !prior.improper);
  const sample = prior.sample.bind(prior);
  const random = createRandom("prior");
  const draws = Array.from({ length: DRAWS }, () => sample(random));
  const stray = draws.find(
    (draw) =>
      draw.length !== lower.length ||
      !draw.every((x, i) => x >= lower[i] && x <= upper[i]) ||
      !Number.isFinite(prior.logDensity(draw)),
  );
  facts.holds("each draw has the right length and lies in its support", !stray, `It drew (${stray}).`);
  facts.close("its draws depend on the random stream alone", sample(createRandom("prior")), draws[0], 0);
  return draws;
}

function inside(x: number, lower: number, upper: number): number {
  return Number.isFinite(upper - lower) ? (lower + upper) / 2 : Math.min(Math.max(x, lower + 1), upper - 1);
}

/** A Metropolis walk, one coordinate at a time, with steps tuned as it goes. It only places the quadrature's panels. */
function walk(prior: Prior, start: readonly number[]): number[][] {
  const random = createRandom("walk");
  const point = [...start];
  const steps = start.map(() => 1);
  let current = prior.logDensity(point);
  const visited = Array.from({ length: 11_000 }, () => {
    point.forEach((before, i) => {
      point[i] += steps[i] * random.normal();
      const proposed = prior.logDensity(point);
      const accepted = Math.log(random.uniform()) < proposed - current;
      if (accepted) current = proposed;
      else point[i] = before;
      steps[i] = Math.min(1e6, steps[i] * (accepted ? 1.03 : 0.98));
    });
    return [...point];
  });
  return visited.slice(1000);
}
