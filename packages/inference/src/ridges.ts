import { cholesky, clamp, dot, eigenpairs, squareMatrix, type Rows, type Vector } from "./algebra";
import type { ModeWithCurvature } from "./curvature";
import { Student } from "./elliptical";
import type { Evaluator, Site } from "./evaluator";
import type { Mixture } from "./mixture";

// Strides are in SDs at the mode.
const FIRST_STRIDE = 2.5;
const STRIDE_GROWTH = 1.3;
const MOST_STRIDES = 9;
/** A ridge ends where its log density is this far below the mode's. A Gaussian's does so within two strides. */
const DEEPEST = 8;
const CORRECTIONS = 2;
const PROBE = 0.5;

export interface Ridges {
  readonly mixture: Mixture;
  /** Roughly their mass, as a multiple of the Gaussian's at the mode. */
  readonly mass: number;
  /** The part of it that does not lie along the widest axis of that Gaussian. */
  readonly massAside: number;
  readonly evaluations: number;
}

/**
 * Follows each parameter away from the mode, both ways, keeping the others near their best, and lays Student-t
 * components along the paths that stay high. A posterior may hold a few percent of its mass on such a ridge (as the
 * noise goes to zero, say), curved and ten SDs out: no draw from near the mode meets it, so no diagnostic sees it.
 */
export async function traceRidges(evaluator: Evaluator, mode: ModeWithCurvature, budget: number): Promise<Ridges> {
  const { lower, upper } = evaluator.support;
  const size = mode.point.length;
  const found: { mass: number; student: Student }[] = [];
  let evaluations = 0;
  const evaluate = (points: Rows) => {
    evaluations += points.length;
    return evaluator.values(points);
  };
  const costOfStride = 1 + CORRECTIONS * 2 * size;

  for (let axis = 0; axis < size; axis++) {
    const [along, ...across] = whitenedAxes(mode.covariance, axis);
    for (const sign of [-1, 1]) {
      const path: typeof found = [];
      let from: Vector = mode.point;
      let step = along.map((x) => sign * FIRST_STRIDE * x);
      while (path.length < MOST_STRIDES && evaluations + costOfStride <= budget) {
        const ahead = moved(from, step, 1);
        if (ahead[axis] < lower[axis] || ahead[axis] > upper[axis]) break;
        const inside = ahead.map((x, i) => clamp(x, (from[i] + lower[i]) / 2, (from[i] + upper[i]) / 2));
        const { point, value } = await toCrest(evaluate, inside.with(axis, ahead[axis]), across, mode.value - DEEPEST);
        if (value < mode.value - DEEPEST) break;
        const taken = point.map((x, i) => x - from[i]);
        const scale = squareMatrix(size, (i, j) =>
          across.reduce((sum, direction) => sum + direction[i] * direction[j], (taken[i] * taken[j]) / 3),
        );
        const length = Math.abs(taken[axis] / along[axis]) / Math.sqrt(2 * Math.PI);
        path.push({ mass: length * Math.exp(Math.min(0, value - mode.value)), student: new Student(point, scale) });
        [from, step] = [point, taken.map((x) => STRIDE_GROWTH * x)];
      }
      // The first stride lies within reach of a Student-t at the mode.
      found.push(...path.slice(1));
    }
  }

  const axes = eigenpairs(mode.covariance);
  const aside = found.filter(({ student }) => {
    const z = axes.map(({ value, vector }) => dot(vector, moved(student.centre, mode.point, -1)) / Math.sqrt(value));
    return 2 * z[size - 1] ** 2 < dot(z, z);
  });
  // Shares by the root of the mass leave the far ends enough draws to be measured.
  const roots = found.reduce((sum, { mass }) => sum + Math.sqrt(mass), 0);
  return {
    mixture: found.map(({ mass, student }) => ({ share: Math.sqrt(mass) / roots, student })),
    mass: found.reduce((sum, { mass }) => sum + mass, 0),
    massAside: aside.reduce((sum, { mass }) => sum + mass, 0),
    evaluations,
  };
}

/** A few rough Newton steps across the ridge, with the directions taken as uncorrelated. */
async function toCrest(
  evaluate: (points: Rows) => Promise<number[]>,
  start: Vector,
  across: Rows,
  floor: number,
): Promise<Site> {
  let site: Site = { point: start, value: (await evaluate([start]))[0] };
  for (let pass = 0; pass < CORRECTIONS && across.length > 0 && site.value > -Infinity; pass++) {
    const { point, value } = site;
    const probes = await evaluate(
      across.flatMap((direction) => [PROBE, -PROBE].map((by) => moved(point, direction, by))),
    );
    const step = across.reduce(
      (sum, direction, k) => {
        const [ahead, behind] = [probes[2 * k] - value, probes[2 * k + 1] - value];
        const curvature = Math.max(0.25, -(ahead + behind) / PROBE ** 2);
        return moved(sum, direction, clamp((ahead - behind) / (2 * PROBE * curvature), -4, 4) || 0);
      },
      point.map(() => 0),
    );
    const trials = [1, 0.4].map((share) => moved(point, step, share));
    (await evaluate(trials)).forEach((reached, k) => {
      if (reached > site.value) site = { point: trials[k], value: reached };
    });
    const gain = site.value - value;
    if (gain < 0.5 || site.value + gain < floor) break;
  }
  return site;
}

/** The columns of a root of the covariance, of which only the first moves the given parameter. */
function whitenedAxes(covariance: Rows, axis: number): number[][] {
  const swap = (i: number) => (i === 0 ? axis : i === axis ? 0 : i);
  const factor = cholesky(squareMatrix(covariance.length, (i, j) => covariance[swap(i)][swap(j)]));
  return squareMatrix(covariance.length, (column, i) => factor[swap(i)][column]);
}

const moved = (point: Vector, direction: Vector, by: number): number[] => point.map((x, i) => x + by * direction[i]);
