import type { Geometry } from "@anisofield/anisotropy";
import { createRandom } from "@anisofield/core";
import { maternCovariance, simulateGrid } from "@anisofield/matern";

export interface Toy extends Geometry {
  readonly seed: number;
  /** The side of the square, in the units of the range, and the cells along it. */
  readonly side: number;
  readonly cells: number;
}

/** The covariance with the centre of the square, and a draw of the field, row by row from the north-west. */
export function realize({ range, v, seed, side, cells }: Toy): { covariance: Float64Array; field: Float64Array } {
  const cell = side / cells;
  const parameters = { range, v, sigma: 1 };
  const at = maternCovariance(parameters);
  const lag = (step: number): number => (step + 0.5) * cell - side / 2;
  return {
    covariance: new Float64Array(cells * cells).map((_, k) => at(lag(k % cells), -lag(Math.floor(k / cells)))),
    field: simulateGrid({ ...parameters, columns: cells, rows: cells, cell, random: createRandom(seed) }),
  };
}
