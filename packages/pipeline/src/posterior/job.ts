import type { Json, ModelSpec, Registry, TaskHandler, ValueAndGradient } from "@anisofield/core";
import type { Coefficients, Model, Neighbours } from "@anisofield/model";
import { mapValues } from "../numbers";
import { buildModel, type ModelRecipe } from "../spec/model";

export const MODEL_JOB = "model";
/** Rounding of this size in a log likelihood moves no importance weight by more than a third of a percent. */
const WEIGHT_TOLERANCE = 3e-3;

/** What each kind of task returns. Null stands for parameters that cannot be evaluated. */
export type ModelAnswers = {
  value: number;
  /** The same to a tolerance that no importance weight notices. */
  estimate: number;
  gradient: ValueAndGradient;
  /** One of the model's `gradientShares`. */
  share: number[];
  coefficients: Coefficients;
  leaveOneOut: { means: number[]; variances: number[] };
};

/** `from` names the parameters whose latent mode the task starts from, so that no answer depends on who gives it. */
export type Task = { kind: keyof ModelAnswers; theta: readonly number[]; share?: number; from?: readonly number[] };

type RecipeJson = {
  spec: ModelSpec;
  solver?: string;
  neighbours?: Neighbours;
  meshes: { vertices: number[]; triangles: number[] }[];
  points: number[];
  values: number[];
  design: number[];
  offsets?: number[];
  columns?: Record<string, number[]>;
  coefficientPrecision: number;
  noiseFloor?: number;
};

export function recipeToJson({ spec, solver, meshes, neighbours, data }: ModelRecipe): Json {
  return {
    ...{ spec, solver, neighbours, coefficientPrecision: data.coefficientPrecision, noiseFloor: data.noiseFloor },
    meshes: meshes.map(({ vertices, triangles }) => ({ vertices: [...vertices], triangles: [...triangles] })),
    points: [...data.points],
    values: [...data.values],
    design: [...data.design],
    offsets: data.offsets && [...data.offsets],
    columns: data.columns && mapValues(data.columns, (column) => [...column]),
  } satisfies RecipeJson;
}

function recipeFromJson(json: RecipeJson): ModelRecipe {
  const { spec, solver, neighbours, meshes, points, values, design, offsets, columns, ...rest } = json;
  return {
    ...{ spec, solver, neighbours },
    meshes: meshes.map((mesh) => ({
      vertices: new Float64Array(mesh.vertices),
      triangles: new Int32Array(mesh.triangles),
    })),
    data: {
      ...rest,
      points: new Float64Array(points),
      values: new Float64Array(values),
      design: new Float64Array(design),
      offsets: offsets && new Float64Array(offsets),
      columns: columns && mapValues(columns, (column) => new Float64Array(column)),
    },
  };
}

export function answerTask(model: Model, input: Json): Json {
  const { kind, theta, share = 0, from } = input as Task;
  model.startFrom?.(from);
  switch (kind) {
    case "value":
    case "estimate": {
      const value = model.logLikelihood(theta, kind === "estimate" ? { tolerance: WEIGHT_TOLERANCE } : undefined);
      return value > -Infinity ? value : null;
    }
    case "gradient": {
      const result = model.gradient?.(theta);
      return result ? { ...result } : null;
    }
    case "share":
      return model.gradientShares?.compute(theta, share) ?? null;
    case "coefficients": {
      const result = model.coefficients(theta);
      return result ? { ...result } : null;
    }
    case "leaveOneOut": {
      const result = model.leaveOneOut(theta);
      return result ? { means: [...result.means], variances: [...result.variances] } : null;
    }
  }
}

/** A worker's side of `openSession`. */
export function serveModel(registry: Registry, context: Json): TaskHandler {
  const model = buildModel(registry, recipeFromJson(context as RecipeJson));
  // Asking for the cost does the analysis, which should be over before the worker claims a task.
  void model.operations;
  return (input) => answerTask(model, input);
}
