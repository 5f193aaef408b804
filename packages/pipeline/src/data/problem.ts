import { InputError, option, say, type Likelihood, type Observations, type Phrase } from "@anisofield/core";
import { diameter } from "@anisofield/mesh";
import { counted } from "../format";
import { indices, mean, sum } from "../numbers";
import type { ModelData } from "../spec/model";
import type { ModelOptions } from "../spec/options";
import { createDesign, designMatrix, type Design } from "./design";
import { findLayout, type Layout } from "./layout";
import { leastSquares } from "./least-squares";
import { overallLevel, rowShifts } from "./link";
import { placeOf } from "./rows";
import { requireFewTimes } from "./times";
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
  readonly mean: number;
  readonly layout: Layout;
  /** The observations that alone decide a coefficient, as the only one of a level does. No others can predict them. */
  readonly lone: readonly number[];
}

function refuse(code: string, problem: string, remedy: string | Phrase): never {
  throw new InputError({ code, problem, remedy });
}

/** What the model's parts ask of the data. */
export interface Requirements {
  readonly likelihood: Likelihood;
  /** Its parameters at a guess, which need only be valid. */
  guess(mean: number): readonly number[];
  /** Throws for a value, after its transform, that the likelihood cannot take. */
  requireSupport(values: Float64Array): void;
  readonly noiseIsHeld?: boolean;
  readonly transform: Transform;
}

export function prepareProblem(observations: Observations, options: ModelOptions, requirements: Requirements): Problem {
  requireComplete(observations);
  requireFewTimes(observations);
  const { likelihood, noiseIsHeld, transform } = requirements;
  const { points, columns, covariates = [], source = "the data", valueName = "value" } = observations;
  const values = transformValues(observations, transform);
  requirements.requireSupport(values);
  const average = mean(observations.values);
  const linked = (likelihood.link ?? "identity") !== "identity";
  const level = linked ? overallLevel(likelihood, requirements.guess(average), values, columns) : undefined;
  const shifts = rowShifts(columns, values.length);
  const design = createDesign(
    covariates,
    values.map((value, i) => value - shifts[i]),
    options,
    level,
  );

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
  // Equal counts still vary as rates where their exposures or trials differ.
  const same = (column: Float64Array): boolean => column.every((value) => value === column[0]);
  if ((linked && level === undefined) || (same(values) && (!linked || Object.values(columns ?? {}).every(same)))) {
    const problem = same(values)
      ? `"${valueName}" is constant: every row of ${source} has ${observations.values[0]}.`
      : `Every row of ${source} has the most that "${valueName}" could be${columns?.trials ? ": all of its trials" : ""}.`;
    const why = linked ? "Such data cannot show where it is higher or lower. " : "";
    refuse("constant-value", problem, say`${why}Check that ${option("value")} names the measurement.`);
  }

  const matrix = designMatrix(design, observations);
  const centred = values.map((value, i) => value - design.offset - shifts[i]);
  const squares = (vector: Float64Array): number => sum(vector.map((value) => value * value));
  const { residuals, leverages } = leastSquares(design.columns, matrix, centred);
  const misfit = squares(residuals);
  if (!linked && !(misfit > 1e-24 * squares(centred))) {
    const problem = `The covariates explain "${valueName}" exactly, so nothing is left for a field.`;
    refuse(
      "constant-value",
      problem,
      say`Leave the value, and whatever is computed from it, out of ${option("covariates")}.`,
    );
  }
  // A link's scale has no unit, and an effect of 1 is a sizeable one.
  const residualSd = linked ? 1 : Math.sqrt(misfit / (values.length - width));
  const noiseFloor = noiseIsHeld || !likelihood.gaussian ? 0 : NOISE_FLOOR * residualSd;
  const data = modelData(observations, { likelihood, transform, design, noiseFloor }, matrix);
  const lone = indices(values.length).filter((i) => leverages[i] > 1 - 1e-9);
  return {
    observations,
    transform,
    design,
    data,
    diameter: length,
    residualSd,
    mean: average,
    layout: findLayout(points),
    lone,
  };
}

/** The model's linear predictor leaves out the design's offset and the rows' shifts. Gaussian values lose them too. */
export function modelData(
  observations: Observations,
  {
    likelihood,
    transform,
    design,
    noiseFloor,
  }: { likelihood: Likelihood; transform: Transform; design: Design; noiseFloor: number },
  matrix: Float64Array = designMatrix(design, observations),
): ModelData {
  const { points, columns, values } = observations;
  const shifts = rowShifts(columns, values.length);
  const shared = { points, columns, design: matrix, coefficientPrecision: design.precision, noiseFloor };
  return likelihood.gaussian
    ? { ...shared, values: values.map((value, i) => transform.forward(value) - design.offset - shifts[i]) }
    : { ...shared, values, offsets: shifts.map((shift) => shift + design.offset) };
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
