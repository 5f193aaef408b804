import type { Covariate, Observations } from "@anisofield/core";
import { indices, mapValues } from "../numbers";
import type { Fit, StoredCovariate } from "../types";

export function storeObservations({
  source,
  frame,
  points,
  values,
  rows,
  columns,
  time,
  covariates = [],
}: Observations): Fit["data"] {
  const store = ({ name, ...covariate }: Covariate): StoredCovariate =>
    covariate.kind === "number"
      ? { kind: "number", name, values: Array.from(covariate.values) }
      : { kind: "factor", name, values: covariate.values.map(String) };
  return {
    // A fit is passed around, and the folders of its maker's machine are no part of it.
    source: source?.split(/[\\/]/).at(-1) ?? null,
    frame: frame ?? { x: "x", y: "y", unit: null, crs: null, projection: null },
    points: Array.from(points),
    values: Array.from(values),
    rows: indices(values.length).map((i) => rows?.[i] ?? i + 1),
    covariates: covariates.map(store),
    ...(columns && { columns: mapValues(columns, (column) => Array.from(column)) }),
    ...(time && { time }),
  };
}

/** The observations that a fit was made from. */
export function observationsOf({ data, summary }: Fit): Observations {
  return restoreObservations(data, summary.data.value);
}

export function restoreObservations(data: Fit["data"], valueName: string): Observations {
  return {
    source: data.source ?? undefined,
    frame: data.frame,
    ...(data.time && { time: data.time }),
    valueName,
    points: Float64Array.from(data.points),
    values: Float64Array.from(data.values),
    rows: data.rows,
    ...(data.columns && { columns: mapValues(data.columns, (column) => Float64Array.from(column)) }),
    covariates: data.covariates.map((covariate) =>
      covariate.kind === "number" ? { ...covariate, values: Float64Array.from(covariate.values) } : covariate,
    ),
  };
}
