import { eigenpairs, type Vector } from "./algebra";
import type { ModeWithCurvature } from "./curvature";
import type { Evaluator } from "./evaluator";

/** In SDs of the Gaussian at the mode. The outer ones are moved to where the density has fallen as a Gaussian's does. */
const INNER = 1.8;
const OUTER = 3.6;
/** A side that is stretched or squeezed more than this has a tail or a wall that a few points cannot describe. */
const MOST_STRETCH = 2.5;

/** A map from nearly standard normal coordinates to the parameters. */
export interface Warp {
  place(z: Vector): number[];
  logJacobian(z: Vector): number;
}

export const warpCost = (size: number): number => 4 * size;

/**
 * Stretches each principal axis so that the density falls along it as a standard normal's does: the signed roots of
 * Sweeting (1996). That takes out the skew, as of the long tail toward longer ranges. Undefined where it cannot.
 */
export async function findWarp(evaluator: Evaluator, mode: ModeWithCurvature): Promise<Warp | undefined> {
  const axes = eigenpairs(mode.covariance).map(({ value, vector }) => {
    // An eigenvector's sign is arbitrary, and the draws should not be.
    const sign = Math.sign(vector.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)));
    return vector.map((x) => sign * Math.sqrt(value) * x);
  });
  const sides = axes.flatMap((axis) => [-1, 1].map((sign) => axis.map((x) => sign * x)));
  const rootsAt = async (reaches: Vector): Promise<number[]> => {
    const values = await evaluator.values(sides.map((side, s) => mode.point.map((x, i) => x + reaches[s] * side[i])));
    return values.map((value) => Math.sqrt(2 * (mode.value - value)));
  };
  const usable = (reach: number, root: number): boolean => Math.abs(Math.log(reach / root)) < Math.log(MOST_STRETCH);

  const inner = await rootsAt(sides.map(() => INNER));
  if (!inner.every((root) => usable(INNER, root))) return undefined;
  const reaches = inner.map((root) => OUTER * (INNER / root) ** 2);
  const outer = await rootsAt(reaches);
  if (!outer.every((root, s) => usable(reaches[s], root) && root > inner[s] && reaches[s] > INNER)) return undefined;

  const curves = axes.map((_, k) =>
    interpolant(
      [-outer[2 * k], -inner[2 * k], 0, inner[2 * k + 1], outer[2 * k + 1]],
      [-reaches[2 * k], -INNER, 0, INNER, reaches[2 * k + 1]],
    ),
  );
  const rising = curves.every((curve) =>
    Array.from({ length: 41 }, (_, step) => curve(step / 4 - 5).slope > 0.1).every(Boolean),
  );
  if (!rising) return undefined;
  return {
    place(z) {
      const along = curves.map((curve, k) => curve(z[k]).value);
      return mode.point.map((x, i) => axes.reduce((sum, axis, k) => sum + along[k] * axis[i], x));
    },
    logJacobian: (z) => curves.reduce((sum, curve, k) => sum + Math.log(curve(z[k]).slope * Math.hypot(...axes[k])), 0),
  };
}

/** The polynomial through the points, continued as a straight line beyond them. */
function interpolant(xs: Vector, ys: Vector): (x: number) => { value: number; slope: number } {
  const differences = [...ys];
  for (let k = 1; k < xs.length; k++) {
    for (let i = xs.length - 1; i >= k; i--)
      differences[i] = (differences[i] - differences[i - 1]) / (xs[i] - xs[i - k]);
  }
  return (x) => {
    const inside = Math.min(Math.max(x, xs[0]), xs[xs.length - 1]);
    let [value, slope] = [0, 0];
    for (let k = xs.length - 1; k >= 0; k--)
      [value, slope] = [differences[k] + (inside - xs[k]) * value, value + (inside - xs[k]) * slope];
    return { value: value + slope * (x - inside), slope };
  };
}
