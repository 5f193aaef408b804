import type { Check } from "@anisofield/core";
import { refuseUnevaluable } from "../posterior/prior-faults";
import { withEnsemble } from "../predict/ensemble";
import type { Block } from "./blocks";
import { affordableSamples, affordableSites, drawingCost } from "./budget";
import type { Setting } from "./setting";
import { simulateSums } from "./simulate";
import { rescale, type Drawn } from "./spread";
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
  const { fit, cells, model, options, linear, thresholds, calibrated } = setting;
  const { mode } = fit.posterior;
  const width = 1 + thresholds.length;
  const sets = pick(setting, blocks, most);
  const sums = createSums(fit, cells, sets);
  const count = sums.sites.points.length / 2;
  const predictor = model.predictor(sums.sites);
  const cost = drawingCost(fit, predictor, count, new Set(blocks.map(({ time }) => time)).size);
  const samples = options.samples ?? affordableSamples(cost.each / share);
  const random = setting.random.fork(`draws from ${blocks[0].region}`);

  let done = 0;
  const onDraw = (): Promise<void> => {
    options.onProgress?.({ stage: "Drawing totals", done: ++done, total: samples });
    return setting.pause();
  };
  let drawn: Drawn[] = [];
  // Only one surface is held at a time.
  const costed = { ...predictor, operations: ONE_THREAD * cost.once, bytes: 0 };
  const { draws, notes } = await withEnsemble(fit, costed, Infinity, options, setting.random, async (ensemble) => {
    const { responseAt } = setting;
    const result = await simulateSums({
      predictor,
      sums,
      ensemble,
      samples,
      width,
      linear,
      random,
      responseAt,
      onDraw,
    });
    drawn = result.drawn;
    return result.ensemble;
  });

  let sampled: number | undefined;
  if (calibrated || sets.some(({ thinned }) => thinned)) {
    const { total } = (predictor.at(mode) ?? refuseUnevaluable()).moments(0, count);
    const some = sums.means(total, setting.responseAt(mode, sums.sites.points));
    const affordable = Math.max(Math.floor((share * affordableSites(fit, predictor, count)) / blocks.length), most);
    const whole = pick(setting, blocks, affordable);
    sampled = whole.find(({ thinned }) => thinned)?.cells.length;
    const all = await meansAtMode(setting, whole);
    drawn = drawn.map((each, q) =>
      !linear && q % width === 0 && some[q] > 0 ? rescale(each, all[q] / some[q]) : rescale(each, 1, all[q] - some[q]),
    );
  }
  const summed = blocks.map((block, b) => ({ block, drawn: drawn.slice(b * width, (b + 1) * width) }));
  return { summed, draws, samples, sampled, notes };
}
