import { clamp } from "../numbers";

/** In posterior SDs. A shift of this size takes less than one point from the coverage of a 95% interval. */
export const GOOD_SHIFT = 0.25;
/** A finer mesh aims this far below the good shift, so that one refinement is usually enough. */
const AIM = 0.6;
/** The least refinement is worth a new mesh, and the most gives six times the vertices. */
export const REFINEMENT = { least: 1.3, most: 2.5 } as const;

/** The error falls with the square of the edge. */
export const refinementFor = (shift: number, least: number): number =>
  shift <= GOOD_SHIFT ? 1 : clamp(Math.sqrt(shift / (AIM * GOOD_SHIFT)), least, REFINEMENT.most);
