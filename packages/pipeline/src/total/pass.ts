import type { Check } from "@anisofield/core";
import { refuseUnevaluable } from "../posterior/prior-faults";
import { withEnsemble } from "../predict/ensemble";
import type { Block } from "./blocks";
import { affordableSamples, affordableSites, drawingCost } from "./budget";
import type { Setting } from "./setting";
import { moved, simulateSums, type Simulated } from "./simulate";
import type { Drawn } from "./spread";
import { createSums, type TimedPicks } from "./sums";
import { thin, type Picks } from "./thin";
import { meansAtMode } from "./whole";

/** A prediction shares its draws of the parameters among threads and a total does not, so it affords fewer. */
const ONE_THREAD = 4;

/** A block's total, and then its area above each threshold. */
export interface Summed {
  readonly block: Block;
  readonly drawn: readonly Drawn[];
}

export interface Pass {
  readonly summed: readonly Summed[];
  readonly draws: number;
  readonly samples: number;
  /** How many cells gave the mean of a block, where that was not all of them. */
  readonly sampled?: number;
  readonly notes: readonly Check[];
}

/** Blocks with the same cells get the same picks, so that a change over time is not one of cells. */
function pick({ cells, random }: Setting, blocks: readonly Block[], most: number): TimedPicks[] {
  const known = new Map<Block["cells"], Picks>();
  return blocks.map((block) => {
    const picks = known.get(block.cells) ?? thin(cells, block, most, random.fork(`cells of ${block.region}`));
    known.set(block.cells, picks);
    return { ...picks, time: block.time };
  });
}

/**
 * Draws some blocks jointly, each at up to `most` of its cells. What the other cells change in a mean is found once, at
 * the mode of the parameters, and moves all draws alike. `share` is that of all passes' work which this one may take.
 */
export async function sumBlocks(
  setting: Setting,
  blocks: readonly Block[],
  { most, share }: { readonly most: number; readonly share: number },
): Promise<Pass> {
  const { fit, cells, model, options, thresholds, calibrateAt } = setting;
  const { mode } = fit.posterior;
  const width = 1 + thresholds.length;
  const sets = pick(setting, blocks, most);
  const sums = createSums(fit, cells, sets);
  const { points } = sums.sites;
  const predictor = model.predictor(sums.sites, { calibrateAt });
  const cost = drawingCost(fit, predictor, points.length / 2, new Set(blocks.map(({ time }) => time)).size);
  const samples = options.samples ?? affordableSamples(cost.each / share, blocks.length * width);
  const simulation = { predictor, sums, samples, random: setting.random.fork(`draws from ${blocks[0].region}`) };

  let simulated: Omit<Simulated, "ensemble"> = { drawn: [] };
  // Only one surface is held at a time.
  const costed = { ...predictor, operations: (ONE_THREAD * cost.once) / share, bytes: 0 };
  const { draws, notes } = await withEnsemble(fit, costed, Infinity, options, setting.random, async (ensemble) => {
    const result = await simulateSums(setting, simulation, ensemble);
    simulated = result;
    return result.ensemble;
  });

  let { drawn } = simulated;
  let sampled: number | undefined;
  if (sets.some(({ thinned }) => thinned)) {
    const some =
      simulated.atMode ??
      sums.means(
        (predictor.at(mode) ?? refuseUnevaluable()).moments(0, points.length / 2).total,
        setting.responseAt(mode, points),
      );
    const affordable = (share * affordableSites(fit, predictor, points.length / 2)) / blocks.length;
    const whole = pick(setting, blocks, Math.max(Math.floor(affordable), most));
    sampled = whole.find(({ thinned }) => thinned)?.cells.length;
    const all = await meansAtMode(setting, whole);
    drawn = drawn.map((each, q) => moved(setting, each, q, some[q], all[q]));
  }
  const summed = blocks.map((block, b) => ({ block, drawn: drawn.slice(b * width, (b + 1) * width) }));
  return { summed, draws, samples, sampled, notes };
}
