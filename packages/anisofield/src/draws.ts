import { createRandom } from "@anisofield/core";
import { acceptDeclared, DEFAULT_DRAWS, drawsOptions } from "@anisofield/core/options";
import { resample } from "@anisofield/inference";
import type { OutputColumn } from "@anisofield/io";
import { partsOf, type Fit } from "@anisofield/pipeline";

export interface DrawsOptions {
  /** How many rows. 1,000 by default. */
  readonly draws?: number;
  /** The fit's by default. */
  readonly seed?: number;
}

/**
 * Posterior draws of a fit's parameters, in the user's units, with a column for each. A fit stores weighted draws. These
 * are resampled from them and shuffled, so that a plain mean or quantile of any of the rows is right.
 */
export function draws({ summary, posterior }: Fit, options: DrawsOptions = {}): OutputColumn[] {
  const { draws: count = DEFAULT_DRAWS, seed = summary.model.seed } = acceptDeclared(drawsOptions(), options).options;
  const random = createRandom(seed).fork("draws");
  const thetas = resample(posterior.weights, count, random)
    .map((index) => ({ draw: posterior.draws[index], place: random.uniform() }))
    .sort((a, b) => a.place - b.place)
    .map(({ draw }) => Object.fromEntries(posterior.names.map((name, k) => [name, draw[k]])));
  return partsOf(summary)
    .flatMap(({ quantities }) => quantities)
    .map(({ name, of }) => ({ name, values: Float64Array.from(thetas, of) }));
}
