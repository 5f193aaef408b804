import type { Support, Target, WorkOptions } from "@anisofield/core";
import { dot, eigenpairs, fromEigenpairs, type Rows, type Vector } from "./algebra";
import { createDifferences } from "./differences";
import { createEvaluator, type Evaluator } from "./evaluator";
import { climb, type Mode } from "./optimizer";

/** A direction is flat when its SD would pass 20, on a scale where one is a sizeable step. */
const FLAT_BELOW = 1 / 20 ** 2;
const LARGEST_FLAT_SD = 3;

export interface Curvature {
  /** The inverse of the negative Hessian, made positive definite. */
  readonly covariance: number[][];
  /** The parameters that lead a direction in which the density is flat or not concave. */
  readonly flat: string[];
}

export type ModeWithCurvature = Mode & Curvature;

/** The Gaussian approximation's covariance at a point of finite density. */
export async function curvature(
  target: Target,
  point: readonly number[],
  options: WorkOptions = {},
): Promise<Curvature> {
  const evaluator = createEvaluator(target, options);
  const size = target.start.length;
  if (point.length !== size) throw new RangeError(`The target has ${size} parameters, not ${point.length}.`);
  evaluator.expect("Measuring the curvature", 1 + size * (target.gradient ? 1 : size + 3));
  const [site] = await evaluator.sites([point]);
  if (site.value === -Infinity) throw new RangeError("The curvature needs a point of finite density.");
  const differences = createDifferences(evaluator);
  const gradient = await differences.gradient(site);
  const precision = (target.informationSuffices && site.information) || (await differences.precision(site));
  return invert(precision, gradient, target.names, evaluator.support);
}

/** The mode with its curvature, which shares the Hessian that confirms the mode. */
export async function findModeWithCurvature(
  evaluator: Evaluator,
  start: Vector = evaluator.target.start,
): Promise<ModeWithCurvature> {
  const { precision, gradient, ...mode } = await climb(evaluator, start, { confirm: true });
  return { ...mode, ...invert(precision, gradient, evaluator.target.names, evaluator.support) };
}

/** Climbs again if sampling has met a point above the mode, which was then only a local one. */
export async function higherModeIfSeen(
  evaluator: Evaluator,
  mode: ModeWithCurvature,
  points: Rows,
  values: Vector,
): Promise<ModeWithCurvature> {
  const best = values.reduce((leader, value, i) => (value > values[leader] ? i : leader), 0);
  return values[best] > mode.value + 0.01 ? findModeWithCurvature(evaluator, points[best]) : mode;
}

function invert(precision: Rows, gradient: Vector, names: readonly string[], { lower, upper }: Support): Curvature {
  const flatShare = names.map(() => 0);
  const variances = eigenpairs(precision).map(({ value, vector }) => {
    if (value >= FLAT_BELOW) return { value: 1 / value, vector };
    vector.forEach((x, i) => (flatShare[i] += x * x));
    // The spread is then set by the box (a uniform's variance) or by a slope against its edge (an exponential's).
    const box = vector.reduce((sum, x, i) => sum + 12 * (x / (upper[i] - lower[i])) ** 2, 0);
    return { value: 1 / Math.max(LARGEST_FLAT_SD ** -2, box, dot(gradient, vector) ** 2), vector };
  });
  const leading = Math.max(...flatShare);
  return { covariance: fromEigenpairs(variances), flat: names.filter((_, i) => flatShare[i] > leading / 4) };
}
