import { InputError, option, say, type Covariate, type Points, type Random } from "@anisofield/core";
import { diameter } from "@anisofield/mesh";
import { canonicalPlane } from "../meshing/plane";
import { indices } from "../numbers";

/** The fold of each point. With a block size, the points of one square stay together. */
export function assignFolds(points: Points, folds: number, blockSize: number | undefined, random: Random): number[] {
  const local = canonicalPlane(points, blockSize ?? diameter(points)).into(points);
  const groups = new Map<string | number, number[]>();
  for (const i of indices(points.length / 2)) {
    const key = blockSize === undefined ? i : `${Math.floor(local[2 * i])} ${Math.floor(local[2 * i + 1])}`;
    if (!groups.get(key)?.push(i)) groups.set(key, [i]);
  }
  if (groups.size < folds) {
    throw new InputError({
      code: "invalid-option",
      problem: `${groups.size} ${blockSize === undefined ? "points" : "blocks"} cannot fill ${folds} folds.`,
      remedy:
        blockSize === undefined
          ? say`Lower ${option("folds")}.`
          : say`Lower ${option("folds")} or ${option("blockSize")}.`,
    });
  }
  const shuffled = [...groups.values()]
    .map((members) => ({ members, key: random.uniform() }))
    .sort((a, b) => a.key - b.key);
  const sizes = indices(folds).map(() => 0);
  const foldOf: number[] = Array(points.length / 2).fill(0);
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
