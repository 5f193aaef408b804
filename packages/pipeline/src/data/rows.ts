import type { Columns, Covariate, Observations, Sites } from "@anisofield/core";
import { extent } from "@anisofield/mesh";
import { formatNumber } from "../format";
import { mapValues, pickRows } from "../numbers";

/** Where a site stands in the user's file, for a message. */
export const placeOf = ({ source, rows }: Sites, index: number): string =>
  `${source ? `${source}, row` : "Row"} ${rows?.[index] ?? index + 1}`;

export function describeExtent(points: Float64Array): string {
  const { minX, maxX, minY, maxY } = extent(points);
  const [west, east, south, north] = [minX, maxX, minY, maxY].map((bound) => formatNumber(bound, 5));
  return `x from ${west} to ${east} and y from ${south} to ${north}`;
}

export const pickColumns = (columns: Columns | undefined, chosen: readonly number[]): Columns | undefined =>
  columns && mapValues(columns, (column) => pickRows(column, 1, chosen));

export function pickSites(sites: Sites, chosen: readonly number[]): Sites {
  const pick = (covariate: Covariate): Covariate =>
    covariate.kind === "number"
      ? { ...covariate, values: pickRows(covariate.values, 1, chosen) }
      : { ...covariate, values: chosen.map((i) => covariate.values[i]) };
  return {
    source: sites.source,
    points: pickRows(sites.points, 2, chosen),
    covariates: sites.covariates?.map(pick),
    ...(sites.columns && { columns: pickColumns(sites.columns, chosen) }),
    rows: chosen.map((i) => sites.rows?.[i] ?? i + 1),
  };
}

export function pickObservations(observations: Observations, chosen: readonly number[]): Observations {
  const { valueName, frame, time, values } = observations;
  return { ...pickSites(observations, chosen), valueName, frame, time, values: pickRows(values, 1, chosen) };
}
