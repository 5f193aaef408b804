import { frameTransform, reproject, sampleRaster, type Grid } from "@anisofield/io";
import { extent } from "@anisofield/mesh";
import type { Fit } from "@anisofield/pipeline";
import { cellCentres, layGrid, rasterize, WGS84 } from "./grid";
import type { Lattice } from "./types";

/** Twice those of a usual map, so that sampling loses none of its cells. */
const CELLS_ALONG = 400;

export interface PlaneGrid {
  readonly grid: Grid;
  /** From one value for each of the lattice's points to one for each cell of `grid`. */
  place(values: Float64Array): Float64Array;
}

/** Figures are drawn in the fit's plane, so a lattice in degrees is sampled anew there. `points` are its own, in that plane. */
export async function intoPlane({ data: { frame } }: Fit, lattice: Lattice, points: Float64Array): Promise<PlaneGrid> {
  if (lattice.crs === (frame.projection ?? frame.crs)) {
    return { grid: lattice.grid, place: (values) => rasterize(lattice, values) };
  }
  const { minX, minY, maxX, maxY } = extent(points.filter(Number.isFinite));
  const corners = [
    [minX, minY],
    [maxX, minY],
    [maxX, maxY],
    [minX, maxY],
  ] as const;
  const { grid } = (await layGrid(frame, [[corners]], { plane: true, along: CELLS_ALONG })).lattice;
  const own = (await frameTransform(frame)).fromPlane(cellCentres(grid));
  const degrees = frame.projection === null && frame.crs ? await reproject(own, { from: frame.crs, to: WGS84 }) : own;
  return {
    grid,
    place: (values) => sampleRaster({ grid: lattice.grid, values: rasterize(lattice, values), crs: WGS84 }, degrees),
  };
}
