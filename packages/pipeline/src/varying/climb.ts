import type { FitContext } from "../context";
import { sum } from "../numbers";
import type { Objective } from "../posterior/objective";
import { refuseUnevaluable } from "../posterior/prior-faults";
import type { NamedTheta } from "../spec/quantities";
import { stretchAmplitudes } from "./amplitudes";
import { layoutOf, type Layout } from "./layout";
import { gaussianOf, quadraticAt, type Gaussian, type Quadratic } from "./quadratic";

const MOST_STEPS = 60;
/** The information moves with the weights, and can set an amplitude swinging. Its pace falls each time that it turns. */
const PACE = { turning: 0.5, onward: 1.3 };
/** A step is cut back where a parabola puts the top before this share of it. */
const OVERSHOOT = 0.8;
/** In one step a constant moves by at most this, and so does a surface on average. */
const LONGEST_MOVE = 1;
const MOST_HALVINGS = 8;
const MOST_DAMPINGS = 40;
/** A climb that rounding stops this near its mode, in log density, has arrived. */
const NEAR_ENOUGH = 0.1;

export interface VaryingMode {
  readonly layout: Layout;
  readonly quadratic: Quadratic;
  readonly converged: boolean;
}

/** Newton steps in the constants and the weights, and after each a move of the amplitudes, until they gain `tolerance`. */
export async function climbVarying(
  context: FitContext,
  objective: Objective,
  guesses: readonly NamedTheta[],
  { stage, tolerance }: { readonly stage: string; readonly tolerance: number },
): Promise<VaryingMode> {
  const layout = layoutOf(context, objective.free);
  const arrive = (point: readonly number[]): Promise<Quadratic | undefined> => {
    objective.session.startFrom(objective.expand(point));
    return quadraticAt(objective, layout, point);
  };
  let first: Quadratic | undefined;
  for (const guess of guesses) first ??= await arrive(objective.pointOf(guess));
  let quadratic = first ?? refuseUnevaluable(objective.faults);
  const [paces, moves] = [1, 0].map((start) => layout.groups.map(() => start));

  for (let done = 0; ; done++) {
    context.options.onProgress?.({ stage, done });
    const { stretches, gain } = stretchAmplitudes(quadratic, layout, (g, wanted) => {
      paces[g] = Math.min(paces[g] * (wanted * moves[g] < 0 ? PACE.turning : PACE.onward), 1);
      return (moves[g] = paces[g] * wanted);
    });
    const gaussian = boundedStep(objective, quadratic, layout, stretches);
    const left = gain + gaussian.gain;
    if (left < tolerance) return { layout, quadratic, converged: true };
    const point = done < MOST_STEPS ? await search(objective, quadratic, layout, stretches, gaussian) : undefined;
    const next = point && (await arrive(point));
    if (!next) {
      objective.session.startFrom(objective.expand(quadratic.point));
      return { layout, quadratic, converged: left < NEAR_ENOUGH };
    }
    quadratic = next;
  }
}

/** Stiffens each constant that would move too far or leave the prior's support, so that the others still move freely. */
function boundedStep({ prior }: Objective, quadratic: Quadratic, layout: Layout, stretches: number[]): Gaussian {
  const { places, constants, directional } = layout;
  const damping = places.map(() => 0);
  for (let round = 0; ; round++) {
    const gaussian = gaussianOf(quadratic, layout, stretches, damping);
    const wild = constants.filter((k) => {
      const [place, change] = [places[k], gaussian.step[k]];
      const length = Math.hypot(...(directional.includes(k) ? directional : [k]).map((j) => gaussian.step[j]));
      const moved = quadratic.point[place] + change;
      return length > LONGEST_MOVE || moved < prior.support.lower[place] || moved > prior.support.upper[place];
    });
    if (wild.length === 0 || round === MOST_DAMPINGS) return gaussian;
    const turned = wild.some((k) => directional.includes(k)) ? directional : [];
    for (const k of new Set([...wild, ...turned])) damping[k] = 4 * damping[k] || 1;
  }
}

/** The longest of the step and its halves that gains under the new amplitudes, cut back if it overshoots. */
async function search(
  { density, prior }: Objective,
  { point, value }: Quadratic,
  { places, groups }: Layout,
  stretches: readonly number[],
  { step, gain }: Gaussian,
): Promise<number[] | undefined> {
  function along(share: number): number[] {
    const moved = [...point];
    places.forEach((place, k) => (moved[place] += share * step[k]));
    groups.forEach(({ amplitude, members }, g) => {
      if (amplitude >= 0) moved[amplitude] *= stretches[g];
      for (const k of members) moved[places[k]] /= stretches[g];
    });
    return moved;
  }
  // A stretch leaves the surfaces as they are, so it changes the prior alone.
  const here = value - prior.logDensity(point) + prior.logDensity(along(0));
  const moves = groups.map(
    ({ members, amplitudeAt }) =>
      amplitudeAt(point) * Math.sqrt(sum(members.map((k) => step[k] ** 2)) / members.length),
  );
  let share = Math.min(1, LONGEST_MOVE / Math.max(...moves));
  for (let halving = 0; halving <= MOST_HALVINGS; halving++, share /= 2) {
    const [there] = await density.logDensity([along(share)]);
    if (there > here) {
      // The information can miss half of the curvature, and whole steps then swing about the mode without end.
      const top = (gain * share) / (2 * gain * share - (there - here));
      return along(top > 0 && top < OVERSHOOT ? top * share : share);
    }
  }
  return undefined;
}
