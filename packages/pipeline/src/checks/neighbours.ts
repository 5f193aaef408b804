import { option, say, type Check } from "@anisofield/core";
import type { NeighboursSummary } from "../types";
import { note, ok, warning } from "./check";

/** In posterior SDs, as for a mesh. */
const MOST_SHIFT = 0.5;
/** The limit of the option. */
const MOST_NEIGHBOURS = 150;

export function neighboursCheck({ count, error }: NeighboursSummary): Check {
  const code = "neighbours";
  const more = Math.min(error?.reference ?? 2 * count, MOST_NEIGHBOURS);
  const remedy =
    more > count ? say`Fit again with ${option("neighbours", more)}` : say`Fit again without ${option("neighbours")}`;
  if (!error) return note(code, "The error of the neighbours was not measured.", say`${remedy}, and see what moves.`);
  const shift = `${error.shift.toFixed(2)} posterior SD`;
  const change = `Going from ${count} to ${error.reference} neighbours`;
  return error.shift > MOST_SHIFT
    ? warning(code, `There are too few neighbours. ${change} moves ${error.parameter} by ${shift}.`, say`${remedy}.`)
    : ok(code, `${change} moves no parameter by more than ${shift}.`);
}
