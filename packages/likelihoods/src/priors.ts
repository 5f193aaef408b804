import { InputError, option, say, type Json, type PriorBlock } from "@anisofield/core";

const TAIL = 0.05;

/** The threshold of a likelihood's prior, which its options may restate as { above }. */
export function thresholdOf(name: string, options: Json | undefined, usual?: number): number {
  const { above = usual, ...others } = Object(options) as Record<string, unknown>;
  const valid = usual === undefined ? above === undefined : typeof above === "number" && above > 0 && above < Infinity;
  if (valid && Object.keys(others).length === 0) return Number(above);
  throw new InputError({
    code: "invalid-option",
    problem: say`The likelihood "${name}" cannot take these ${option("likelihoodOptions")}.`,
    remedy:
      usual === undefined
        ? "It has no options: leave them out."
        : `Give a threshold above 0, as in {"above": ${usual}}.`,
  });
}

export const rateOf = (above: number): number => -Math.log(TAIL) / above;

/** Over the log of x, where 1/√x is exponential: the base model has no variation of this kind. */
export const inverseRootPrior = (name: string, parameter: string, above: number): PriorBlock => ({
  kind: "own",
  parameters: [parameter],
  create: () => ({
    text: `1/√${name} above ${above} with probability ${TAIL}`,
    logDensity: (point) => Math.log(rateOf(above) / 2) - point[0] / 2 - rateOf(above) * Math.exp(-point[0] / 2),
    sample: (random) => [-2 * Math.log(-Math.log(random.uniform()) / rateOf(above))],
  }),
});
