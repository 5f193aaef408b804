import type { Cholesky, MarkovForm, Projection, SparsePattern } from "@anisofield/core";
import { averageInformation, fieldChanges } from "./information";
import { createJointPattern } from "./joint-pattern";
import { applyDesign, jointProjection, latentOffsets, orderingHints, shortcutsOf } from "./latent";
import { createNoiseTerms } from "./noise";
import type { Parameters } from "./parameters";
import type { Coefficients, ModelSettings } from "./types";
import { dot, trailingInverse } from "./vectors";

/** A Gaussian posterior of the weights and the coefficients. All but `evaluate` speak of the latest evaluation. */
export interface LatentForm {
  readonly pattern: SparsePattern;
  readonly factor: Cholesky;
  readonly observed: Projection;
  readonly operations: number;
  /** The posterior mean of (u_1, u_2, …, β). */
  readonly mean: Float64Array;
  /** The log likelihood, or −Infinity, also where rounding might move it by more than `tolerance`. */
  evaluate(parameters: Parameters, tolerance?: number): number;
  /** The same where only the posterior is wanted, which spares the fields' own factors. False for −Infinity. */
  condition(parameters: Parameters): boolean;
  coefficients(): Coefficients;
  /** Q_post⁻¹ on the pattern. It ends the use of the factor, and lasts until the next evaluation. */
  inverse(): Float64Array;
}

/** The likelihood through the sparse posterior precision. */
export interface PrecisionForm extends LatentForm {
  /** The variance of each row's noise. */
  noiseVariances(): Float64Array;
  /** By the fields' parameters and then as `NoiseTerms` has it. It ends the use of the factor. */
  gradient(): number[];
  /** The average information, in the same order. It needs the fields' shortcuts, as do the next two. */
  information(): number[][];
  /** The part of the gradient that comes from the fields' log|Q|. */
  determinantGradient(): number[];
  /** The rest of it, for which no field is factorized. */
  posteriorGradient(parameters: Parameters): number[] | undefined;
}

export function createPrecisionForm(
  settings: ModelSettings,
  forms: readonly MarkovForm[],
  extra?: Projection,
): PrecisionForm {
  const { values, design, solver, coefficientPrecision } = settings;
  const count = values.length;
  const width = design.length / count;
  const offsets = latentOffsets(forms);
  const latent = offsets[forms.length];
  const observed = jointProjection(forms, settings);
  const joint = createJointPattern(settings, forms, observed, extra);
  const { pattern, placements } = joint;
  const noise = createNoiseTerms(settings, joint, observed);
  const { size, columnStarts, rows } = pattern;
  const factor = solver.analyze(pattern, orderingHints(forms, width, observed));

  const priors = placements.map((placement) => new Float64Array(placement.length));
  const matrix = new Float64Array(rows.length);
  const mean = new Float64Array(size);
  const fieldMeans = forms.map((_, f) => mean.subarray(offsets[f], offsets[f + 1]));
  const fitted = new Float64Array(count);
  let noiseVariance = NaN;
  /** The parameters of the factor, while it is of use. */
  let factored: string | undefined;

  function evaluate(parameters: Parameters, tolerance = Infinity, withDeterminant = true): number {
    factored = undefined;
    ({ noiseVariance } = parameters);
    noise.assemble(parameters, matrix.fill(0), mean);
    const { each: weights, logProduct } = noise.weights();
    let logDeterminant = width * Math.log(coefficientPrecision) + logProduct;
    for (let f = 0; f < forms.length; f++) {
      if (withDeterminant) logDeterminant += forms[f].precision(parameters.fields[f], priors[f]);
      else shortcutsOf(forms[f])?.assemble(parameters.fields[f], priors[f]);
      const level = scatter(priors[f], placements[f], matrix);
      if (tolerance < Infinity && !(roundingError(f, level) <= tolerance)) return -Infinity;
    }
    for (let j = latent; j < size; j++) matrix[columnStarts[j]] += coefficientPrecision;
    if (!Number.isFinite(logDeterminant) || !factor.factorize(matrix).ok) return -Infinity;

    factored = JSON.stringify(parameters);
    factor.solve(mean);
    applyDesign(observed, design, mean, fitted);
    for (let i = 0; i < count; i++) fitted[i] -= values[i];
    if (weights) for (let i = 0; i < count; i++) fitted[i] *= Math.sqrt(weights[i]);
    const misfit = dot(fitted, 0, fitted, 0, count);
    let penalty = coefficientPrecision * dot(mean, latent, mean, latent, width) + misfit / noiseVariance;
    for (let f = 0; f < forms.length; f++) penalty += forms[f].quadraticForm(fieldMeans[f]);
    const twice = logDeterminant - factor.logDeterminant() - count * Math.log(2 * Math.PI * noiseVariance) - penalty;
    return Number.isFinite(twice) ? twice / 2 : -Infinity;
  }

  // The weakest direction is a field's level, which an intercept can offset. Its precision is 1ᵀQ1 + τ, and every
  // entry of Q_post adds its rounding to that.
  function roundingError(f: number, sumOfEntries: number): number {
    const own = forms[f].pattern.columnStarts;
    let priorTrace = 0;
    let trace = 0;
    for (let j = 0; j + 1 < own.length; j++) {
      priorTrace += priors[f][own[j]];
      trace += matrix[columnStarts[offsets[f] + j]];
    }
    return (Number.EPSILON * trace) / (Math.max(2 * sumOfEntries - priorTrace, 0) + coefficientPrecision);
  }

  function inverse(): Float64Array {
    factored = undefined;
    return factor.selectedInverse(matrix);
  }

  function information(): number[][] {
    const posterior = { forms, observed, design, factor, mean };
    const weights = noise.weights().each;
    const residuals = fitted.map((value, i) => -value / Math.sqrt(weights?.[i] ?? 1));
    const precisions = fitted.map((_, i) => (weights?.[i] ?? 1) / noiseVariance);
    return averageInformation(posterior, precisions, [...fieldChanges(posterior), ...noise.changes(residuals)]);
  }

  // 2 dℓ = d log|Q_x| − tr((Σ + μμᵀ) dQ_x), and the like for the noise.
  function gradient(withDeterminant = true): number[] {
    const moments = inverse();
    const byNoise = noise.slopes(moments, fitted);
    for (let j = 0; j < size; j++) {
      for (let e = columnStarts[j]; e < columnStarts[j + 1]; e++) moments[e] += mean[j] * mean[rows[e]];
    }
    const byField = forms.flatMap((form, f) => {
      if (!form.gradient) throw new TypeError("This field has no gradient.");
      for (let e = 0; e < priors[f].length; e++) priors[f][e] = moments[placements[f][e]];
      return withDeterminant ? form.gradient(priors[f]) : (shortcutsOf(form)?.traceGradient(priors[f]) ?? []);
    });
    return [...byField, ...byNoise].map((twice) => twice / 2);
  }

  return {
    pattern,
    factor,
    observed,
    // The fields' own factors add about a fifth, and assembly is slow for its count of operations.
    operations: 1.2 * factor.operations + 200 * rows.length + 50 * (observed.weights.length + design.length),
    mean,
    evaluate,
    condition: (parameters) => evaluate(parameters, Infinity, !forms.every(shortcutsOf)) > -Infinity,
    inverse,
    noiseVariances: () => values.map((_, i) => noiseVariance / (noise.weights().each?.[i] ?? 1)),
    gradient,
    information,
    determinantGradient: () =>
      [
        ...forms.flatMap((form, f) => form.gradient?.(priors[f].fill(0)) ?? []),
        ...Array<number>(noise.size).fill(0),
      ].map((twice) => twice / 2),
    posteriorGradient: (parameters) =>
      factored === JSON.stringify(parameters) || evaluate(parameters, Infinity, false) > -Infinity
        ? gradient(false)
        : undefined,
    coefficients: () => ({
      mean: Array.from(mean.subarray(latent)),
      covariance: trailingInverse((vector) => factor.solve(vector), size, width),
    }),
  };
}

/** Adds the entries at their places, and returns their sum. */
function scatter(source: Float64Array, places: Int32Array, out: Float64Array): number {
  let sum = 0;
  for (let e = 0; e < source.length; e++) {
    out[places[e]] += source[e];
    sum += source[e];
  }
  return sum;
}
