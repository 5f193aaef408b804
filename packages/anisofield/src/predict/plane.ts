import { frameTransform, reproject, sampleRaster, type Grid } from "@anisofield/io";
import { extent } from "@anisofield/mesh";
import type { Fit } from "@anisofield/pipeline";
import { cellCentres, layGrid, rasterize, WGS84 } from "./grid";
import type { Lattice } from "./types";

/** A lattice is sampled at twice its resolution, which loses none of its cells, within what a figure can show. */
const [LEAST_CELLS_ALONG, MOST_CELLS_ALONG] = [200, 500];

export interface PlaneGrid {
  readonly grid: Grid;
  /** From one value for each of the lattice's points to one for each cell of `grid`. With `time`, from those of that time. */
  place(values: Float64Array, time?: number): Float64Array;
}

/**
 * Figures are drawn in the fit's plane, so a lattice in degrees is sampled anew there. `points` are its own, in that
 * plane, and `times` has the time of each.
 */
export async function intoPlane(
  { data: { frame } }: Fit,
  lattice: Lattice,
  points: Float64Array,
  times: ArrayLike<number> = [],
): Promise<PlaneGrid> {
  const { cells, grid: own } = lattice;
  const raster = (values: Float64Array, time?: number): Float64Array =>
    rasterize(
      time === undefined ? lattice : { ...lattice, cells: cells.map((cell, i) => (times[i] === time ? cell : -1)) },
      values,
    );
  if (lattice.crs === (frame.projection ?? frame.crs)) return { grid: own, place: raster };

  const { minX, minY, maxX, maxY } = extent(points.filter(Number.isFinite));
  const side = Math.max(own.columns, own.rows);
  // The points are the centres of cells, which reach further.
  const rim = Math.max(maxX - minX, maxY - minY) / side;
  const corners = [
    [minX - rim, minY - rim],
    [maxX + rim, minY - rim],
    [maxX + rim, maxY + rim],
    [minX - rim, maxY + rim],
  ] as const;
  const along = Math.min(Math.max(2 * side, LEAST_CELLS_ALONG), MOST_CELLS_ALONG);
  const { grid } = (await layGrid(frame, [[corners]], { plane: true, along })).lattice;
  const centres = (await frameTransform(frame)).fromPlane(cellCentres(grid));
  const degrees =
    frame.projection === null && frame.crs ? await reproject(centres, { from: frame.crs, to: WGS84 }) : centres;
  return {
    grid,
    place: (values, time) => sampleRaster({ grid: own, values: raster(values, time), crs: WGS84 }, degrees),
  };
}
