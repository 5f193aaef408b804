import { InputError, type Points, type Random } from "@anisofield/core";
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
      remedy: blockSize === undefined ? "Lower --folds." : "Lower --folds or --block-size.",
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
