import { dot, multiply, solvePositive, type Rows, type Vector } from "./algebra";

export interface BoxStep {
  readonly step: Vector;
  readonly gain: number;
}

/** Maximizes gᵀs − ½ sᵀBs over a box around zero, for a positive definite B, by an active set. */
export function boxStep(gradient: Vector, precision: Rows, lower: Vector, upper: Vector): BoxStep {
  const axes = gradient.map((_, i) => i);
  const step = axes.map(() => 0);
  const held = axes.map(() => false);
  const slopes = () => multiply(precision, step).map((pull, i) => gradient[i] - pull);

  for (let pass = 0; pass < 10 * axes.length; pass++) {
    const free = axes.filter((i) => !held[i]);
    if (free.length > 0) {
      const slope = slopes();
      const move = solvePositive(
        free.map((i) => free.map((j) => precision[i][j])),
        free.map((i) => slope[i]),
      );
      const bounds = free.map((i, k) => (move[k] > 0 ? upper[i] : lower[i]));
      const room = free.map((i, k) => (move[k] === 0 ? Infinity : (bounds[k] - step[i]) / move[k]));
      const share = Math.min(1, ...room);
      free.forEach((i, k) => (step[i] += share * move[k]));
      const stopped = room.indexOf(share);
      if (stopped >= 0) {
        step[free[stopped]] = bounds[stopped];
        held[free[stopped]] = true;
        continue;
      }
    }
    const released = slopes().findIndex((slope, i) => held[i] && (slope > 0 ? step[i] < upper[i] : step[i] > lower[i]));
    if (released < 0) break;
    held[released] = false;
  }
  return { step, gain: dot(gradient, step) - dot(step, multiply(precision, step)) / 2 };
}
