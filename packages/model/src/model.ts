import type { MarkovForm, ValueAndGradient } from "@anisofield/core";
import { createCovarianceForm } from "./covariance-form";
import { denseForm } from "./dense-form";
import { LEAST_FOR_INFORMATION } from "./information";
import { createKernelPredictor } from "./kernel-predictor";
import { createLaplaceModel } from "./laplace/model";
import { latentOffsets, shortcutsOf } from "./latent";
import { createMarkovPredictor, NOISE_STEPS } from "./markov-predictor";
import { once } from "./once";
import {
  hasSurfaces,
  needsLaplace,
  parameterNames,
  splitParameters,
  throughNoise,
  type Parameters,
} from "./parameters";
import { createPrecisionForm } from "./precision-form";
import { createSiteMoments } from "./site-moments";
import type { Model, ModelSettings, Moments } from "./types";
import { validateSettings, validateSites } from "./validate";
import { createVecchiaModel } from "./vecchia/model";

// The rounding in the log likelihood above which the covariance form takes over.
const TOLERANCE = 1e-6;
// The same for gradients and moments, which that rounding touches less.
const MOMENT_TOLERANCE = 2e-5;
const MOST_FALLBACK_OBSERVATIONS = 1000;
// Below this, 1 − qV_i has lost too many digits.
const LEAST_LEVERAGE_GAP = 1e-6;
const DIFFERENCE_STEP = 1e-4;
// About 20 ms. Less does not pay for the second factorization that the shares take.
const LEAST_OPERATIONS_TO_SPLIT = 1e8;

export function createModel(settings: ModelSettings): Model {
  const parameters = parameterNames(settings);
  // Beyond their names, terms are fields like any other.
  const whole = { ...settings, fields: [...settings.fields, ...(settings.terms ?? [])], terms: undefined };
  validateSettings(whole);
  if (needsLaplace(whole)) return createLaplaceModel(whole, parameters, latentForms(whole));
  return whole.neighbours ? createVecchiaModel(whole, whole.neighbours) : createGaussianModel(whole, parameters);
}

const latentForms = ({ fields, points, solver }: ModelSettings): MarkovForm[] =>
  fields.map((field) => field.markov ?? denseForm(field, points, solver));

function createGaussianModel(settings: ModelSettings, names: readonly string[]): Model {
  const { fields, values } = settings;
  const count = values.length;
  const forms = fields.flatMap((field) => field.markov ?? []);
  const markov = forms.length === fields.length;
  // A solve for each observation matches a factorization of Q_post at about this many observations.
  const few =
    6 * count * count <= latentOffsets(forms)[forms.length] ||
    // Differences take about three times what a gradient does, which brings the factor's n³/3 to n³.
    forms.some(({ operations = 0 }) => count ** 3 <= operations);
  const varying = hasSurfaces(settings);
  const chosen = settings.form ?? (varying ? "precision" : undefined);
  const usePrecision = markov && (chosen ?? (few ? "covariance" : "precision")) === "precision";
  const fallback = chosen === undefined && count <= MOST_FALLBACK_OBSERVATIONS;

  const informative =
    usePrecision &&
    (varying || count >= LEAST_FOR_INFORMATION) &&
    forms.every((form) => form.gradient && shortcutsOf(form));

  const dense = once(() => createCovarianceForm(settings));
  const sparse = once(() => createPrecisionForm(settings, forms));
  const main = usePrecision ? sparse : dense;
  const atObservations = once(() => createSiteMoments(sparse().pattern, sparse().observed, settings.design));

  function evaluate(parameters: Parameters, tolerance = TOLERANCE) {
    if (usePrecision) {
      const value = sparse().evaluate(parameters, fallback ? tolerance : Infinity);
      if (value > -Infinity || !fallback) return { value, form: sparse() };
    }
    return { value: dense().evaluate(parameters), form: dense() };
  }

  const logLikelihood: Model["logLikelihood"] = (vector, options) =>
    evaluate(splitParameters(settings, vector), options?.tolerance).value;

  function gradient(
    vector: ArrayLike<number>,
    options?: { readonly information?: boolean },
  ): ValueAndGradient | undefined {
    const parameters = splitParameters(settings, vector);
    const { value, form } = evaluate(parameters, MOMENT_TOLERANCE);
    if (value === -Infinity) return undefined;
    if (!("gradient" in form)) return finiteOnly({ value, gradient: differences(logLikelihood, Array.from(vector)) });
    const information = informative && options?.information !== false ? form.information() : undefined;
    return finiteOnly(throughNoise(settings, parameters, { value, gradient: form.gradient(), information }));
  }

  // One thread factorizes the fields' own precisions and finds the information, while another inverts the posterior's.
  const gradientShares: Model["gradientShares"] = {
    count: 2,
    compute(vector, share) {
      const [parameters, form] = [splitParameters(settings, vector), sparse()];
      const value = share === 0 ? form.evaluate(parameters) : 0;
      if (value === -Infinity) return undefined;
      const numbers =
        share === 0
          ? [value, ...form.information().flat(), ...form.determinantGradient()]
          : form.posteriorGradient(parameters);
      return numbers?.every(Number.isFinite) ? numbers : undefined;
    },
    combine(vector, [[value, ...first], rest]) {
      const size = rest.length;
      const information = rest.map((_, k) => first.slice(k * size, (k + 1) * size));
      const slopes = rest.map((slope, k) => slope + first[size * size + k]);
      return throughNoise(settings, splitParameters(settings, vector), { value, gradient: slopes, information });
    },
  };

  function sparseLeaveOneOut(): Moments | undefined {
    const noise = sparse().noiseVariances();
    const { total } = atObservations().read(sparse().mean, sparse().inverse())(0, count);
    const gaps = total.variances.map((variance, i) => 1 - variance / noise[i]);
    if (!gaps.every((gap) => gap > LEAST_LEVERAGE_GAP)) return undefined;
    return {
      means: values.map((value, i) => value + (total.means[i] - value) / gaps[i]),
      variances: gaps.map((gap, i) => noise[i] / gap),
    };
  }

  function leaveOneOut(vector: ArrayLike<number>): Moments | undefined {
    const parameters = splitParameters(settings, vector);
    if (usePrecision) {
      for (const step of fallback ? [1] : NOISE_STEPS) {
        const noiseVariance = step * parameters.noiseVariance;
        const value = sparse().evaluate({ ...parameters, noiseVariance }, fallback ? MOMENT_TOLERANCE : Infinity);
        const moments = value > -Infinity && sparseLeaveOneOut();
        if (moments) return moments;
      }
      if (!fallback) return undefined;
    }
    if (dense().evaluate(parameters) === -Infinity) return undefined;
    const moments = dense().leaveOneOut();
    return moments.variances.every((variance) => variance > 0 && variance < Infinity) ? moments : undefined;
  }

  return {
    parameters: names,
    get operations() {
      return main().operations;
    },
    get bytes() {
      return 24 * main().factor.entries;
    },
    logLikelihood,
    gradient: usePrecision && forms.every((form) => form.gradient) ? gradient : undefined,
    get gradientShares() {
      return informative && !fallback && main().operations > LEAST_OPERATIONS_TO_SPLIT ? gradientShares : undefined;
    },
    coefficients(vector) {
      const { value, form } = evaluate(splitParameters(settings, vector), MOMENT_TOLERANCE);
      return value > -Infinity ? form.coefficients() : undefined;
    },
    leaveOneOut,
    predictor(sites, options) {
      validateSites(sites, settings);
      if (markov) return createMarkovPredictor(settings, forms, sites, options?.calibrateAt);
      const kernels = fields.flatMap((field) => (field.kernel ? [field.kernel] : []));
      if (kernels.length === fields.length) return createKernelPredictor(settings, kernels, sites);
      if (fields.every((field) => field.markov ?? field.kernel))
        return createMarkovPredictor(settings, latentForms(settings), sites);
      throw new TypeError("To predict, every field needs a Markov form or a kernel.");
    },
  };
}

const finiteOnly = (result: ValueAndGradient): ValueAndGradient | undefined =>
  result.gradient.every(Number.isFinite) ? result : undefined;

function differences(evaluate: (point: number[]) => number, point: number[]): number[] {
  const shifted = (k: number, step: number): number => evaluate(point.with(k, point[k] + step));
  return point.map((_, k) => (shifted(k, DIFFERENCE_STEP) - shifted(k, -DIFFERENCE_STEP)) / (2 * DIFFERENCE_STEP));
}
