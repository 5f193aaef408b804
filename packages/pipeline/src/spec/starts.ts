import type { DataScales } from "@anisofield/core";
import type { DescribedModel } from "./describe";
import type { NamedTheta } from "./quantities";

/** The shares of the variance that may be noise. */
const NOISE_SHARES = [0.01, 0.15, 0.7];
/** The least factor between the ranges of two fields at the start. */
const RANGE_GAP = Math.E;

export interface Starts {
  /** Isotropic guesses that span the ranges and the shares of noise that the data could show. */
  readonly all: readonly NamedTheta[];
  /** A shortish range and some noise, which nearly any mesh can evaluate. */
  readonly safe: NamedTheta;
}

export function startingGuesses(
  { fields, terms, likelihood }: DescribedModel,
  { diameter, residualSd, mean }: DataScales,
  held: NamedTheta,
): Starts {
  const heldRanges = fields.map(({ shape }) => shape?.range.of(held) || undefined);
  const sd = (share: number): number => Math.sqrt(share) * residualSd;

  function guess(round: number, noiseShare: number): NamedTheta {
    let shorter = 0;
    const starts = fields.map(({ scale, description }, f) => {
      // A held range must not put the fields out of order.
      const room = Math.min(scale.startingRanges[round] * diameter, (heldRanges.at(f + 1) ?? Infinity) / RANGE_GAP);
      shorter = heldRanges[f] ?? Math.max(room, RANGE_GAP * shorter);
      return description.start({ range: shorter, sd: sd((1 - noiseShare) / fields.length) });
    });
    const others = [...terms, likelihood].map(({ description }) =>
      description.start({ range: 0, sd: sd(noiseShare), mean }),
    );
    return Object.assign({}, ...starts, ...others);
  }

  const all = fields[0].scale.startingRanges.flatMap((_, round) => NOISE_SHARES.map((share) => guess(round, share)));
  return { all, safe: guess(1, NOISE_SHARES[1]) };
}
