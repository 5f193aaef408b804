import type { Points, Random } from "@anisofield/core";
import { extent } from "@anisofield/mesh";
import { pickRows } from "../numbers";
import type { Block } from "./blocks";
import type { TotalCells } from "./types";

/** A place along the curve and a cell's number share the 53 bits of a double. */
const CURVE_BITS = 14;
const NUMBERS = 2 ** 24;
/** A sample takes a second pass over the cells, which a few cells too many are not worth. */
const SLACK = 1.3;

/** Cells that stand for a block, with the area that each stands for. */
export interface Picks {
  readonly cells: readonly number[];
  readonly weights: Float64Array;
  /** If so, the cells at even and at odd places are two independent samples of the block. Otherwise they are all of it. */
  readonly thinned: boolean;
}

/** The points' numbers along Morton's curve, on which neighbours are mostly near in the plane. */
function alongCurve(points: Points): Float64Array {
  const { minX, maxX, minY, maxY } = extent(points);
  const scale = (2 ** CURVE_BITS - 1) / (Math.max(maxX - minX, maxY - minY) || 1);
  const keys = new Float64Array(points.length / 2).map((_, i) => {
    const [x, y] = [(points[2 * i] - minX) * scale, (points[2 * i + 1] - minY) * scale];
    let place = 0;
    for (let bit = 0; bit < CURVE_BITS; bit++) place |= ((x & (1 << bit)) << bit) | ((y & (1 << bit)) << (bit + 1));
    return place * NUMBERS + i;
  });
  return keys.sort().map((key) => key % NUMBERS);
}

/** All cells of a block or, if they are well over `most`, two from each of `most` / 2 compact parts of equal area. */
export function thin({ points, areas }: TotalCells, { cells, area }: Block, most: number, random: Random): Picks {
  if (cells.length <= SLACK * most) return { cells, weights: pickRows(areas, 1, cells), thinned: false };
  const order = alongCurve(pickRows(points, 2, cells)).map((k) => cells[k]);
  const parts = Math.floor(most / 2);
  const picked = new Array<number>(2 * parts).fill(0);
  for (const half of [0, 1]) {
    let [k, passed] = [0, 0];
    for (let part = 0; part < parts; part++) {
      const wanted = ((part + random.uniform()) * area) / parts;
      while (k < order.length - 1 && passed + areas[order[k]] < wanted) passed += areas[order[k++]];
      picked[2 * part + half] = order[k];
    }
  }
  return { cells: picked, weights: new Float64Array(2 * parts).fill(area / (2 * parts)), thinned: true };
}
