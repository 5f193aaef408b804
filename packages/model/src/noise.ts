import type { Likelihood, Projection, SparsePattern } from "@anisofield/core";
import type { JointPattern } from "./joint-pattern";
import { createGram } from "./laplace/gram";
import { applyTransposed } from "./latent";
import { likelihoodOf, type Parameters } from "./parameters";
import type { ModelSettings } from "./types";
import { dot } from "./vectors";

/**
 * The noise's share of a sparse form, where W holds each row's precision. Derivatives are by the log of the noise
 * variance, or by the likelihood's own parameters where that differs from place to place.
 */
export interface NoiseTerms {
  /** How many derivatives there are. */
  readonly size: number;
  /** Adds BᵀWB to `matrix` and writes BᵀWy to `response`. The rest speak of the latest call. */
  assemble(parameters: Parameters, matrix: Float64Array, response: Float64Array): void;
  /** Each row's factor on the precision of the noise, if they differ, and the sum of their logarithms. */
  weights(): { readonly each?: Float64Array; readonly logProduct: number };
  /** (∂Σ) α, from the residuals. */
  changes(residuals: Float64Array): Float64Array[];
  /** Twice the gradient of the log likelihood, from Q_post⁻¹ and the residuals times the roots of their weights. */
  slopes(inverse: Float64Array, scaledResiduals: Float64Array): number[];
}

const logProductOf = (weights?: Float64Array): number => weights?.reduce((sum, each) => sum + Math.log(each), 0) ?? 0;

export function createNoiseTerms(settings: ModelSettings, joint: JointPattern, observed: Projection): NoiseTerms {
  const local = likelihoodOf(settings).gaussian?.local;
  return local ? localNoise(settings, local, joint.pattern, observed) : steadyNoise(settings, joint);
}

/** BᵀWB keeps its shape, and is only scaled. */
function steadyNoise({ weights }: ModelSettings, { pattern, gram, response }: JointPattern): NoiseTerms {
  const { size, columnStarts, rows } = pattern;
  const fixed = { each: weights, logProduct: logProductOf(weights) };
  let variance = NaN;
  return {
    size: 1,
    assemble({ noiseVariance }, matrix, out) {
      variance = noiseVariance;
      const [{ places, values }, scale] = [gram, 1 / variance];
      for (let e = 0; e < values.length; e++) matrix[places[e]] += scale * values[e];
      for (let j = 0; j < size; j++) out[j] = scale * response[j];
    },
    weights: () => fixed,
    changes: (residuals) => [residuals],
    slopes(inverse, residuals) {
      let explained = 0;
      for (let j = 0, next = 0; j < size; j++) {
        for (let e = columnStarts[j]; e < columnStarts[j + 1]; e++) {
          if (gram.places[next] === e) explained += (rows[e] === j ? 1 : 2) * gram.values[next++] * inverse[e];
        }
      }
      const count = residuals.length;
      return [(dot(residuals, 0, residuals, 0, count) + explained) / variance - count];
    },
  };
}

function localNoise(
  settings: ModelSettings,
  local: NonNullable<NonNullable<Likelihood["gaussian"]>["local"]>,
  pattern: SparsePattern,
  observed: Projection,
): NoiseTerms {
  const { points, values, design, weights: given } = settings;
  const { parameters: names, gaussian } = likelihoodOf(settings);
  const gram = createGram(pattern, observed, design);
  let latest: Parameters;
  let each: Float64Array;

  /** Of the log of each row's variance. */
  function rowSlopes(): Float64Array[] {
    const shared = gaussian?.gradient(latest.likelihood) ?? [];
    return local
      .logSlopes(latest.likelihood, points)
      .map((slopes, k) => slopes.map((slope) => slope + shared[k] / latest.noiseVariance));
  }

  return {
    size: names.length,
    assemble(parameters, matrix, response) {
      latest = parameters;
      each = local.factors(parameters.likelihood, points).map((factor, i) => (given?.[i] ?? 1) / factor);
      const curvatures = each.map((weight) => -weight / parameters.noiseVariance);
      const loads = values.map((value, i) => -curvatures[i] * value);
      gram.subtract(curvatures, matrix);
      applyTransposed(observed, design, loads, response);
    },
    weights: () => ({ each, logProduct: logProductOf(each) }),
    changes: (residuals) => rowSlopes().map((slopes) => slopes.map((slope, i) => slope * residuals[i])),
    slopes(inverse, residuals) {
      const byRow = gram
        .variances(inverse)
        .map((variance, i) => (residuals[i] ** 2 + each[i] * variance) / latest.noiseVariance - 1);
      return rowSlopes().map((slopes) => dot(slopes, 0, byRow, 0, byRow.length));
    },
  };
}
