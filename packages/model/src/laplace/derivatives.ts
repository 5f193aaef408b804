import type { MarkovForm, ValueAndGradient } from "@anisofield/core";
import { averageInformation, fieldChanges } from "../information";
import { latentOffsets } from "../latent";
import type { Parameters } from "../parameters";
import type { ModelSettings } from "../types";
import { dot } from "../vectors";
import type { LaplaceForm } from "./form";
import { emptyTerms, rowDensities, type RowTerms } from "./rows";

/** Of a central difference of the rows' own terms, at a fixed η. Its error is about 1e-9 of their size. */
const STEP = 5e-5;

/** Of the approximation itself, at the form's latest evaluation: the mode moves too, and s accounts for that. */
export function laplaceDerivatives(
  settings: ModelSettings,
  forms: readonly MarkovForm[],
  form: LaplaceForm,
  parameters: Parameters,
  informative: boolean,
): Omit<ValueAndGradient, "value"> {
  const changes = parameters.likelihood.map((_, k) => termChanges(settings, form, parameters.likelihood, k));
  const information = informative ? informationOf(settings, forms, form, changes) : undefined;
  const { inverse, variances, shift, rowShifts } = form.corrected();
  const { mode, placements } = form;
  const offsets = latentOffsets(forms);

  // ½ ∂[log|Q| − tr(MQ)] at M = Q_post⁻¹ + x̂x̂ᵀ + s x̂ᵀ + x̂ sᵀ.
  const byField = forms.flatMap((field, f) => {
    const { size, columnStarts, rows } = field.pattern;
    const [x, s] = [mode, shift].map((vector) => vector.subarray(offsets[f]));
    const moments = new Float64Array(rows.length);
    for (let j = 0; j < size; j++) {
      for (let e = columnStarts[j]; e < columnStarts[j + 1]; e++) {
        moments[e] = inverse[placements[f][e]] + x[j] * (x[rows[e]] + s[rows[e]]) + s[j] * x[rows[e]];
      }
    }
    return (field.gradient?.(moments) ?? []).map((twice) => twice / 2);
  });
  const byLikelihood = changes.map(({ values, d1, d2 }) =>
    values.reduce((sum, change, i) => sum + change + (variances[i] * d2[i]) / 2 + rowShifts[i] * d1[i], 0),
  );
  return {
    gradient: [...byField, ...byLikelihood],
    ...(information?.flat().every(Number.isFinite) && { information }),
  };
}

function termChanges(settings: ModelSettings, { eta }: LaplaceForm, point: readonly number[], k: number): RowTerms {
  const [above, below] = [STEP, -STEP].map((step) => {
    const terms = emptyTerms(eta.length);
    rowDensities(settings, point.with(k, point[k] + step))(eta, terms);
    return terms;
  });
  for (const name of ["values", "d1", "d2"] as const) {
    for (let i = 0; i < eta.length; i++) above[name][i] = (above[name][i] - below[name][i]) / (2 * STEP);
  }
  return above;
}

/** The average information of the Gaussian model that has the same mode, and the scores' outer product for the likelihood. */
function informationOf(
  { design }: ModelSettings,
  forms: readonly MarkovForm[],
  form: LaplaceForm,
  changes: readonly RowTerms[],
): number[][] {
  const posterior = { forms, design, observed: form.observed, factor: form.factor, mean: form.mode };
  const ofFields = averageInformation(
    posterior,
    form.terms.d2.map((d2) => -d2),
    fieldChanges(posterior),
  );
  const scores = changes.map(({ values }) => values);
  return [
    ...ofFields.map((row) => [...row, ...scores.map(() => 0)]),
    ...scores.map((a) => [...ofFields.map(() => 0), ...scores.map((b) => dot(a, 0, b, 0, a.length))]),
  ];
}
