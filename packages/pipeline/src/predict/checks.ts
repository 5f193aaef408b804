import { option, say, type Check } from "@anisofield/core";
import { note, warning } from "../checks/check";
import { placeOf } from "../data/rows";
import { counted, formatNumber } from "../format";
import type { Fit } from "../types";
import type { PredictionSites } from "./types";

/** A map's covariate often passes the data's by a part of their span. A whole span beyond is another unit or a code. */
const MOST_SPANS_BEYOND = 1;
/** Fewer negative means than this are dips between low values, and get a note. */
const MANY_NEGATIVE = 0.01;
/** Held-out data may repeat a few fitted rows by chance, where values are rounded. */
const MANY_IN_SAMPLE = 0.2;

const percent = (share: number): string => `${formatNumber(100 * share, 2)}%`;

function limits(values: ArrayLike<number>, among?: readonly number[]): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let k = 0; k < (among ?? values).length; k++) {
    const value = values[among ? among[k] : k];
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

export function extrapolationChecks({ data }: Fit, sites: PredictionSites, usable: readonly number[]): Check[] {
  return data.covariates.flatMap((fitted) => {
    const given = sites.covariates?.find(({ name, kind }) => name === fitted.name && kind === "number");
    if (fitted.kind !== "number" || given?.kind !== "number") return [];
    const [low, high] = limits(fitted.values);
    const margin = MOST_SPANS_BEYOND * (high - low);
    const far = usable.filter((i) => given.values[i] < low - margin || given.values[i] > high + margin);
    if (far.length === 0) return [];
    const [here, there] = [limits(given.values, usable), [low, high]].map((ends) =>
      ends.map((end) => formatNumber(end)).join(" to "),
    );
    const first = sites.rows ? ` ${placeOf(sites, far[0])} is the first.` : "";
    const message =
      `The covariate "${fitted.name}" runs from ${here} here, and from ${there} in the data. ` +
      `At ${counted(far.length, "point")} it is far outside what the fit saw, and the prediction extends a straight line.${first}`;
    const remedy = say`Check its unit. Declare a code such as -9999 with ${option("missing")}, or in a raster with gdal_translate -a_nodata.`;
    return [warning("extrapolation", message, remedy)];
  });
}

export function negativeCheck({ data }: Fit, means: Float64Array, usable: readonly number[]): Check[] {
  const negative = usable.reduce((count, i) => count + Number(means[i] < 0), 0);
  const [least] = limits(data.values);
  if (negative === 0 || least < 0) return [];
  const share = negative / usable.length;
  const message = `The predicted mean is negative at ${counted(negative, "point")} (${percent(share)}), though no value of the data is.`;
  const remedy = data.columns?.error
    ? "If the quantity cannot be negative, take the logarithms of the values and their relative errors in the file."
    : say`If the quantity cannot be negative, fit with ${option("transform", least > 0 ? "auto" : "sqrt")}.`;
  return [(share >= MANY_NEGATIVE ? warning : note)("negative-predictions", message, remedy)];
}

export function inSampleCheck(
  { data, summary }: Fit,
  { points }: PredictionSites,
  truth: Float64Array,
  usable: readonly number[],
): Check[] {
  // Coordinates that went through a file or a projection may differ in their last digits.
  const key = (at: ArrayLike<number>, values: ArrayLike<number>, i: number): string =>
    `${Math.fround(at[2 * i] - data.points[0])} ${Math.fround(at[2 * i + 1] - data.points[1])} ${values[i]}`;
  const fitted = new Set(data.values.map((_, i) => key(data.points, data.values, i)));
  const scored = usable.filter((i) => !Number.isNaN(truth[i]));
  const seen = scored.filter((i) => fitted.has(key(points, truth, i))).length;
  if (seen === 0 || seen < MANY_IN_SAMPLE * scored.length) return [];
  const message = `The scores are in-sample: the fit has seen ${seen.toLocaleString("en")} of the ${counted(scored.length, "scored point")}, so they flatter it.`;
  const remedy = summary.loo
    ? `Quote the fit's leave-one-out scores: RMSE ${formatNumber(summary.loo.rmse)} and CRPS ${formatNumber(summary.loo.crps)}.`
    : say`For fair scores, fit without ${option("loo", false)}, or score at other points.`;
  return [note("in-sample", message, remedy)];
}
