import type { Columns, Likelihood, Measurement } from "@anisofield/core";
import { likelihoodOf } from "../parameters";
import type { ModelSettings } from "../types";

/** Each row's distribution, which differs from the others' where the likelihood reads columns. */
export function rowMeasurements(
  likelihood: Likelihood,
  parameters: ArrayLike<number>,
  columns: Columns = {},
): (row: number) => Measurement {
  const measurement = likelihood.at(parameters);
  const names = (likelihood.columns ?? []).filter((name) => name in columns);
  if (names.length === 0) return () => measurement;
  return (row) =>
    measurement.given?.(Object.fromEntries(names.map((name) => [name, columns[name][row]]))) ?? measurement;
}

/** Each row's log density and its first three derivatives by η. */
export interface RowTerms {
  readonly values: Float64Array;
  readonly d1: Float64Array;
  readonly d2: Float64Array;
  readonly d3: Float64Array;
}

export function emptyTerms(count: number): RowTerms {
  const [values, d1, d2, d3] = [0, 1, 2, 3].map(() => new Float64Array(count));
  return { values, d1, d2, d3 };
}

/** A function that fills the terms at a linear predictor, and returns the log likelihood. */
export function rowDensities(
  settings: ModelSettings,
  parameters: ArrayLike<number>,
): (eta: Float64Array, out: RowTerms) => number {
  const measurementOf = rowMeasurements(likelihoodOf(settings), parameters, settings.columns);
  const densities = Array.from(settings.values, (value, i) => measurementOf(i).logDensity(value));
  const { offsets = new Float64Array(densities.length) } = settings;
  const derivatives = new Float64Array(3);
  return (eta, { values, d1, d2, d3 }) => {
    let total = 0;
    for (let i = 0; i < densities.length; i++) {
      total += values[i] = densities[i](eta[i] + offsets[i], derivatives);
      d1[i] = derivatives[0];
      d2[i] = derivatives[1];
      d3[i] = derivatives[2];
    }
    return total;
  };
}
