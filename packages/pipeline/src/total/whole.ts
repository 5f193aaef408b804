import { indices, sum } from "../numbers";
import { refuseUnevaluable } from "../posterior/prior-faults";
import { sitesAtATime } from "./budget";
import type { Setting } from "./setting";
import { createSums, type TimedPicks } from "./sums";

/** The expected sums of each set at the mode of the parameters, a row for each, in pieces that bound the memory. */
export async function meansAtMode(setting: Setting, sets: readonly TimedPicks[]): Promise<Float64Array> {
  const { fit, cells, model, options, calibrateAt, thresholds } = setting;
  const { mode } = fit.posterior;
  const width = 1 + thresholds.length;
  const total = sum(sets.map((set) => set.cells.length));
  const length = Math.ceil(total / Math.ceil(total / sitesAtATime(fit)));
  const rounds = indices(Math.ceil(total / length)).map((): (TimedPicks & { owner: number })[] => []);
  let placed = 0;
  for (const [owner, set] of sets.entries()) {
    for (let start = 0; start < set.cells.length;) {
      const end = Math.min(start + length - (placed % length), set.cells.length);
      const piece = { cells: set.cells.slice(start, end), weights: set.weights.subarray(start, end) };
      rounds[Math.floor(placed / length)].push({ ...set, ...piece, owner });
      placed += end - start;
      start = end;
    }
  }

  const result = new Float64Array(sets.length * width);
  for (const [done, pieces] of rounds.entries()) {
    options.onProgress?.({ stage: "Summing the cells", done, total: rounds.length });
    await setting.pause();
    const { sites, means } = createSums(fit, cells, pieces);
    const response = setting.responseAt(mode, sites.points);
    const predictor = model.predictor(sites, { calibrateAt });
    const { total: moments } = (predictor.at(mode) ?? refuseUnevaluable()).moments(0, sites.points.length / 2);
    means(moments, response).forEach(
      (value, q) => (result[pieces[Math.floor(q / width)].owner * width + (q % width)] += value),
    );
  }
  return result;
}
