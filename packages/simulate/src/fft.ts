import { ellipse } from "@anisofield/anisotropy";
import { option, say } from "@anisofield/core";
import { sampleRaster } from "@anisofield/io";
import { createGridSampler, maternCovariance } from "@anisofield/matern";
import { formatNumber } from "@anisofield/pipeline";
import { counted, refuse } from "./refuse";
import type { Parameters } from "./parameters";
import type { Region } from "./region";
import { judge, type Source } from "./source";

/** The correlation that a point may lose by taking the value of its cell's centre. */
const MOST_LOSS = 0.01;
/** Cells to the short range that keep the loss below that. */
const CELLS_PER_RANGE = 30;

export function fftSource({ lattice, cells, sites, anchor }: Region, parameters: Parameters): Source {
  const { grid } = lattice;
  const { columns, rows, cellWidth: cell } = grid;
  const sample = createGridSampler({ ...parameters, columns, rows, cell });
  const cellOf = sampleRaster({ grid, values: new Int32Array(columns * rows).map((_, i) => i) }, sites);
  const outside = cellOf.filter((at, i) => Number.isNaN(at) && !Number.isNaN(sites[2 * i] + sites[2 * i + 1])).length;
  if (outside > 0) {
    const problem = say`The grid does not reach ${counted(outside, "point")} of ${option("at")}.`;
    refuse(problem, say`Widen the ${option("domain")}, or give ${option("method", "fem")}.`, "outside-boundary");
  }
  const correlation = maternCovariance({ ...parameters, sigma: 1 });
  const loss = cellOf.reduce((most, at, i) => {
    const [x, y] = [grid.west + ((at % columns) + 0.5) * cell, grid.north - (Math.floor(at / columns) + 0.5) * cell];
    return Number.isNaN(at) ? most : Math.max(most, 1 - correlation(sites[2 * i] - x, sites[2 * i + 1] - y));
  }, 0);
  const finding = `Each point takes the value at its cell's centre, with which its correlation is at least ${(1 - loss).toFixed(3)}.`;
  const remedy = say`Give ${option("cell", formatNumber(ellipse(parameters).minor / CELLS_PER_RANGE, 2))}, or ${option("method", "fem")}.`;
  return {
    draw(random) {
      const field = sample(random);
      return {
        cells: Float64Array.from(lattice.cells, (at) => field[at]),
        sites: cellOf.map((at) => field[at] ?? NaN),
      };
    },
    covariance: () =>
      new Float64Array(cells.length / 2).map(
        (_, i) => parameters.sigma ** 2 * correlation(cells[2 * i] - anchor[0], cells[2 * i + 1] - anchor[1]),
      ),
    vertices: 0,
    checks:
      loss > 1e-9
        ? [judge("grid-coarse", loss <= MOST_LOSS, finding, `The grid is too coarse. ${finding}`, remedy)]
        : [],
  };
}
