import { InputError, option, say, type Covariate, type Points, type Random } from "@anisofield/core";
import { canonicalPlane } from "../meshing/plane";
import { indices } from "../numbers";

/** Names the square that each point lies in. */
export function blocksOf(points: Points, side: number): string[] {
  const local = canonicalPlane(points, side).into(points);
  return indices(points.length / 2).map((i) => `${Math.floor(local[2 * i])} ${Math.floor(local[2 * i + 1])}`);
}

/** The fold of each point. With a block size, the points of one square stay together. */
export const assignFolds = (points: Points, folds: number, blockSize: number | undefined, random: Random): number[] =>
  blockSize === undefined
    ? fillFolds(indices(points.length / 2), "points", folds, random)
    : fillFolds(blocksOf(points, blockSize), "blocks", folds, random);

/** Points with the same key go into one fold, and the folds come out about equally large. */
export function fillFolds(
  keys: readonly (string | number)[],
  kind: "points" | "places" | "blocks",
  folds: number,
  random: Random,
): number[] {
  const groups = new Map<string | number, number[]>();
  keys.forEach((key, i) => groups.get(key)?.push(i) ?? groups.set(key, [i]));
  if (groups.size < folds) {
    throw new InputError({
      code: "invalid-option",
      problem: `${groups.size} ${kind} cannot fill ${folds} folds.`,
      remedy:
        kind === "blocks" ? say`Lower ${option("folds")} or ${option("blockSize")}.` : say`Lower ${option("folds")}.`,
    });
  }
  const shuffled = [...groups.values()]
    .map((members) => ({ members, key: random.uniform() }))
    .sort((a, b) => a.key - b.key);
  const sizes = indices(folds).map(() => 0);
  const foldOf: number[] = Array(keys.length).fill(0);
  for (const { members } of shuffled) {
    const smallest = sizes.indexOf(Math.min(...sizes));
    sizes[smallest] += members.length;
    for (const i of members) foldOf[i] = smallest;
  }
  return foldOf;
}

/** The fold of points that are never left out. */
export const NO_FOLD = -1;

/** A level that lies wholly in one fold cannot be predicted from the others, so its points stay in every fit. */
export function keepRareLevels(folds: readonly number[], covariates: readonly Covariate[]): number[] {
  const result = [...folds];
  for (const { kind, values } of covariates) {
    if (kind !== "factor") continue;
    const foldsOf = new Map(values.map((level) => [level, new Set<number>()]));
    values.forEach((level, i) => foldsOf.get(level)?.add(folds[i]));
    values.forEach((level, i) => foldsOf.get(level)?.size === 1 && (result[i] = NO_FOLD));
  }
  if (new Set(result.filter((fold) => fold !== NO_FOLD)).size < 2) {
    throw new InputError({
      code: "invalid-option",
      problem: "The levels of a factor each lie in one fold, so no fold can be predicted from the others.",
      remedy: say`Lower ${option("blockSize")}, or leave that factor out.`,
    });
  }
  return result;
}
