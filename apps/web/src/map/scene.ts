import type { Mesh, Points } from "@anisofield/core";
import type { Grid } from "@anisofield/io";
import type { Extent } from "@anisofield/mesh";
import type { ColourScale } from "@anisofield/report/maps";
import type { Ellipses } from "../worker/ellipses";

/** Rings to fill by the even-odd rule, within a box. */
export interface Land {
  readonly box: Extent;
  readonly rings: readonly Points[];
}

/** What a map can show, all in the coordinates of its axes. */
export interface Scene {
  readonly axes: readonly [string, string];
  readonly box: Extent;
  readonly degrees: boolean;
  readonly land?: Land;
  /** The length of a unit of y in units of x: one, but for degrees. */
  readonly stretch: number;
  /** The observations. */
  readonly points: Points;
  /** On the scale of the map: for one trial, one unit of exposure and no offset. */
  readonly values: Float64Array;
  /** −1 or 1 where the truth lies below or above the value. */
  readonly limits?: ArrayLike<number>;
  /** Each observation's place among the map's times, or −1. */
  readonly times?: Int32Array;
  /** For each time, `sites` holds each cell's place in a layer, or −1. */
  readonly raster?: { readonly grid: Grid; readonly sites: readonly Int32Array[] };
  readonly mesh?: Mesh;
  readonly ellipses?: Ellipses;
}

export interface Colouring extends Omit<ColourScale, "log"> {
  readonly label: string;
  readonly log?: boolean;
}

/** How to show a scene. */
export interface Look {
  readonly colouring?: Colouring;
  readonly layer?: Float64Array;
  readonly points: "coloured" | "plain" | "hidden";
  readonly mesh?: boolean;
  readonly ellipses?: boolean;
  /** A place among the scene's times. */
  readonly time?: number;
}

/** The place in a layer of the cell at a position, or −1. */
export function siteAt({ raster }: Scene, { time = 0 }: Look, x: number, y: number): number {
  if (!raster) return -1;
  const { west, north, cellWidth, cellHeight, columns, rows } = raster.grid;
  const [column, row] = [Math.floor((x - west) / cellWidth), Math.floor((north - y) / cellHeight)];
  return column >= 0 && column < columns && row >= 0 && row < rows ? raster.sites[time][row * columns + column] : -1;
}

/** The observations of the time on show. */
export const shownPoints = ({ values, times }: Scene, { time = 0 }: Look): number[] =>
  Array.from(values.keys()).filter((i) => !times || times[i] === time);
