import type { Posterior, Target } from "@anisofield/core";

export type Point = readonly number[];

export interface Counted extends Target {
  readonly calls: { values: number; gradients: number };
}

/** Counts its evaluations, and throws at a point outside its support. */
export function targetOf(
  start: Point,
  logDensity: (point: Point) => number,
  { slope, ...rest }: Partial<Target> & { slope?: (point: Point) => number[] } = {},
): Counted {
  const calls = { values: 0, gradients: 0 };
  function checked(point: Point): number {
    const { lower, upper } = rest.support ?? {};
    if (!point.every((x, i) => x >= (lower?.[i] ?? -Infinity) && x <= (upper?.[i] ?? Infinity)))
      throw new Error(`Evaluated outside the support, at ${point.join(", ")}.`);
    return logDensity(point);
  }
  return {
    names: start.map((_, i) => `x${i}`),
    start,
    calls,
    async logDensity(points) {
      calls.values += points.length;
      return points.map(checked);
    },
    gradient:
      slope &&
      (async (points) => {
        calls.gradients += points.length;
        return points.map((point) => ({ value: checked(point), gradient: slope(point) }));
      }),
    ...rest,
  };
}

export const logNormal = (x: number, mean = 0, sd = 1): number =>
  -(((x - mean) / sd) ** 2) / 2 - Math.log(sd * Math.sqrt(2 * Math.PI));

/** Logarithms of gamma variables: skewed, with the mode at zero and precisions equal to the shapes. */
export const logGammas =
  (shapes: Point) =>
  (point: Point): number =>
    point.reduce((sum, x, i) => sum + shapes[i] * (x - Math.expm1(x)), 0);

export const logGammaSlopes =
  (shapes: Point) =>
  (point: Point): number[] =>
    point.map((x, i) => -shapes[i] * Math.expm1(x));

export const probability = ({ draws, weights }: Posterior, event: (point: Point) => boolean): number =>
  draws.reduce((sum, draw, i) => (event(draw) ? sum + weights[i] : sum), 0);
