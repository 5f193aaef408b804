import { createRandom, option, say, type Observations } from "@anisofield/core";
import { refuseOption } from "@anisofield/core/options";
import { diameter } from "@anisofield/mesh";
import { counted } from "../format";
import { DEFAULT_SEED } from "../spec/options";
import { assignFolds, blocksOf, fillFolds, keepRareLevels, NO_FOLD } from "./folds";
import type { ComparisonSummary, FoldOptions } from "./types";

/** An automatic block is this many times smaller than the data, which gives 12 to 20 of them. */
const BLOCKS_ACROSS = 5;
/** Blocks cut deep into the data, and they are the units of the standard errors, so they get more folds. */
const BLOCK_FOLDS = 10;

export interface FoldPlan extends Pick<ComparisonSummary, "validation" | "heldOut"> {
  /** Of each row. */
  readonly folds: readonly number[];
  /** Rows with the same number share their errors, and count as one in a standard error. */
  readonly units?: readonly number[];
}

export const asksForFolds = ({ folds, blockSize, blocks, places, lastTimes }: FoldOptions): boolean =>
  [folds, blockSize, blocks, places, lastTimes].some(Boolean);

export function planFolds(
  observations: Observations,
  options: FoldOptions & { readonly seed?: number },
  usualFolds: number,
): FoldPlan {
  const { points, covariates = [] } = observations;
  const { blocks, blockSize = blocks ? "auto" : undefined, places, lastTimes, seed = DEFAULT_SEED } = options;
  if (lastTimes) return planLastTimes(observations, Number(lastTimes));
  const random = createRandom(seed).fork("folds");
  const { folds: count = blockSize === undefined ? usualFolds : BLOCK_FOLDS } = options;
  if (places) {
    const units = numbered(Array.from(observations.values, (_, i) => `${points[2 * i]} ${points[2 * i + 1]}`));
    const folds = keepRareLevels(fillFolds(units, "places", count, random), covariates);
    return { validation: "k-fold", heldOut: "places", folds, units };
  }
  const side = blockSize === "auto" ? diameter(points) / BLOCKS_ACROSS : blockSize;
  const folds = keepRareLevels(assignFolds(points, count, side, random), covariates);
  return side === undefined ? { validation: "k-fold", folds } : { validation: "spatial-block", folds, units: folds };
}

function numbered(keys: readonly string[]): number[] {
  const numbers = new Map([...new Set(keys)].map((key, k) => [key, k]));
  return keys.map((key) => numbers.get(key) ?? 0);
}

/** One fold. Forecasts err together over whole areas, so blocks are the units. */
function planLastTimes({ points, columns }: Observations, count: number): FoldPlan {
  const times =
    columns?.time ??
    refuseOption(say`${option("lastTimes")} needs the time of each row.`, say`Name its column with ${option("time")}.`);
  const distinct = [...new Set(times)].sort((a, b) => a - b);
  if (distinct.length < count + 2) {
    refuseOption(
      say`The data has ${counted(distinct.length, "time")}, and ${option("lastTimes", count)} must leave two to fit to.`,
      say`Hold out fewer times, or use ${option("places")}.`,
    );
  }
  const folds = Array.from(times, (time) => (time >= distinct[distinct.length - count] ? 0 : NO_FOLD));
  const blocks = numbered(blocksOf(points, diameter(points) / BLOCKS_ACROSS));
  const several = new Set(blocks.filter((_, i) => folds[i] !== NO_FOLD)).size > 1;
  return { validation: "k-fold", heldOut: "last-times", folds, units: several ? blocks : undefined };
}
