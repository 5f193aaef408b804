import type { Check, Sites } from "@anisofield/core";
import type { Runtime } from "../spec/options";

/** Cells in the fit's plane. With `columns.time` each counts at its own time, and otherwise at every time. */
export interface TotalCells extends Sites {
  readonly areas: Float64Array;
  /** Each cell's region. A place in two regions is two cells. */
  readonly regions?: readonly string[];
}

export interface TotalOptions extends Runtime {
  /** As in `columns.time`. By default the cells' own times, or else those of the fit. */
  readonly times?: readonly number[];
  /** Thresholds, on the user's scale, for the area where the surface lies above or below. */
  readonly exceed?: readonly number[];
  readonly below?: readonly number[];
  /** Two times, for the change from the first to the second. */
  readonly change?: readonly [number, number];
  /** How many joint draws give the intervals. By default from 500 to 10,000, as their cost allows. */
  readonly samples?: number;
  /** How many draws of the parameters to average over. By default up to 40. */
  readonly draws?: number;
}

/** `lower` and `upper` bound a 95% interval. */
export interface Estimate {
  readonly mean: number;
  readonly median: number;
  readonly sd: number;
  readonly lower: number;
  readonly upper: number;
}

export interface RegionEstimates {
  readonly region: string | null;
  /** The sum of each cell's area times its expected value. */
  readonly total: Estimate;
  /** The total over the area. */
  readonly average: Estimate;
  /** The area above, or below, each threshold. */
  readonly exceed?: readonly (Estimate & { readonly threshold: number })[];
  readonly below?: readonly (Estimate & { readonly threshold: number })[];
}

export interface Total extends RegionEstimates {
  /** A number, or a date in ISO 8601. Null if the model is not in time. */
  readonly time: number | string | null;
  /** Of the cells that were summed. */
  readonly area: number;
  readonly cells: number;
  /** The cells that lie off the mesh or lack a covariate. They are no part of `area`. */
  readonly omitted: { readonly cells: number; readonly area: number };
}

/** Each estimate is the value at `to` minus that at `from`. */
export interface TotalChange extends RegionEstimates {
  readonly from: number | string;
  readonly to: number | string;
}

/** What `anisofield total --json` prints. Rows run by region, and within it by time. */
export interface Totals {
  readonly totals: readonly Total[];
  readonly changes?: readonly TotalChange[];
  /** The draws of the parameters, and the joint draws of the surface. */
  readonly draws: number;
  readonly samples: number;
  readonly checks: readonly Check[];
}
