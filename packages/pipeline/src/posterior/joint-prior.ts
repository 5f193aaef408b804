import { createRandom, type Prior, type Random, type Support } from "@anisofield/core";
import { indices, mean, sum } from "../numbers";
import { STANDARD_NORMAL, type PriorBlock } from "../spec/priors";
import { quantityAt, type NamedTheta } from "../spec/quantities";

/** Enough to know the share of ordered draws, and so the log evidence, to about 0.01. */
const ORDER_DRAWS = 20_000;
/** Below this share, sampling by rejection is too slow and the share too uncertain. */
const LEAST_ORDERED_SHARE = 0.01;

/** The prior of the free parameters, given the held ones. */
export interface JointPrior extends Prior {
  /** False where holding part of a block leaves a conditional density whose constant is unknown. */
  readonly normalized: boolean;
  readonly support: Support;
}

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
  const ranges = blocks.flatMap(({ range }) => range ?? []);
  if (ranges.length < 2) return product;

  const places = ranges.map(({ parameter }) => free.indexOf(parameter));
  const rangeAt = (point: ArrayLike<number>, f: number): number =>
    quantityAt(ranges[f], read(point, places[f], ranges[f].parameter));
  return restrict(product, (point) => ranges.every((_, f) => f === 0 || rangeAt(point, f - 1) < rangeAt(point, f)));
}

/** Two fields can swap roles, so the first is made the short-range one. */
function restrict(prior: JointPrior, ordered: (point: ArrayLike<number>) => boolean): JointPrior {
  const { sample } = prior;
  const random = createRandom("order");
  const share = sample ? mean(indices(ORDER_DRAWS).map(() => Number(ordered(sample(random))))) : 0;
  const known = sample !== undefined && share > LEAST_ORDERED_SHARE;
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
