/** z(s, t) = u(s) + w(s, t), where u and w have one correlation in space, and w has exp(−rate |t − t′|) in time. */
export interface Dynamics {
  /** The variance of u. */
  readonly shared: number;
  /** The variance of w. */
  readonly passing: number;
  readonly rate: number;
}

/** A model's parameters, taken apart. Those in `space` give the spatial field a variance of one. */
export interface Split {
  readonly space: readonly number[];
  readonly dynamics: Dynamics;
}

/** How the wrapped field's parameters lie among the whole field's. */
export interface Arrangement {
  split(parameters: ArrayLike<number>): Split;
  /** From one entry for each spatial parameter, and three for log SD(u), log SD(w) and −log rate. */
  join<Entry>(space: readonly Entry[], time: readonly Entry[]): Entry[];
}

/** The spatial field's log SD, at `sd`, becomes that of u, or goes. The two parameters of w come last. */
export function arrange(count: number, sd: number, shared: boolean): Arrangement {
  return {
    split(parameters) {
      const given = Array.from(parameters);
      const [logSd, logTimescale] = given.splice(shared ? count : count - 1);
      return {
        space: given.toSpliced(sd, shared ? 1 : 0, 0),
        dynamics: {
          shared: shared ? Math.exp(2 * given[sd]) : 0,
          passing: Math.exp(2 * logSd),
          rate: Math.exp(-logTimescale),
        },
      };
    },
    join: (space, [ofShared, ...others]) => [
      ...(shared ? space.with(sd, ofShared) : space.toSpliced(sd, 1)),
      ...others,
    ],
  };
}

export const correlationOver = (rate: number, gap: number): number => (gap === 0 ? 1 : Math.exp(-rate * Math.abs(gap)));

/** One minus the square of that, without cancellation. */
export const renewalOver = (rate: number, gap: number): number =>
  gap === 0 ? 0 : -Math.expm1(-2 * rate * Math.abs(gap));

export const covarianceOver = ({ shared, passing, rate }: Dynamics, gap: number): number =>
  shared + passing * correlationOver(rate, gap);

/**
 * w at one time, given w at these distances before and after it: their factors, and the share of its variance that is
 * left. A side with no time is infinitely far.
 */
export function bridge(rate: number, before: number, after: number): { left: number; right: number; rest: number } {
  const [near, far, whole] = [before, after, before + after].map((gap) => renewalOver(rate, gap));
  return {
    left: (correlationOver(rate, before) * far) / whole,
    right: (correlationOver(rate, after) * near) / whole,
    rest: (near * far) / whole,
  };
}
