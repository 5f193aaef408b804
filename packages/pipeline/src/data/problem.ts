import { InputError, option, say, type Observations, type Phrase } from "@anisofield/core";
import { diameter } from "@anisofield/mesh";
import { counted } from "../format";
import { indices, sum } from "../numbers";
import type { ModelData } from "../spec/model";
import type { ModelOptions } from "../spec/options";
import { createDesign, designMatrix, type Design } from "./design";
import { findLayout, type Layout } from "./layout";
import { leastSquares } from "./least-squares";
import { placeOf } from "./rows";
import { type Transform } from "./transform";

// In residual SDs. Exact replicates would otherwise pull a free noise to zero, where nothing can be computed.
const NOISE_FLOOR = 1e-5;

/** Observations that can be fitted, with the two scales from which every default is taken. */
export interface Problem {
  readonly observations: Observations;
  readonly transform: Transform;
  readonly design: Design;
  readonly data: ModelData;
  readonly diameter: number;
  readonly residualSd: number;
  readonly layout: Layout;
  /** The observations that alone decide a coefficient, as the only one of a level does. No others can predict them. */
  readonly lone: readonly number[];
}

function refuse(code: string, problem: string, remedy: string | Phrase): never {
  throw new InputError({ code, problem, remedy });
}

/** What the model's parts ask of the data. */
export interface Requirements {
  readonly likelihood: { readonly name: string; accepts(value: number): boolean };
  readonly noiseIsHeld?: boolean;
  readonly transform: Transform;
}

export function prepareProblem(
  observations: Observations,
  options: ModelOptions,
  { likelihood, noiseIsHeld, transform }: Requirements,
): Problem {
  requireComplete(observations);
  const { points, columns, covariates = [], source = "the data", valueName = "value" } = observations;
  const values = transformValues(observations, transform);
  const refused = values.findIndex((value) => !likelihood.accepts(value));
  if (refused >= 0) {
    const problem = `${placeOf(observations, refused)}: the likelihood "${likelihood.name}" cannot take ${observations.values[refused]} in column "${valueName}".`;
    refuse("likelihood-domain", problem, say`Correct the cell, or choose another ${option("likelihood")}.`);
  }
  const design = createDesign(covariates, values, options);

  const width = design.columns.length;
  if (values.length < width + 3) {
    refuse(
      "too-few-rows",
      `There are too few rows in ${source}: ${values.length} usable, and ${counted(width, "coefficient")} need ${width + 3}.`,
      width > 1 ? say`Add rows, or use fewer ${option("covariates")}.` : "Add rows.",
    );
  }
  const length = diameter(points);
  if (!(length > 1e-12 * Math.hypot(points[0], points[1]))) {
    refuse(
      "one-place",
      `All rows of ${source} are at one place.`,
      say`Check that ${option("x")} and ${option("y")} name the coordinates.`,
    );
  }
  if (values.every((value) => value === values[0])) {
    const problem = `"${valueName}" is constant: every row of ${source} has ${observations.values[0]}.`;
    refuse("constant-value", problem, say`Check that ${option("value")} names the measurement.`);
  }

  const matrix = designMatrix(design, observations);
  const centred = values.map((value) => value - design.offset);
  const squares = (vector: Float64Array): number => sum(vector.map((value) => value * value));
  const { residuals, leverages } = leastSquares(design.columns, matrix, centred);
  const misfit = squares(residuals);
  if (!(misfit > 1e-24 * squares(centred))) {
    const problem = `The covariates explain "${valueName}" exactly, so nothing is left for a field.`;
    refuse(
      "constant-value",
      problem,
      say`Leave the value, and whatever is computed from it, out of ${option("covariates")}.`,
    );
  }
  const residualSd = Math.sqrt(misfit / (values.length - width));
  const noiseFloor = noiseIsHeld ? 0 : NOISE_FLOOR * residualSd;
  const data = { points, columns, values: centred, design: matrix, coefficientPrecision: design.precision, noiseFloor };
  const lone = indices(values.length).filter((i) => leverages[i] > 1 - 1e-9);
  return { observations, transform, design, data, diameter: length, residualSd, layout: findLayout(points), lone };
}

export function transformValues(observations: Observations, transform: Transform): Float64Array {
  const { values, valueName = "value" } = observations;
  const bad = values.findIndex((value) => !Number.isNaN(value) && !transform.accepts(value));
  if (bad >= 0) {
    refuse(
      "transform-domain",
      `${placeOf(observations, bad)}: ${values[bad]} in column "${valueName}" has no ${transform.name}.`,
      values[bad] === 0
        ? say`Use ${option("transform", "sqrt")}, which allows zeros, or declare them missing with ${option("missing", "0")}.`
        : say`Correct the cell, declare it missing with ${option("missing", values[bad])}, or leave out ${option("transform")}.`,
    );
  }
  return values.map(transform.forward);
}

function requireComplete(observations: Observations): void {
  const { points, values, covariates = [] } = observations;
  const columns = [...covariates.map((covariate) => covariate.values), ...Object.values(observations.columns ?? {})];
  if (points.length !== 2 * values.length || columns.some((column) => column.length !== values.length)) {
    refuse("invalid-data", "The points, values and covariates differ in length.", "Give an x and a y for each value.");
  }
  const usable = (cell: number | string | null): boolean =>
    typeof cell === "string" || (cell !== null && Math.abs(cell) < 1e100);
  const gap = values.findIndex(
    (value, i) =>
      !(usable(value) && usable(points[2 * i]) && usable(points[2 * i + 1])) ||
      columns.some((column) => !usable(column[i])),
  );
  if (gap >= 0) {
    const problem = `${placeOf(observations, gap)} has a cell that is missing, or beyond 1e100.`;
    refuse("invalid-data", problem, say`Leave that row out, or declare the cell with ${option("missing")}.`);
  }
}
