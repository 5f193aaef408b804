import type { Cholesky, MarkovForm, Projection } from "@anisofield/core";
import { applyDesign, applyTransposed, latentOffsets, shortcutsOf } from "./latent";
import { dot } from "./vectors";

/** With fewer observations the average information is too noisy to lead a climb. */
export const LEAST_FOR_INFORMATION = 150;

/** A Gaussian posterior of x = (u_1, u_2, …, β), with the precision Q + BᵀWB and B = [A X]. */
export interface LatentPosterior {
  readonly forms: readonly MarkovForm[];
  readonly observed: Projection;
  readonly design: Float64Array;
  readonly factor: Cholesky;
  readonly mean: Float64Array;
}

/** (∂Σ) α for each parameter of the fields, where Σ = Cov(y) and α = Σ⁻¹y. That is −A Q⁻¹ (∂Q) û. */
export function fieldChanges({ forms, observed, design, mean }: LatentPosterior): Float64Array[] {
  const offsets = latentOffsets(forms);
  const padded = new Float64Array(mean.length);
  return forms.flatMap((form, f) =>
    (shortcutsOf(form)?.sensitivities(mean.subarray(offsets[f], offsets[f + 1])) ?? []).map((change) => {
      padded.fill(0).set(change, offsets[f]);
      const atData = new Float64Array(observed.rowStarts.length - 1);
      applyDesign(observed, design, padded, atData);
      return atData;
    }),
  );
}

/**
 * ½ cᵀ Σ⁻¹ c′ for each pair of changes, with Σ⁻¹ = W − W B Q_post⁻¹ BᵀW: the mean of the observed and the expected
 * information, after Gilmour, Thompson and Cullis (1995). It needs solves and no further factor.
 */
export function averageInformation(
  { observed, design, factor, mean }: LatentPosterior,
  precisions: Float64Array,
  changes: readonly Float64Array[],
): number[][] {
  const size = mean.length;
  const block = new Float64Array(changes.length * size);
  const part = (k: number): Float64Array => block.subarray(k * size, (k + 1) * size);
  changes.forEach((change, k) =>
    applyTransposed(
      observed,
      design,
      change.map((value, i) => precisions[i] * value),
      part(k),
    ),
  );
  factor.solve(block);
  const information = changes.map(() => changes.map(() => 0));
  const solved = new Float64Array(precisions.length);
  changes.forEach((change, k) => {
    applyDesign(observed, design, part(k), solved);
    for (let i = 0; i < solved.length; i++) solved[i] = precisions[i] * (change[i] - solved[i]);
    for (let j = 0; j <= k; j++)
      information[j][k] = information[k][j] = dot(changes[j], 0, solved, 0, solved.length) / 2;
  });
  return information;
}
