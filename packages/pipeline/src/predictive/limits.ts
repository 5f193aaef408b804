import type { Columns } from "@anisofield/core";

/** −1 for a row whose value lies below the given one, 1 for above, and 0 for a measured one. */
export const sideOf = (columns: Columns | undefined, row: number): number => columns?.censored?.[row] || 0;

/** Of the values that a row allows, the nearest to a prediction. */
export const nearestAllowed = (observed: number, side: number, predicted: number): number =>
  side * (predicted - observed) > 0 ? predicted : observed;
