import { option, say, type Check } from "@anisofield/core";
import { normalQuantile } from "@anisofield/scoring";
import type { FitContext } from "../context";
import { formatNumber } from "../format";
import { rankTransforms } from "../meshing/transform";
import { clamp, indices, mean, standardDeviation } from "../numbers";
import type { Pointwise } from "../types";
import { canTransform, otherModels } from "./advice";
import { warning } from "./check";

/** Of the trend of the errors' size with the prediction. Chance passes it in about one fit of 500. */
const LEAST_SCORE = 3.2;
/** Much data makes any trend significant. From this ratio of the thirds on, the top third's coverage is below 91%. */
const LEAST_RATIO = 1.5;

/** The model has one noise for all levels. Where errors grow with the level, its intervals fail where values are high. */
export async function spreadCheck(context: FitContext, { mean: predicted, pit }: Pointwise): Promise<Check[]> {
  const order = indices(pit.length).sort((a, b) => predicted[a] - predicted[b]);
  // The cap keeps one outlier, which another check reports, from passing for a trend.
  const sizes = order.map((i) => Math.abs(normalQuantile(clamp(pit[i], 1e-4, 1 - 1e-4))));
  const count = sizes.length;
  const trend = mean(sizes.map((size, rank) => size * ((rank + 0.5) / count - 0.5)));
  const score = (trend * Math.sqrt(12 * count)) / standardDeviation(sizes);
  const third = Math.floor(count / 3);
  const ratio = mean(sizes.slice(-third)) / mean(sizes.slice(0, third));
  if (!(score > LEAST_SCORE && ratio > LEAST_RATIO)) return [];

  const covered = mean(order.slice(-third).map((i) => Number(Math.abs(pit[i] - 0.5) <= 0.475)));
  const message =
    `The errors grow with the predicted level: in the top third of the predictions they are ${formatNumber(Math.min(ratio, 1e3), 2)} times ` +
    `as large as in the bottom third, and the 95% intervals cover ${Math.round(100 * covered)}% there. Probabilities of high values will be off.`;
  if (!canTransform(context)) return [warning("loo-spread", message, otherModels(context))];
  const [{ name }] = await rankTransforms(context);
  const remedy =
    name === context.problem.transform.name
      ? "No transform that these values allow fits better. Read the intervals at high levels as too narrow."
      : say`Fit with ${option("transform", name)}, which has the highest evidence.`;
  return [warning("loo-spread", message, remedy)];
}
