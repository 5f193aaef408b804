import { createRandom, type Prior, type Random, type Registry, type Support } from "@anisofield/core";
import type { Problem } from "../data/problem";
import { indices, mean, sum } from "../numbers";
import type { ModelOptions } from "../spec/options";
import { suffixes, type NamedTheta } from "./parameters";

const ORDER_DRAWS = 20_000;

export interface FieldStatements {
  readonly prior: string;
  readonly rangeBelow: number;
  readonly ratioAbove: number;
  readonly sigmaAbove: number;
}

/** The tail statements in force, each of which holds with probability `tail`. */
export interface TailStatements {
  readonly tail: number;
  readonly noiseAbove: number;
  readonly fields: readonly FieldStatements[];
}

/** An independent factor of the prior. */
export interface PriorBlock {
  readonly names: readonly string[];
  readonly prior: Prior;
}

/** The prior of the free parameters, given the held ones. */
export interface JointPrior extends Prior {
  /** False where holding part of a block leaves a conditional density whose constant is unknown. */
  readonly normalized: boolean;
  readonly support: Support;
}

export function tailStatements(
  registry: Registry,
  { diameter, residualSd }: Problem,
  options: ModelOptions,
): TailStatements {
  const two = options.scales === 2;
  const first = {
    prior: registry.get("prior", options.prior).name,
    rangeBelow: options.rangeBelow ?? diameter / (two ? 250 : 50),
    ratioAbove: options.ratioAbove ?? 10,
    sigmaAbove: options.sigmaAbove ?? 3 * residualSd,
  };
  const second = {
    prior: options.prior2 ?? first.prior,
    rangeBelow: options.rangeBelow2 ?? Math.max(diameter / 10, first.rangeBelow),
    ratioAbove: options.ratioAbove2 ?? first.ratioAbove,
    sigmaAbove: options.sigmaAbove2 ?? first.sigmaAbove,
  };
  const noiseAbove = options.noiseAbove ?? 3 * residualSd;
  return { tail: options.tail ?? 0.05, noiseAbove, fields: two ? [first, second] : [first] };
}

export function priorBlocks(
  registry: Registry,
  { tail, noiseAbove, fields }: TailStatements,
  domainLength: number,
  { isotropic, priorWidth, priorOptions }: ModelOptions,
): PriorBlock[] {
  const blocks = suffixes(fields.length).flatMap((suffix, f) => [
    {
      names: (isotropic ? ["logKappa"] : ["logKappa", "v1", "v2"]).map((name) => name + suffix),
      prior: registry.get("prior", fields[f].prior).create({
        rangeBelow: { value: fields[f].rangeBelow, probability: tail },
        ratioAbove: { value: fields[f].ratioAbove, probability: tail },
        domainLength,
        isotropic,
        options: { ...priorOptions, ...(priorWidth === undefined ? {} : { width: priorWidth }) },
      }),
    },
    { names: [`logSigma${suffix}`], prior: logOfExponential(-Math.log(tail) / fields[f].sigmaAbove) },
  ]);
  return [...blocks, { names: ["logNoise"], prior: logOfExponential(-Math.log(tail) / noiseAbove) }];
}

/** The PC prior of a standard deviation (Simpson and others, 2017), over its logarithm. */
const logOfExponential = (rate: number): Prior => ({
  logDensity: (point) => Math.log(rate) + point[0] - rate * Math.exp(point[0]),
  sample: (random) => [Math.log(-Math.log(random.uniform()) / rate)],
});

const STANDARD_NORMAL: Prior = {
  logDensity: (point) => -(point[0] ** 2 + Math.log(2 * Math.PI)) / 2,
  sample: (random) => [random.normal()],
};

/** A parameter that no block covers, as a field plugin may add, is standard normal. */
export function jointPrior(blocks: readonly PriorBlock[], free: readonly string[], held: NamedTheta): JointPrior {
  const others = free.filter((name) => !blocks.some((block) => block.names.includes(name)));
  const active = [...blocks, ...others.map((name) => ({ names: [name], prior: STANDARD_NORMAL }))]
    .map((block) => ({ ...block, places: block.names.map((name) => free.indexOf(name)) }))
    .filter(({ places }) => places.some((place) => place >= 0));
  const normalized = active.every(({ places }) => places.every((place) => place >= 0));
  const read = (point: ArrayLike<number>, place: number, name: string): number =>
    place < 0 ? held[name] : point[place];
  const lower = free.map(() => -Infinity);
  const upper = free.map(() => Infinity);
  for (const { prior, places } of active) {
    places.forEach((place, k) => {
      if (place >= 0 && prior.support) [lower[place], upper[place]] = [prior.support.lower[k], prior.support.upper[k]];
    });
  }

  const logDensity = (point: ArrayLike<number>): number =>
    sum(active.map(({ prior, names, places }) => prior.logDensity(places.map((at, k) => read(point, at, names[k])))));
  const draw = (random: Random): number[] => {
    const point = free.map(() => 0);
    for (const { prior, places } of active) prior.sample?.(random).forEach((value, k) => (point[places[k]] = value));
    return point;
  };
  const sample = normalized && active.every(({ prior }) => prior.sample) ? draw : undefined;
  const improper = active.some(({ prior }) => prior.improper);
  const product = { logDensity, sample, improper, normalized, support: { lower, upper } };
  if (!blocks.some((block) => block.names.includes("logKappa_2"))) return product;

  const [short, long] = ["logKappa", "logKappa_2"].map((name) => free.indexOf(name));
  return restrict(product, (point) => read(point, short, "logKappa") > read(point, long, "logKappa_2"));
}

/** Two fields can swap roles, so the first is made the short-range one. */
function restrict(prior: JointPrior, ordered: (point: ArrayLike<number>) => boolean): JointPrior {
  const { sample } = prior;
  const random = createRandom("order");
  const share = sample ? mean(indices(ORDER_DRAWS).map(() => Number(ordered(sample(random))))) : 0;
  const known = sample !== undefined && share > 0.01;
  const logShare = known ? Math.log(share) : 0;
  const rejection = (stream: Random): number[] => {
    for (;;) {
      const point = sample?.(stream) ?? [];
      if (ordered(point)) return point;
    }
  };
  return {
    ...prior,
    normalized: known,
    logDensity: (point) => (ordered(point) ? prior.logDensity(point) - logShare : -Infinity),
    sample: known ? rejection : undefined,
  };
}
