import { parseMesh } from "@anisofield/mesh";
import type { ModelOptions } from "../spec/options";
import { scalesOf } from "../spec/spec";
import type { Fit } from "../types";
import { partsOf, specOfFit } from "./description";

const COLUMN_OPTIONS = ["curves", "trials", "exposure", "offset", "error", "groups", "censored"];

/** The options that fit the same model to a fit's data again, on its meshes. They hold no part of the direction. */
export function modelOptionsOf(fit: Fit): ModelOptions {
  const { model, priors, parameters, options = {} } = fit.summary;
  const { design } = fit.model;
  const { fields, likelihood } = specOfFit(fit);
  const raw = design.offset === 0 && design.columns.every(({ centre, scale }) => centre === 0 && scale === 1);
  const held = partsOf(fit.summary)
    .flatMap(({ quantities }) => quantities)
    .filter(({ name, directional }) => parameters[name].fixed && !directional);
  const ofFields = scalesOf(model).flatMap(({ optionSuffix }, f) => {
    const mesh = fit.model.meshes.at(f);
    const given = { ...priors.fields[f], mesh: mesh && parseMesh(mesh) };
    return Object.entries(given).map(([name, value]) => [name + optionSuffix, value]);
  });
  return {
    ...Object.fromEntries(ofFields),
    ...{ field: model.field, fieldOptions: fields[0].options, scales: fields.length, transform: model.transform },
    ...{ likelihood: likelihood.name, likelihoodOptions: likelihood.options },
    ...{
      tail: priors.tail,
      noiseAbove: priors.noiseAbove,
      priorWidth: options.priorWidth,
      priorOptions: options.priorOptions,
    },
    ...(fit.model.neighbours && { neighbours: fit.model.neighbours.count }),
    overdispersed: options.overdispersed,
    ...(options.vary && { vary: options.vary, varyOrder: options.varyOrder, varyRate: options.varyRate }),
    // They are recorded again, as a prediction finds its columns by them.
    ...Object.fromEntries(COLUMN_OPTIONS.filter((name) => name in options).map((name) => [name, options[name]])),
    intercept: design.columns.some(({ covariate }) => covariate === null),
    coefficientPrecision: raw ? design.precision : undefined,
    fixed: Object.fromEntries(held.map(({ name }) => [name, parameters[name].map])),
  };
}
