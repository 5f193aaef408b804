import type { Random } from "@anisofield/core";
import { drawEnsemble, type Ensemble } from "../posterior/sample";
import type { Fit } from "../types";

const CANDIDATES = 200;

/**
 * Of many resamples, the one whose mean is nearest to the posterior's, in posterior SDs. A prediction is nearly linear
 * in the parameters, so that removes most of the error that a few draws leave.
 */
export function balancedEnsemble(posterior: Fit["posterior"], size: number, random: Random): Ensemble {
  const { mode, draws, weights } = posterior;
  // Resampling the whitened draws with the same stream picks the same ones.
  const whitened = { mode, weights, draws: whiten(draws, weights) };
  const stream = (candidate: number): Random => random.fork(`candidate ${candidate}`);
  let best = { candidate: 0, gap: Infinity };
  for (let candidate = 0; candidate < CANDIDATES; candidate++) {
    const { thetas, counts } = drawEnsemble(whitened, size, stream(candidate));
    const gap = Math.hypot(...mode.map((_, k) => thetas.reduce((total, theta, s) => total + counts[s] * theta[k], 0)));
    if (gap < best.gap) best = { candidate, gap };
  }
  return drawEnsemble(posterior, size, stream(best.candidate));
}

/** Gram–Schmidt on the parameters, under the weights. One that is held becomes zero. */
function whiten(draws: Fit["posterior"]["draws"], weights: readonly number[]): number[][] {
  const inner = (a: readonly number[], b: readonly number[]): number =>
    weights.reduce((total, weight, s) => total + weight * a[s] * b[s], 0);
  const basis = [weights.map(() => 1)];
  for (let k = 0; k < draws[0].length; k++) {
    const column = draws.map((draw) => draw[k] - draws[0][k]);
    for (const earlier of basis) {
      const along = inner(column, earlier);
      earlier.forEach((value, s) => (column[s] -= along * value));
    }
    const length = Math.sqrt(inner(column, column));
    basis.push(column.map((value) => (length > 1e-9 ? value / length : 0)));
  }
  return draws.map((_, s) => basis.slice(1).map((column) => column[s]));
}
