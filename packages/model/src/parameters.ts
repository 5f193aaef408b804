import type { Likelihood } from "@anisofield/core";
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

export function parameterNames(settings: ModelSettings): string[] {
  const suffixed = settings.fields.flatMap((field, f) =>
    field.parameters.map((name) => (f === 0 ? name : `${name}_${f + 1}`)),
  );
  return [...suffixed, ...likelihoodOf(settings).parameters];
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
