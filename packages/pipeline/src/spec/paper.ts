import { describeMatern } from "@anisofield/anisotropy";
import type { Registry } from "@anisofield/core";
import { gaussianLikelihood } from "@anisofield/model";
import { describePart, type DescribedModel } from "./describe";
import type { ModelOptions } from "./options";
import { modelBlocks, type PriorBlock, type TailStatements } from "./priors";
import { scalesOf } from "./spec";

/** Matérn fields and Gaussian noise. A field may have `further` parameters, which are reported as they are. */
export function paperModel(name: string, count: number, further: readonly string[] = []): DescribedModel {
  const parameters = [...describeMatern().quantities.map(({ parameter }) => parameter), ...further];
  const fields = scalesOf({ scales: count }).map((scale) => ({
    ...describePart("field", name, { parameters }, scale),
    scale,
  }));
  const likelihood = describePart("likelihood", gaussianLikelihood.name, gaussianLikelihood.create({}));
  return { fields, terms: [], likelihood, parts: [...fields, likelihood] };
}

/** The blocks of the prior of the paper's model. */
export function priorBlocks(
  registry: Registry,
  { ...statements }: TailStatements,
  domainLength: number,
  { ...options }: ModelOptions,
): PriorBlock[] {
  const model = paperModel("", statements.fields.length);
  // Only a part's own priors read the residual SD, and these parts have none.
  return modelBlocks(registry, model, statements, { diameter: domainLength, residualSd: NaN }, options);
}
