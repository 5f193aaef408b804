import { dot } from "../vectors";

const MOST_STEPS = 300;
const MOST_HALVINGS = 60;
/** A step that promises less is taken whole: the objective is quadratic there, and rounding could hide its gain. */
const SURE_GAIN = 1e-3;
/** An old factor serves while each step divides the promised gain by this. A solve costs about a tenth of a new one. */
const FAST_ENOUGH = 6;
/** Where rounding stops the steps short of the tolerance, this much may be left. */
const STALLED_GAIN = 1e-5;

/** A concave function of x. All but `value` speak of the point of the latest `value`. */
export interface Concave {
  value(x: Float64Array): number;
  slope(out: Float64Array): void;
  /** Factorizes the negative Hessian. False where it cannot be. */
  factorize(): boolean;
  /** With the latest factor. */
  solve(vector: Float64Array): void;
}

/**
 * Moves x to the maximum by Newton steps, halved until they gain, and leaves the factor of that point. It ends when a
 * step promises less than the tolerance. Undefined where no maximum was approached.
 */
export function maximize(
  objective: Concave,
  x: Float64Array,
  tolerance: number,
): { value: number; converged: boolean } | undefined {
  const [slope, step, trial] = [0, 1, 2].map(() => new Float64Array(x.length));
  let value = objective.value(x);
  if (!Number.isFinite(value) || !objective.factorize()) return undefined;
  let fresh = true;
  let [lastGain, lastFreshGain] = [Infinity, Infinity];

  for (let steps = 0; ; steps++) {
    objective.slope(slope);
    step.set(slope);
    objective.solve(step);
    const gain = dot(slope, 0, step, 0, x.length) / 2;
    if (!Number.isFinite(gain)) return undefined;
    if (!fresh && (gain < tolerance / 4 || gain > lastGain / FAST_ENOUGH)) {
      if (!objective.factorize()) return undefined;
      fresh = true;
      continue;
    }
    if (fresh) {
      const stalled = gain < SURE_GAIN && gain > lastFreshGain / 2;
      if (gain < tolerance || stalled || steps >= MOST_STEPS)
        return gain < SURE_GAIN ? { value, converged: gain < STALLED_GAIN } : undefined;
      lastFreshGain = gain;
    }

    let reached = -Infinity;
    for (let halvings = 0, length = 1; !(reached > value); halvings++, length /= 2) {
      if (halvings > MOST_HALVINGS) return undefined;
      for (let j = 0; j < x.length; j++) trial[j] = x[j] + length * step[j];
      reached = objective.value(trial);
      if (gain < SURE_GAIN && Number.isFinite(reached)) break;
    }
    x.set(trial);
    [value, lastGain, fresh] = [reached, gain, false];
  }
}
