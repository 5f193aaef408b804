import { InputError, option, say, type Target, type WorkOptions } from "@anisofield/core";
import { clamp, dot, eigenpairs, fromEigenpairs, largestMagnitude, multiply, squareMatrix } from "./algebra";
import type { Rows, Vector } from "./algebra";
import { boxStep } from "./box-step";
import { createDifferences } from "./differences";
import { createEvaluator, type Evaluator, type Site } from "./evaluator";

const STAGE = "Finding the mode";
const LARGEST_RADIUS = 4;
/** A step covers at most this share of the way to a bound, where the density may fall to zero. */
const TOWARD_BOUND = 0.95;
const LEAST_CURVATURE = 1e-4;
/** A predicted gain that rounding noise may hide from every step. */
const NOISY_GAIN = 2e-3;
/** A Hessian stands while the density has risen by less than this since: a move of 0.02 SD. */
const STALE_GAIN = 2e-4;
/** After a step that gained less, the density is nearly quadratic, and secants correct the information's own error. */
const NEAR_GAIN = 1;

export interface ModeOptions extends WorkOptions {
  /** Stops when the predicted gain in log density is below this. By default 1e-5 with a gradient, 1e-7 without. */
  readonly tolerance?: number;
  /** 200 by default. */
  readonly maxIterations?: number;
}

export interface Mode {
  readonly point: number[];
  readonly value: number;
  readonly converged: boolean;
}

export interface ModeWithSlopes extends Mode {
  readonly gradient: Vector;
  /** The negative Hessian, last measured at the point itself if `confirm` was asked for. */
  readonly precision: Rows;
}

/** Climbs from the target's start to a local mode within its support. */
export async function findMode(target: Target, options: ModeOptions = {}): Promise<Mode> {
  // Where there is a gradient, evaluations are taken to be dear, and the caller may not want a second Hessian.
  const confirm = !target.gradient;
  const { point, value, converged } = await climb(createEvaluator(target, options), target.start, {
    ...options,
    confirm,
  });
  return { point, value, converged };
}

/**
 * Newton steps in a box-shaped trust region. Their Hessian is the target's information where it has one, and otherwise
 * is measured at the start, updated by BFGS, and measured again when the climb stalls.
 */
export async function climb(
  evaluator: Evaluator,
  start: Vector,
  options: ModeOptions & { readonly confirm: boolean },
): Promise<ModeWithSlopes> {
  const { target, support } = evaluator;
  const {
    tolerance = target.informationSuffices ? NOISY_GAIN : target.gradient ? 1e-5 : 1e-7,
    maxIterations = 200,
    confirm,
  } = options;
  const size = start.length;
  const expected = target.gradient ? size + 4 : size * (size + 7);
  evaluator.expect(STAGE, 3 * expected);
  const differences = createDifferences(evaluator);
  let site = await firstSite(evaluator, start);
  let gradient = await differences.gradient(site);
  let measured = site.information
    ? { precision: site.information, value: -Infinity }
    : { precision: await differences.precision(site), value: site.value };
  let model = concave(measured.precision);
  let radius = 1;
  let converged: boolean;

  const limits = (reach: number) => ({
    lower: site.point.map((x, i) => Math.max(-reach, TOWARD_BOUND * (support.lower[i] - x))),
    upper: site.point.map((x, i) => Math.min(reach, TOWARD_BOUND * (support.upper[i] - x))),
  });

  for (let iteration = 0; ; iteration++) {
    evaluator.expect(STAGE, expected);
    const { lower, upper } = limits(1);
    const { gain } = boxStep(gradient, model, lower, upper);
    const exhausted = iteration >= maxIterations;
    const next =
      gain < tolerance || exhausted
        ? undefined
        : await ascend(evaluator, site, gradient, model, limits(radius), tolerance);
    if (next) {
      const step = next.point.map((x, i) => x - site.point[i]);
      const nextGradient = await differences.gradient(next);
      const fall = gradient.map((slope, i) => slope - nextGradient[i]);
      const rise = next.value - site.value;
      model = next.information && rise > NEAR_GAIN ? concave(next.information) : updated(model, step, fall);
      radius = clamp(Math.max(2 * largestMagnitude(step), radius / 2), 0.1, LARGEST_RADIUS);
      [site, gradient] = [next, nextGradient];
      // Steps that gain next to nothing are led by noise.
      if (rise > Math.min(tolerance, gain) / 10) continue;
    }
    converged = gain < (exhausted ? tolerance : Math.max(tolerance, NOISY_GAIN));
    if (converged && target.informationSuffices && site.information)
      measured = { precision: site.information, value: site.value };
    if (site.value - measured.value < STALE_GAIN || (!confirm && (gain < tolerance || exhausted))) break;
    measured = { precision: await differences.precision(site), value: site.value };
    model = concave(measured.precision);
  }
  return { point: [...site.point], value: site.value, converged, gradient, precision: measured.precision };
}

/** Shrinks the box until the model's best step in it is a real gain. */
async function ascend(
  evaluator: Evaluator,
  from: Site,
  gradient: Vector,
  model: Rows,
  { lower, upper }: { lower: number[]; upper: number[] },
  tolerance: number,
): Promise<Site | undefined> {
  for (let attempt = 0; attempt < 30; attempt++) {
    const { step, gain } = boxStep(gradient, model, lower, upper);
    if (!(gain > tolerance / 10)) break;
    const [trial] = await evaluator.sites([from.point.map((x, i) => x + step[i])]);
    const rise = trial.value - from.value;
    if (rise > 0.01 * gain) return trial;

    if (trial.value === -Infinity) {
      // Hold back only the coordinates that run into the wall, so that the others can slide along it.
      const alone = await evaluator.values(step.map((by, i) => from.point.with(i, from.point[i] + by)));
      alone.forEach((value, i) => {
        if (value === -Infinity) (step[i] > 0 ? upper : lower)[i] = step[i] / 4;
      });
      if (alone.includes(-Infinity)) continue;
    }
    const slope = dot(gradient, step);
    const share = Number.isFinite(rise) ? clamp(slope / (2 * (slope - rise)), 0.1, 0.5) : 0.5;
    const reach = share * largestMagnitude(step);
    lower = lower.map((bound) => Math.max(bound, -reach));
    upper = upper.map((bound) => Math.min(bound, reach));
  }
  return undefined;
}

function concave(precision: Rows): number[][] {
  return fromEigenpairs(
    eigenpairs(precision).map(({ value, vector }) => ({ value: Math.max(Math.abs(value), LEAST_CURVATURE), vector })),
  );
}

/** The BFGS update with Powell's damping, which keeps the model positive definite where the density is not concave. */
function updated(model: number[][], step: Vector, fall: Vector): number[][] {
  const pull = multiply(model, step);
  const [expected, seen] = [dot(step, pull), dot(step, fall)];
  const share = seen >= 0.2 * expected ? 1 : (0.8 * expected) / (expected - seen);
  const damped = fall.map((x, i) => share * x + (1 - share) * pull[i]);
  const curvature = dot(step, damped);
  const next = squareMatrix(
    step.length,
    (i, j) => model[i][j] - (pull[i] * pull[j]) / expected + (damped[i] * damped[j]) / curvature,
  );
  return next.flat().every(Number.isFinite) ? concave(next) : model;
}

async function firstSite(evaluator: Evaluator, start: Vector): Promise<Site> {
  const { lower, upper } = evaluator.support;
  const within = (point: Vector, share: number) =>
    point.map((x, i) => {
      const margin = share * Math.min(1, upper[i] - lower[i]);
      return clamp(x, lower[i] + margin, upper[i] - margin);
    });
  let [site] = await evaluator.sites([within(start, 0)]);
  for (let reach = 0.25; site.value === -Infinity && reach <= 8; reach *= 2) {
    const around = [reach, -reach].flatMap((by) => [
      ...start.map((x, i) => within(start.with(i, x + by), 0.01)),
      within(
        start.map((x) => x + by),
        0.01,
      ),
    ]);
    const values = await evaluator.values(around);
    [site] = await evaluator.sites([around[values.indexOf(Math.max(...values))]]);
  }
  if (site.value > -Infinity) return site;
  const where = evaluator.target.names.map((name, i) => `${name} = ${start[i].toPrecision(4)}`).join(", ");
  throw new InputError({
    code: "no-start",
    problem: `The posterior density cannot be evaluated at or near the starting point (${where}).`,
    remedy: say`Check that the values of ${option("fixed")} and the prior's thresholds are in the units of the data.`,
  });
}
