import type { MarkovForm, Projection } from "@anisofield/core";
import { multiplySymmetric } from "@anisofield/sparse";
import { createLatentPattern } from "../joint-pattern";
import { applyDesign, applyTransposed, jointProjection, latentOffsets, orderingHints } from "../latent";
import type { Parameters } from "../parameters";
import type { LatentForm } from "../precision-form";
import type { ModelSettings } from "../types";
import { dot, trailingInverse } from "../vectors";
import { createGram } from "./gram";
import { maximize, type Concave } from "./newton";
import { emptyTerms, rowDensities, type RowTerms } from "./rows";

/** The log determinant moves with the distance from the mode, which is the root of the gain that is left. */
const gainFor = (tolerance: number): number => Math.max(tolerance * tolerance, 1e-13);

/** What follows from the mode at the cost of an inversion. */
export interface Corrected {
  /** Q_post⁻¹ on the pattern. */
  readonly inverse: Float64Array;
  /** V_i = B_i Q_post⁻¹ B_iᵀ. */
  readonly variances: Float64Array;
  /** s = ½ Q_post⁻¹ Bᵀ(d3 ⊙ V), the mean minus the mode to first order in the skewness, and Bs. */
  readonly shift: Float64Array;
  readonly rowShifts: Float64Array;
  readonly mean: Float64Array;
}

/** Laplace's approximation over x = (u_1, u_2, …, β). All but `evaluate` and `startFrom` speak of the latest evaluation. */
export interface LaplaceForm extends LatentForm {
  readonly mode: Float64Array;
  /** B x̂, and the likelihood's terms there. */
  readonly eta: Float64Array;
  readonly terms: RowTerms;
  readonly placements: readonly Int32Array[];
  corrected(): Corrected;
  startFrom(parameters: Parameters | undefined): void;
}

export function createLaplaceForm(
  settings: ModelSettings,
  forms: readonly MarkovForm[],
  extra?: Projection,
): LaplaceForm {
  const { values, design, solver, coefficientPrecision } = settings;
  const count = values.length;
  const width = design.length / count;
  const offsets = latentOffsets(forms);
  const latent = offsets[forms.length];
  const observed = jointProjection(forms, settings);
  const { pattern, placements } = createLatentPattern(forms, width, extra ? [observed, extra] : [observed]);
  const { size, columnStarts, rows } = pattern;
  const factor = solver.analyze(pattern, orderingHints(forms, width, observed));
  const gram = createGram(pattern, observed, design);
  const priors = placements.map((placement) => new Float64Array(placement.length));
  const [matrix, mode, pull] = [rows.length, size, size].map((length) => new Float64Array(length));
  const eta = new Float64Array(count);
  const terms = emptyTerms(count);
  const ofField = (x: Float64Array, f: number): Float64Array => x.subarray(offsets[f], offsets[f + 1]);
  let anchor: { key: string; parameters: Parameters; mode?: Float64Array } | undefined;
  let latest: { converged: boolean; corrected?: Corrected } = { converged: false };

  function factorize(): boolean {
    matrix.fill(0);
    placements.forEach((places, f) => {
      const prior = priors[f];
      for (let e = 0; e < places.length; e++) matrix[places[e]] = prior[e];
    });
    for (let j = latent; j < size; j++) matrix[columnStarts[j]] = coefficientPrecision;
    gram.subtract(terms.d2, matrix);
    return factor.factorize(matrix).ok;
  }

  function objectiveAt(parameters: Parameters): Concave {
    const densities = rowDensities(settings, parameters.likelihood);
    let point: Float64Array = mode;
    return {
      value(x) {
        point = x;
        applyDesign(observed, design, x, eta);
        const penalty = forms.reduce((sum, form, f) => sum + form.quadraticForm(ofField(x, f)), 0);
        return densities(eta, terms) - (penalty + coefficientPrecision * dot(x, latent, x, latent, width)) / 2;
      },
      slope(out) {
        applyTransposed(observed, design, terms.d1, out);
        forms.forEach((form, f) => multiplySymmetric(form.pattern, priors[f], ofField(point, f), ofField(pull, f)));
        for (let j = 0; j < size; j++) out[j] -= j < latent ? pull[j] : coefficientPrecision * point[j];
      },
      factorize,
      solve: (vector) => factor.solve(vector),
    };
  }

  function search(parameters: Parameters, start: Float64Array | undefined, tolerance: number): number {
    const logDeterminant = forms.reduce(
      (sum, form, f) => sum + form.precision(parameters.fields[f], priors[f]),
      width * Math.log(coefficientPrecision),
    );
    if (!Number.isFinite(logDeterminant)) return -Infinity;
    mode.fill(0).set(start ?? []);
    const found = maximize(objectiveAt(parameters), mode, gainFor(tolerance));
    if (!found) return -Infinity;
    latest = { converged: found.converged };
    return found.value + (logDeterminant - factor.logDeterminant()) / 2;
  }

  function evaluate(parameters: Parameters, tolerance = 0): number {
    if (anchor && !anchor.mode)
      anchor.mode = search(anchor.parameters, undefined, 0) > -Infinity ? mode.slice() : mode.map(() => 0);
    return search(parameters, anchor?.mode, Number.isFinite(tolerance) ? tolerance : 0);
  }

  function correct(): Corrected {
    const inverse = factor.selectedInverse();
    const variances = gram.variances(inverse);
    // The inverse may have taken the factor's place.
    factor.factorize(matrix);
    const [shift, rowShifts] = [new Float64Array(size), new Float64Array(count)];
    applyTransposed(
      observed,
      design,
      variances.map((variance, i) => (terms.d3[i] * variance) / 2),
      shift,
    );
    factor.solve(shift);
    applyDesign(observed, design, shift, rowShifts);
    return { inverse, variances, shift, rowShifts, mean: mode.map((value, j) => value + shift[j]) };
  }
  const corrected = (): Corrected => (latest.corrected ??= correct());

  return {
    ...{ pattern, placements, factor, observed, mode, eta, terms, evaluate, corrected },
    // About three factorizations and eight steps, when the search starts nearby.
    operations:
      3.2 * factor.operations + 32 * factor.entries + 400 * rows.length + count * (3000 + 10 * width * (width + 12)),
    get mean() {
      return corrected().mean;
    },
    condition: (parameters) => evaluate(parameters) > -Infinity,
    inverse: () => corrected().inverse,
    startFrom(parameters) {
      const key = JSON.stringify(parameters);
      if (key !== anchor?.key) anchor = parameters && { key, parameters };
    },
    coefficients() {
      const { mean, rowShifts, variances } = corrected();
      const skews = rowShifts.map((shift, i) => Math.abs(shift) / Math.sqrt(variances[i]) || 0).sort();
      return {
        mean: Array.from(mean.subarray(latent)),
        covariance: trailingInverse((vector) => factor.solve(vector), size, width),
        laplace: { converged: latest.converged, skew: skews[Math.floor(0.95 * (count - 1))] },
      };
    },
  };
}
