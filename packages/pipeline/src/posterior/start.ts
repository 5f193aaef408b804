import { kappaFromRange } from "@anisofield/anisotropy";
import type { Progress } from "@anisofield/core";
import { findMode, type Mode } from "@anisofield/inference";
import type { NamedTheta } from "./parameters";
import { refuseUnevaluable, type FitContext, type Objective } from "./target";

/** Isotropic guesses that span the ranges and the shares of noise that the data could show. */
export function startingGuesses({ problem, scales, held }: FitContext): NamedTheta[] {
  const logKappa = (share: number): number => Math.log(kappaFromRange(share * problem.diameter));
  const logSd = (share: number): number => Math.log(Math.sqrt(share) * problem.residualSd);
  const rangeShares = scales === 1 ? [0.01, 0.04, 0.15, 0.5, 2] : [0.005, 0.02, 0.08];
  return rangeShares.flatMap((share) =>
    [0.01, 0.15, 0.7].map((noiseShare): NamedTheta => {
      const logSigma = logSd((1 - noiseShare) / scales);
      const guess = { logKappa: logKappa(share), v1: 0, v2: 0, logSigma, logNoise: logSd(noiseShare) };
      if (scales === 1) return guess;
      // A held range must not put the two out of order.
      const short = held.logKappa ?? Math.max(guess.logKappa, (held.logKappa_2 ?? -Infinity) + 1);
      const long = Math.min(logKappa(0.5), short - 1);
      return { ...guess, logKappa: short, logKappa_2: long, v1_2: 0, v2_2: 0, logSigma_2: logSigma };
    }),
  );
}

/** Climbs from the best `climbs` of the guesses, and keeps the highest mode. */
export async function climb(
  { options }: FitContext,
  objective: Objective,
  guesses: readonly NamedTheta[],
  { stage, climbs = 1 }: { readonly stage: string; readonly climbs?: number },
): Promise<Mode> {
  const points = guesses.map((guess) => objective.pointOf(guess));
  const values = await objective.target(points[0]).logDensity(points);
  const ranked = points
    .map((point, i) => ({ point, value: values[i], converged: true }))
    .filter(({ value }) => value > -Infinity)
    .sort((a, b) => b.value - a.value);
  if (ranked.length === 0) refuseUnevaluable();
  if (objective.free.length === 0) return ranked[0];

  const onProgress = (progress: Progress): void => options.onProgress?.({ ...progress, stage });
  let best: Mode | undefined;
  for (const { point } of ranked.slice(0, climbs)) {
    const mode = await findMode(objective.target(point), { signal: options.signal, onProgress });
    // The margin keeps rounding from choosing between two arrivals at one mode.
    if (!best || mode.value > best.value + 1e-3) best = mode;
  }
  return best ?? ranked[0];
}
