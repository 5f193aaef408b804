import * as pipeline from "@anisofield/pipeline";
import type { TimeSeries } from "@anisofield/report";
import { intoPlane } from "../predict/plane";
import type { Lattice } from "../predict/types";
import { latticeAreas, trueAreas } from "../total/areas";

/** Over all times. With 89 of them, a small map still has a cell for every three pixels. */
const MOST_CELLS = 100_000;
/** In one small map, which is at most 200 pixels wide. */
const MOST_CELLS_EACH = 10_000;
/** They place the ends of a band to about a tenth of its half width. */
const BAND_SAMPLES = 300;

/** Rows of the places to predict at, each with a time if the model has any. */
export interface Entries {
  readonly rows: readonly number[];
  readonly times?: readonly number[];
}

export interface SeriesPlan extends Entries {
  readonly times: readonly number[];
  /** With a cell for each entry. */
  readonly lattice: Lattice;
}

/** Every so many cells of a lattice, at each time. `own` has the time of each row, where rows have their own. */
export function planSeries({ grid, cells, crs }: Lattice, times: readonly number[], own?: Float64Array): SeriesPlan {
  const each = cells.length / (own ? times.length : 1);
  const step = Math.ceil(Math.sqrt(each / Math.min(MOST_CELLS / times.length, MOST_CELLS_EACH)));
  const [across, down] = [grid.columns, grid.rows].map((count) => Math.min(step, count));
  const [left, top] = [across, down].map((stride) => Math.floor((stride - 1) / 2));
  const coarse = {
    ...{ cellWidth: across * grid.cellWidth, cellHeight: down * grid.cellHeight },
    ...{ columns: Math.ceil(grid.columns / across), rows: Math.ceil(grid.rows / down) },
    west: grid.west + (left + 0.5 - across / 2) * grid.cellWidth,
    north: grid.north - (top + 0.5 - down / 2) * grid.cellHeight,
  };
  const coarseCells = cells.map((cell) => {
    const [column, row] = [((cell % grid.columns) - left) / across, (Math.floor(cell / grid.columns) - top) / down];
    return cell >= 0 && Number.isInteger(column) && Number.isInteger(row) ? row * coarse.columns + column : -1;
  });
  const kept = Array.from(cells.keys()).filter((row) => coarseCells[row] >= 0);
  const byTime = times.map((time) => kept.filter((row) => !own || own[row] === time));
  const rows = byTime.flat();
  return {
    rows,
    times: byTime.flatMap((some, t) => some.map(() => times[t])),
    lattice: { grid: coarse, crs, cells: Int32Array.from(rows, (row) => coarseCells[row]) },
  };
}

interface Predicted {
  readonly sites: pipeline.PredictionSites;
  readonly mean: Float64Array;
  readonly fieldOnly: boolean;
}

/** Counts and amounts, which have a log link, add up over an area. A temperature or a probability does not. */
async function sumOverMap(
  fit: pipeline.Fit,
  { lattice, times }: SeriesPlan,
  { sites, mean }: Predicted,
  runtime: pipeline.Runtime,
): Promise<TimeSeries["sums"]> {
  const { frame } = fit.data;
  const inDegrees = lattice.crs !== (frame.projection ?? frame.crs);
  const onGrid = latticeAreas(lattice, inDegrees);
  const areas = inDegrees ? onGrid : await trueAreas(frame, sites.points, onGrid);
  const known = Array.from(mean.keys()).filter((i) => !Number.isNaN(mean[i]));
  if (known.length === 0) return undefined;
  const cells = { ...pipeline.pickSites(sites, known), areas: Float64Array.from(known, (i) => areas[i]) };
  const { totals } = await pipeline.total(fit, cells, { ...runtime, samples: BAND_SAMPLES });
  const summed = [...new Set(known.map((i) => times[i]))];
  const kind = pipeline.responseOf(fit.summary).link === "log" ? "total" : "average";
  const last = totals[totals.length - 1];
  return {
    kind,
    area: last.area,
    cells: last.cells,
    rows: totals.map((total, t) => ({ time: summed[t], ...total[kind] })),
  };
}

/** The small maps of a report, and the total or the average by time. */
export async function timeSeries(
  fit: pipeline.Fit,
  plan: SeriesPlan,
  predicted: Predicted,
  runtime: pipeline.Runtime,
): Promise<TimeSeries | undefined> {
  const { sites, mean, fieldOnly } = predicted;
  if (plan.rows.length === 0) return undefined;
  const { grid, place } = await intoPlane(fit, plan.lattice, sites.points, plan.times);
  const maps = [...new Set(plan.times)].map((time) => ({ time, mean: place(mean, time) }));
  return { grid, maps, fieldOnly, sums: fieldOnly ? undefined : await sumOverMap(fit, plan, predicted, runtime) };
}
