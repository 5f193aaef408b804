import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { indices, sum } from "../numbers";
import type { Group, Layout } from "./layout";
import { gaussianOf, type Gaussian, type Quadratic } from "./quadratic";

/** A surface of this amplitude changes its parameter by 1%, and can still grow again. */
const LEAST_AMPLITUDE = 0.01;
/** A quadratic holds only near its point, so an amplitude moves by at most this factor in a step. */
const MOST_STRETCH = 2;
/** Enough golden sections to know the best stretch to a millionth. */
const SECTIONS = 30;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The log posterior density of one amplitude, up to a constant, with all weights and constants integrated out. */
export type Marginal = (amplitude: number) => number;

/** Along each principal axis of the group, the data has a precision λ and a pull c, and the integral has a closed form. */
export function marginalOf(
  { point }: Quadratic,
  { places }: Layout,
  { members, amplitudeAt, logPrior }: Group,
  { step, factor }: Gaussian,
  stretch: number,
): Marginal {
  const units = Matrix.zeros(places.length, members.length);
  members.forEach((k, column) => units.set(k, column, 1));
  const covariance = factor.solve(units).selection([...members], indices(members.length));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(covariance, { assumeSymmetric: true });
  const axes = realEigenvalues.map((variance, j) => ({
    precision: Math.max(1 / variance - stretch ** -2, 0),
    pull: sum(members.map((k, i) => (point[places[k]] + step[k]) * eigenvectorMatrix.get(i, j))) / variance,
  }));
  return (amplitude) => {
    const prior = (amplitude / amplitudeAt(point)) ** 2;
    const terms = axes.map(({ precision, pull }) => {
      const shrinkage = 1 + prior * precision;
      return (prior * pull * pull) / shrinkage - Math.log(shrinkage);
    });
    return logPrior(amplitude) + sum(terms) / 2;
  };
}

/**
 * Moves each free amplitude in turn toward the mode of its marginal. Under an exponential prior of rate r, that is where
 * amplitude² = Σw² / (γ + r · amplitude), as in MacKay (1992). `pace` may shorten the move of a group's log amplitude.
 */
export function stretchAmplitudes(
  quadratic: Quadratic,
  layout: Layout,
  pace: (group: number, move: number) => number,
): { stretches: number[]; gain: number } {
  const stretches = layout.groups.map(() => 1);
  let gain = 0;
  layout.groups.forEach((group, g) => {
    if (group.amplitude < 0) return;
    const now = group.amplitudeAt(quadratic.point);
    const marginal = marginalOf(quadratic, layout, group, gaussianOf(quadratic, layout, stretches), 1);
    const best = highest(marginal, Math.max(now / MOST_STRETCH, LEAST_AMPLITUDE), now * MOST_STRETCH);
    stretches[g] = Math.exp(pace(g, Math.log(best / now)));
    gain += marginal(now * stretches[g]) - marginal(now);
  });
  return { stretches, gain };
}

function highest(of: Marginal, low: number, high: number): number {
  for (let section = 0; section < SECTIONS; section++) {
    const width = GOLDEN * (high - low);
    if (of(high - width) > of(low + width)) high = low + width;
    else low = high - width;
  }
  return low;
}
