import { createCheck, type Check, type Phrase, type Random } from "@anisofield/core";

/** One set of parameters, made ready by either method. */
export interface Source {
  /** The field at the region's cells and at its sites. */
  draw(random: Random): { cells: Float64Array; sites: Float64Array };
  /** Of each cell with the region's anchor. */
  covariance(): Float64Array;
  readonly vertices: number;
  readonly checks: readonly Check[];
}

export const judge = (code: string, sound: boolean, message: string, fault: string, remedy: Phrase): Check =>
  sound ? createCheck("ok", code, message) : createCheck("warning", code, fault, remedy);
