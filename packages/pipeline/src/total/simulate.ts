import type { Random } from "@anisofield/core";
import { resample } from "@anisofield/inference";
import type { Predictor, Surface } from "@anisofield/model";
import { indices, sum } from "../numbers";
import type { Ensemble } from "../posterior/sample";
import { weightsOf } from "../predict/average";
import type { Setting } from "./setting";
import { rescale, type Drawn } from "./spread";
import type { Sums } from "./sums";

export interface Simulation {
  readonly predictor: Predictor;
  readonly sums: Sums;
  readonly samples: number;
  readonly random: Random;
}

export interface Simulated {
  /** In the order of the sums. */
  readonly drawn: readonly Drawn[];
  /** The values of the parameters that could be evaluated. */
  readonly ensemble: Ensemble;
  /** The expected sums at the mode, if that was among them. */
  readonly atMode?: Float64Array;
}

/** Moves the q-th sum as a mean moved: a total that cannot be negative by a factor, and any other sum by a shift. */
export function moved({ linear, thresholds }: Setting, drawn: Drawn, q: number, from: number, to: number): Drawn {
  const positive = !linear && q % (1 + thresholds.length) === 0 && from > 0;
  return positive ? rescale(drawn, to / from) : rescale(drawn, 1, to - from);
}

/** Joint draws of the sums, and their exact means, over some values of the parameters. */
export async function simulateSums(
  setting: Setting,
  { predictor, sums, samples, random }: Simulation,
  { thetas, counts }: Ensemble,
): Promise<Simulated> {
  const { points } = sums.sites;
  const turns = resample(weightsOf({ thetas, counts }), samples, random.fork("turns"));
  const kept: { s: number; means: Float64Array; calibrated: Float64Array }[] = [];
  const draws: (ReturnType<Sums["draw"]> & { means: Float64Array })[] = [];
  for (const [s, theta] of thetas.entries()) {
    const surface = predictor.at(theta);
    if (!surface) continue;
    const response = setting.responseAt(theta, points);
    const meansOf = (of: Surface): Float64Array => sums.means(of.moments(0, points.length / 2).total, response);
    const { uncalibrated: own = surface } = surface;
    const means = meansOf(own);
    kept.push({ s, means, calibrated: own === surface ? means : meansOf(surface) });
    const stream = random.fork(s);
    for (const turn of turns) {
      if (turn !== s) continue;
      const done = draws.push({ ...sums.draw(own.sample(stream), response), means });
      setting.options.onProgress?.({ stage: "Drawing totals", done, total: samples });
      await setting.pause();
    }
  }

  const ensemble = { thetas: kept.map(({ s }) => thetas[s]), counts: kept.map(({ s }) => counts[s]) };
  const drawn = indices(kept[0]?.means.length ?? 0).map((q) => {
    const [mean, calibrated] = (["means", "calibrated"] as const).map(
      (key) => sum(kept.map((each) => counts[each.s] * each[key][q])) / sum(ensemble.counts),
    );
    // Given the parameters a linear sum is Gaussian, so each draw's mirror image about the mean is a draw too.
    const mirrored = setting.linear && q % (1 + setting.thresholds.length) === 0 ? draws : [];
    const values = [...draws.map((draw) => draw.sums[q]), ...mirrored.map((draw) => 2 * draw.means[q] - draw.sums[q])];
    const gaps = [...draws, ...mirrored].map((draw) => draw.gaps[q]);
    return moved(
      setting,
      { mean, draws: Float64Array.from(values), gaps: Float64Array.from(gaps) },
      q,
      mean,
      calibrated,
    );
  });
  return { drawn, ensemble, atMode: kept.find(({ s }) => thetas[s] === setting.fit.posterior.mode)?.calibrated };
}
