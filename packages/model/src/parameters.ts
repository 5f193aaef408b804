import type { ModelSettings } from "./types";

/** A parameter vector, taken apart. */
export interface Parameters {
  readonly fields: readonly (readonly number[])[];
  readonly noiseVariance: number;
}

export function parameterNames({ fields }: ModelSettings): string[] {
  const suffixed = fields.flatMap((field, f) => field.parameters.map((name) => (f === 0 ? name : `${name}_${f + 1}`)));
  return [...suffixed, "logNoise"];
}

export function splitParameters({ fields, noiseFloor = 0 }: ModelSettings, vector: ArrayLike<number>): Parameters {
  let next = 0;
  const parts = fields.map((field) => field.parameters.map(() => vector[next++]));
  if (vector.length !== next + 1) throw new RangeError(`The model has ${next + 1} parameters, not ${vector.length}.`);
  return { fields: parts, noiseVariance: Math.exp(2 * vector[next]) + noiseFloor * noiseFloor };
}
