import type { Points } from "@anisofield/core";
import { extent } from "@anisofield/mesh";
import { clamp, indices } from "../numbers";

/** A few cells to the shortest half wave of a surface. */
const CELLS = 40;
/** As coarse as the other settings of a mesh, so that rounding errors do not change it. */
const LOG_STEP = 0.1;

/** A smooth positive function as a table over the hull's box, which a mesher can read a million times. */
export function tabulateFactors(
  hull: Points,
  factorsAt: (points: Points) => Float64Array,
): (x: number, y: number) => number {
  const { minX, minY, maxX, maxY } = extent(hull);
  const cell = Math.max(maxX - minX, maxY - minY) / CELLS;
  const side = CELLS + 2;
  const nodes = indices(side * side).flatMap((k) => [minX + (k % side) * cell, minY + Math.floor(k / side) * cell]);
  const table = factorsAt(Float64Array.from(nodes)).map((factor) =>
    Math.exp(Math.round(Math.log(factor) / LOG_STEP) * LOG_STEP),
  );
  return (x, y) => {
    const across = (clamp(x, minX, maxX) - minX) / cell;
    const up = (clamp(y, minY, maxY) - minY) / cell;
    const k = Math.floor(up) * side + Math.floor(across);
    const below = table[k] + (across % 1) * (table[k + 1] - table[k]);
    const above = table[k + side] + (across % 1) * (table[k + side + 1] - table[k + side]);
    return below + (up % 1) * (above - below);
  };
}
