import type { Likelihood, ValueAndGradient } from "@anisofield/core";
import { gaussianLikelihood } from "./gaussian";
import type { ModelSettings } from "./types";

/** A parameter vector, taken apart. */
export interface Parameters {
  readonly fields: readonly (readonly number[])[];
  readonly likelihood: readonly number[];
  /** Of a row of weight one. */
  readonly noiseVariance: number;
}

export const likelihoodOf = ({ likelihood }: ModelSettings): Likelihood => likelihood ?? gaussianLikelihood.create({});

export function needsLaplace(settings: Pick<ModelSettings, "likelihood" | "columns">): boolean {
  const { likelihood, columns = {} } = settings;
  return (
    likelihood !== undefined && (!likelihood.gaussian || (likelihood.columns ?? []).some((name) => name in columns))
  );
}

/** Surfaces have too many weights for derivatives by differences, or for a climb without the information. */
export const hasSurfaces = (settings: ModelSettings): boolean =>
  [...settings.fields, likelihoodOf(settings)].some((part) => part.describe?.().surfaces);

export function parameterNames(settings: ModelSettings): string[] {
  const suffixed = settings.fields.flatMap((field, f) =>
    field.parameters.map((name) => (f === 0 ? name : `${name}_${f + 1}`)),
  );
  return [
    ...suffixed,
    ...(settings.terms ?? []).flatMap((term) => term.parameters),
    ...likelihoodOf(settings).parameters,
  ];
}

export function splitParameters(settings: ModelSettings, vector: ArrayLike<number>): Parameters {
  const { noiseFloor = 0 } = settings;
  const { parameters, gaussian } = likelihoodOf(settings);
  let next = 0;
  const fields = settings.fields.map((field) => field.parameters.map(() => vector[next++]));
  const likelihood = parameters.map(() => vector[next++]);
  if (vector.length !== next) throw new RangeError(`The model has ${next} parameters, not ${vector.length}.`);
  return { fields, likelihood, noiseVariance: (gaussian?.variance(likelihood) ?? NaN) + noiseFloor * noiseFloor };
}

/** The variance of each row's noise. */
export const rowNoise = ({ weights }: ModelSettings, noiseVariance: number, row: number): number =>
  weights ? noiseVariance / weights[row] : noiseVariance;

/** From derivatives whose last is by log σ_ε², to those by the likelihood's parameters, which set it. Local noise has those already. */
export function throughNoise(
  settings: ModelSettings,
  { likelihood, noiseVariance }: Parameters,
  { value, gradient, information }: ValueAndGradient,
): ValueAndGradient {
  const { gaussian } = likelihoodOf(settings);
  const changes = (gaussian?.gradient(likelihood) ?? []).map((change) => change / noiseVariance);
  const convert = (row: readonly number[]): number[] =>
    gaussian?.local ? [...row] : [...row.slice(0, -1), ...changes.map((change) => change * row[row.length - 1])];
  const slopes = { value, gradient: convert(gradient) };
  if (!information?.flat().every(Number.isFinite)) return slopes;
  const rows = information.map(convert);
  return { ...slopes, information: slopes.gradient.map((_, k) => convert(rows.map((row) => row[k]))) };
}
