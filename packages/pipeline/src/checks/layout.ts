import { option, say, type Check, type Observations } from "@anisofield/core";
import { diameter } from "@anisofield/mesh";
import type { FitContext } from "../context";
import { placeOf } from "../data/rows";
import { counted, formatNumber } from "../format";
import { pickRows } from "../numbers";
import { note, warning } from "./check";

const ROWS_LISTED = 5;
const NAMES_A_SYSTEM = /zone|utm|epsg|crs|srid/i;

export const layoutChecks = (context: FitContext): Check[] => [...strayCheck(context), ...clusterCheck(context)];

const length = ({ frame }: Observations, value: number): string =>
  [formatNumber(value, 2), frame?.unit].filter(Boolean).join(" ");

function strayCheck({ problem: { observations, layout, diameter: whole } }: FitContext): Check[] {
  const [first, ...others] = layout.strays;
  if (first === undefined) return [];
  const listed = others.slice(0, ROWS_LISTED).map((i) => observations.rows?.[i] ?? i + 1);
  const more = others.length > ROWS_LISTED ? ` and ${others.length - ROWS_LISTED} more` : "";
  const also =
    others.length > 0 ? `, and so ${others.length > 1 ? "do rows" : "does row"} ${listed.join(", ")}${more}` : "";
  const rest = diameter(pickRows(observations.points, 2, layout.groups.flat()));
  const message =
    `${placeOf(observations, first)} lies far from all other points${also}. That increases the extent of the data from ` +
    `${length(observations, rest)} to ${length(observations, whole)}, and the default prior, the mesh and the map all depend on that extent.`;
  const remedy =
    "Look for a position of 0, 0, a dropped digit, swapped coordinates, or summary rows at the end of the file. Correct or remove them.";
  return [warning("stray-points", message, remedy)];
}

function clusterCheck({ problem: { observations, layout, diameter: whole }, statements }: FitContext): Check[] {
  const { groups } = layout;
  if (groups.length < 2) return [];
  const size = Math.max(...groups.map((group) => diameter(pickRows(observations.points, 2, group))));
  const column = columnOfGroups(observations, groups);
  const zones = column !== undefined && NAMES_A_SYSTEM.test(column);
  const { rangeBelow } = statements.fields[0];
  // A range of a third of a group's size is an ordinary one, and the prior should not doubt it.
  const tight = rangeBelow > size / 3;
  const message = [
    `The points form ${counted(groups.length, "far-apart group")}, each at most ${length(observations, size)} across in a region of ${length(observations, whole)}.`,
    column === undefined ? "" : ` They follow the column "${column}".`,
    tight
      ? ` The prior takes a range below ${length(observations, rangeBelow)} as improbable, which rules out most that a group could show.`
      : "",
  ].join("");
  const remedy = say`${[
    tight
      ? say`Give ${option("rangeBelow", formatNumber(size / 50, 1))} to let the range be found within the groups. `
      : "",
    column !== undefined && !zones
      ? say`If each group has a level of its own, give ${option("factors", `"${column}"`)}. `
      : "",
  ]}If the groups are in different reference systems, such as two UTM zones, convert them to one first.`;
  return [(tight || zones ? warning : note)("clusters", message, remedy)];
}

/** A column that has one value in each group, and not the same in all. One that names a system comes first. */
function columnOfGroups(
  { covariates = [], labels = [] }: Observations,
  groups: readonly (readonly number[])[],
): string | undefined {
  const follows = [...covariates, ...labels].filter(
    ({ values }) =>
      groups.every((group) => group.every((i) => values[i] === values[group[0]])) &&
      groups.some(([first]) => values[first] !== values[groups[0][0]]),
  );
  return (follows.find(({ name }) => NAMES_A_SYSTEM.test(name)) ?? follows.at(0))?.name;
}
