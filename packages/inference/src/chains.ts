// Gelman and others (2013), "Bayesian data analysis", sections 11.4 and 11.5, with the folding of Vehtari and others (2021).
import type { Rows } from "./algebra";

export interface Mixing {
  readonly rHat: number;
  readonly ess: number;
}

/** Reported in place of an infinite R-hat, for chains that are too short to judge or have not moved. */
const UNMIXED: Mixing = { rHat: 10, ess: 1 };

/** The worst split R-hat and ESS over the parameters and their distances from the mean. Chains are of one length. */
export function mixing(chains: readonly Rows[]): Mixing {
  const length = Math.floor(chains[0].length / 2);
  if (length < 2) return UNMIXED;
  const halves = chains.flatMap((chain) => [chain.slice(0, length), chain.slice(-length)]);
  const results = halves[0][0].flatMap((_, axis) => {
    const series = halves.map((half) => Float64Array.from(half, (point) => point[axis]));
    const centre = mean(series.map(mean));
    return [seriesMixing(series), seriesMixing(series.map((half) => half.map((x) => Math.abs(x - centre))))];
  });
  return { rHat: Math.max(...results.map(({ rHat }) => rHat)), ess: Math.min(...results.map(({ ess }) => ess)) };
}

function seriesMixing(series: readonly Float64Array[]): Mixing {
  const length = series[0].length;
  const means = series.map(mean);
  const centred = series.map((half, k) => half.map((x) => x - means[k]));

  function autocovariance(lag: number): number {
    let sum = 0;
    for (const half of centred) for (let t = lag; t < length; t++) sum += half[t] * half[t - lag];
    return sum / (series.length * (length - 1));
  }

  const within = autocovariance(0);
  const centre = mean(means);
  const between = means.reduce((sum, x) => sum + (x - centre) ** 2, 0) / (series.length - 1);
  const variance = (within * (length - 1)) / length + between;
  if (!(within > 0)) return UNMIXED;

  // Geyer's rule: add the correlations in pairs while the pairs stay positive, and let none exceed the last.
  const correlation = (lag: number) => 1 - (within - autocovariance(lag)) / variance;
  let [time, last] = [-1, Infinity];
  for (let lag = 0; lag + 1 < length; lag += 2) {
    last = Math.min(last, correlation(lag) + correlation(lag + 1));
    if (last <= 0) break;
    time += 2 * last;
  }
  return {
    rHat: Math.min(UNMIXED.rHat, Math.sqrt(variance / within)),
    ess: (series.length * length) / Math.max(1, time),
  };
}

function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}
