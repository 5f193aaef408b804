import type { ValueAndGradient } from "@anisofield/core";
import { once } from "../once";
import { parameterNames, splitParameters, throughNoise } from "../parameters";
import type { Model, ModelSettings, Neighbours } from "../types";
import { validateSites } from "../validate";
import { createVecchiaForm } from "./form";
import { leaveOneOut } from "./leave-one-out";
import { createVecchiaPredictor } from "./predictor";

export function createVecchiaModel(settings: ModelSettings, neighbours: Neighbours): Model {
  const kernels = settings.fields.flatMap(({ kernel }) => (kernel ? [kernel] : []));
  const form = once(() => createVecchiaForm(settings, kernels, neighbours));
  const solve = (vector: ArrayLike<number>) => form().solve(splitParameters(settings, vector));
  const share = (vector: ArrayLike<number>, index: number): Float64Array =>
    form().share(splitParameters(settings, vector), index, true);

  function combine(vector: ArrayLike<number>, shares: readonly ArrayLike<number>[]): ValueAndGradient | undefined {
    const parameters = splitParameters(settings, vector);
    const slopes = form().gradient(parameters, shares);
    const result = slopes && throughNoise(settings, parameters, slopes);
    return result?.gradient.every(Number.isFinite) ? result : undefined;
  }

  function compute(vector: ArrayLike<number>, index: number): number[] | undefined {
    const sums = share(vector, index);
    return sums.every(Number.isFinite) ? Array.from(sums) : undefined;
  }

  return {
    parameters: parameterNames(settings),
    get operations() {
      return form().operations;
    },
    get bytes() {
      return form().bytes;
    },
    logLikelihood: (vector) => solve(vector)?.value ?? -Infinity,
    gradient: (vector) =>
      combine(
        vector,
        Array.from({ length: form().shares }, (_, index) => share(vector, index)),
      ),
    get gradientShares() {
      return form().shares > 1 ? { count: form().shares, compute, combine } : undefined;
    },
    coefficients: (vector) => solve(vector)?.coefficients,
    leaveOneOut: (vector) => leaveOneOut(settings, form(), splitParameters(settings, vector)),
    predictor(sites) {
      validateSites(sites, settings);
      return createVecchiaPredictor(settings, kernels, neighbours, form(), sites);
    },
  };
}
