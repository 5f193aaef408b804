import type { Points, Random } from "@anisofield/core";
import { resample } from "@anisofield/inference";
import type { Predictor } from "@anisofield/model";
import { indices, sum } from "../numbers";
import type { Ensemble } from "../posterior/sample";
import type { Response } from "./response";
import type { Drawn } from "./spread";
import type { Sums } from "./sums";

export interface Simulation {
  readonly predictor: Predictor;
  readonly sums: Sums;
  readonly ensemble: Ensemble;
  readonly samples: number;
  /** Of a row of the sums. With `linear`, the first of a row is a linear function of η. */
  readonly width: number;
  readonly linear: boolean;
  readonly random: Random;
  responseAt(theta: readonly number[], points: Points): Response;
  /** Is awaited after each draw. */
  onDraw(): Promise<void>;
}

/** Each of the sums, averaged over the values of the parameters that can be evaluated. Those are returned too. */
export async function simulateSums(simulation: Simulation): Promise<{ drawn: Drawn[]; ensemble: Ensemble }> {
  const { predictor, sums, ensemble, samples, width, linear, random } = simulation;
  const count = sums.sites.points.length / 2;
  const shares = ensemble.counts.map((each) => each / sum(ensemble.counts));
  const turns = resample(shares, samples, random.fork("turns"));
  const kept: { s: number; means: Float64Array }[] = [];
  const draws: (ReturnType<Sums["draw"]> & { means: Float64Array })[] = [];
  for (const [s, theta] of ensemble.thetas.entries()) {
    const surface = predictor.at(theta);
    if (!surface) continue;
    const response = simulation.responseAt(theta, sums.sites.points);
    const means = sums.means(surface.moments(0, count).total, response);
    kept.push({ s, means });
    const stream = random.fork(s);
    for (const turn of turns) {
      if (turn !== s) continue;
      draws.push({ ...sums.draw(surface.sample(stream), response), means });
      await simulation.onDraw();
    }
  }

  const counts = kept.map(({ s }) => ensemble.counts[s]);
  const drawn = indices(kept[0]?.means.length ?? 0).map((q): Drawn => {
    const mean = sum(kept.map(({ means }, k) => counts[k] * means[q])) / sum(counts);
    const own = draws.map((draw) => draw.sums[q]);
    const gaps = draws.map((draw) => draw.gaps[q]);
    if (!linear || q % width > 0) return { mean, draws: Float64Array.from(own), gaps: Float64Array.from(gaps) };
    // Given the parameters a linear sum is Gaussian, so each draw's mirror image about the mean is a draw too.
    const mirrored = own.map((value, k) => 2 * draws[k].means[q] - value);
    return { mean, draws: Float64Array.from([...own, ...mirrored]), gaps: Float64Array.from([...gaps, ...gaps]) };
  });
  return { drawn, ensemble: { thetas: kept.map(({ s }) => ensemble.thetas[s]), counts } };
}
