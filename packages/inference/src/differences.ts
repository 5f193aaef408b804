import { clamp, squareMatrix, type Vector } from "./algebra";
import type { Evaluator, Site } from "./evaluator";

// Steps are fractions of each coordinate's scale, its conditional SD, so that they suit an SD of 0.005 as well as 1.
const SLOPE_STEP = 0.02;
const CURVATURE_STEP = 0.1;
const GRADIENT_DIFFERENCE_STEP = 0.005;
const SMALLEST_SCALE = 1e-7;
const LARGEST_SCALE = 2.5;
const ATTEMPTS = 8;

/** Derivatives at a site. It remembers each coordinate's scale from one call to the next. */
export interface Differences {
  gradient(site: Site): Promise<Vector>;
  /** The negative Hessian, as measured: it may be indefinite. */
  precision(site: Site): Promise<number[][]>;
}

/** The parabola through a site and two more points on one axis. */
interface Parabola {
  readonly slope: number;
  readonly curvature: number;
  /** The two points' distances from the site, and their changes in log density. Empty where none could be evaluated. */
  readonly offsets: Vector;
  readonly rises: Vector;
}

export function createDifferences(evaluator: Evaluator): Differences {
  const { lower, upper } = evaluator.support;
  const axes = lower.map((_, i) => i);
  const largest = axes.map((i) => Math.min(LARGEST_SCALE, upper[i] - lower[i]));
  const scales = axes.map((i) => Math.min(0.2, largest[i]));
  const moved = (point: Vector, axis: number, by: number) => point.map((x, i) => (i === axis ? x + by : x));

  /** Returns how many times too long the last step was. */
  function learnScale(axis: number, curvature: number): number {
    const before = scales[axis];
    scales[axis] = clamp(Math.abs(curvature) ** -0.5, Math.max(SMALLEST_SCALE, before / 100), largest[axis]);
    return before / scales[axis];
  }

  async function parabola({ point, value }: Site, axis: number, step: number, pair: Vector) {
    let offsets = [step, -step];
    let rises = pair.map((x) => x - value);
    const open = rises.findIndex(Number.isFinite);
    if (open < 0) return undefined;
    if (!Number.isFinite(rises[1 - open])) {
      const [far] = await evaluator.values([moved(point, axis, 2 * offsets[open])]);
      offsets = [offsets[open], 2 * offsets[open]];
      rises = [rises[open], far - value];
    }
    const secants = rises.map((rise, k) => rise / offsets[k]);
    const curvature = (2 * (secants[0] - secants[1])) / (offsets[0] - offsets[1]);
    if (!Number.isFinite(curvature)) return undefined;
    return { slope: secants[0] - (curvature * offsets[0]) / 2, curvature, offsets, rises };
  }

  async function parabolas(site: Site, fraction: number): Promise<Parabola[]> {
    const found = axes.map((): Parabola => ({ slope: 0, curvature: 0, offsets: [], rises: [] }));
    let pending = axes;
    for (let attempt = 0; attempt < ATTEMPTS && pending.length > 0; attempt++) {
      const steps = pending.map((axis) => fraction * scales[axis]);
      const values = await evaluator.values(
        pending.flatMap((axis, k) => [moved(site.point, axis, steps[k]), moved(site.point, axis, -steps[k])]),
      );
      const again: number[] = [];
      for (const [k, axis] of pending.entries()) {
        const result = await parabola(site, axis, steps[k], values.slice(2 * k, 2 * k + 2));
        if (result) found[axis] = result;
        const excess = learnScale(axis, result?.curvature ?? Infinity);
        // A step far too short measures rounding noise, which harms a curvature much more than a slope.
        if (excess > 4 || (excess < 1 / 3 && fraction === CURVATURE_STEP && attempt < 3)) again.push(axis);
      }
      pending = again;
    }
    return found;
  }

  async function precisionFromValues(site: Site): Promise<number[][]> {
    const along = await parabolas(site, CURVATURE_STEP);
    const corners = axes.flatMap((i) =>
      axes
        .filter((j) => j < i && along[j].offsets.length > 0)
        .flatMap((j) => along[i].offsets.map((_, k) => ({ i, j, k }))),
    );
    const values = await evaluator.values(
      corners.map(({ i, j, k }) => moved(moved(site.point, i, along[i].offsets[k]), j, along[j].offsets[k])),
    );
    // Each corner gives a mixed difference. The two are extrapolated to a step of zero, or averaged when opposite.
    const mixed = axes.map(() => axes.map((): { estimate: number; reach: number }[] => []));
    corners.forEach(({ i, j, k }, c) => {
      const rise = values[c] - site.value - along[i].rises[k] - along[j].rises[k];
      const [a, b] = [along[i].offsets, along[j].offsets];
      const reach = (a[k] / a[0] + b[k] / b[0]) / 2;
      if (Number.isFinite(rise)) mixed[i][j].push({ estimate: rise / (a[k] * b[k]), reach });
    });
    return squareMatrix(axes.length, (i, j) => {
      if (i === j) return -along[i].curvature;
      const [first, second] = mixed[Math.max(i, j)][Math.min(i, j)];
      if (!second || second.reach === 0.5) return -(first?.estimate ?? 0);
      return (second.estimate * first.reach - first.estimate * second.reach) / (second.reach - first.reach);
    });
  }

  async function precisionFromGradients({ point }: Site, gradient: Vector): Promise<number[][] | undefined> {
    const rows = axes.map((): number[] | undefined => undefined);
    const signs = axes.map((i): number => (upper[i] - point[i] < point[i] - lower[i] ? -1 : 1));
    let pending = axes;
    for (let attempt = 0; attempt < 4 && pending.length > 0; attempt++) {
      // The error of a one-sided difference grows with the step, so a wide scale does not lengthen it much.
      const steps = pending.map((axis) => signs[axis] * GRADIENT_DIFFERENCE_STEP * Math.min(scales[axis], 0.5));
      const sites = await evaluator.sites(pending.map((axis, k) => moved(point, axis, steps[k])));
      pending = pending.filter((axis, k) => {
        const row = sites[k].gradient?.map((slope, j) => (gradient[j] - slope) / steps[k]);
        if (row) rows[axis] = row;
        else signs[axis] = -signs[axis];
        if (!row) return true;
        learnScale(axis, row[axis]);
        // Next to a bound the density may be singular, and bend well within one SD.
        const bending = Math.min(point[axis] - lower[axis], upper[axis] - point[axis]) < scales[axis];
        return Math.abs(steps[k]) > (bending ? 0.015 : 0.3) * scales[axis];
      });
    }
    if (!rows.every((row) => row !== undefined)) return undefined;
    return squareMatrix(axes.length, (i, j) => (rows[i][j] + rows[j][i]) / 2);
  }

  return {
    gradient: async (site) => site.gradient ?? (await parabolas(site, SLOPE_STEP)).map(({ slope }) => slope),
    precision: async (site) =>
      (site.gradient && (await precisionFromGradients(site, site.gradient))) ?? precisionFromValues(site),
  };
}
