import type { Columns, Likelihood, Quantity } from "@anisofield/core";
import { TRANSFORMS } from "../data/transform";
import { sum } from "../numbers";
import type { TransformName } from "../spec/options";
import type { ModelPart } from "../spec/parts";
import { quantityAt } from "../spec/quantities";
import { gaussianPredictive } from "./gaussian";
import { integratedPredictive } from "./integrated";
import type { Predictive } from "./types";

/** The SD of a term that each row has to itself, and its place among the parameters. */
export type RowTerm = { readonly quantity: Quantity; readonly place: number };

export const rowTermsOf = (parts: readonly ModelPart[], names: readonly string[]): RowTerm[] =>
  parts.flatMap(({ perRow, sd }) =>
    perRow && sd?.own ? [{ quantity: sd.own, place: names.indexOf(sd.own.parameter) }] : [],
  );

export interface PredictiveSettings {
  /** Without one, η is predicted as it is. */
  readonly likelihood?: Likelihood;
  readonly transform: TransformName;
  readonly rowTerms: readonly RowTerm[];
  /** The design's offset. */
  readonly offset: number;
  readonly columns?: Columns;
}

export function createPredictive(
  { likelihood, transform, rowTerms, offset, columns }: PredictiveSettings,
  thetas: readonly (readonly number[])[],
  weights: readonly number[],
): Predictive {
  const parameters = thetas.map((theta) => theta.slice(theta.length - (likelihood?.parameters.length ?? 0)));
  const rowVariances = thetas.map((theta) =>
    sum(rowTerms.map(({ quantity, place }) => quantityAt(quantity, theta[place]) ** 2)),
  );
  const draws = { parameters, weights, rowVariances, level: offset };
  return likelihood && !likelihood.gaussian
    ? integratedPredictive(likelihood, draws, columns)
    : gaussianPredictive(likelihood, TRANSFORMS[transform], draws, columns);
}
