import { createRegistry, type JobRunner, type Json, type Mesh, type Plugin, type Registry } from "@anisofield/core";
import { createModel, type Model } from "@anisofield/model";
import type { ModelData } from "./data/problem";

export const MODEL_JOB = "model";

/** A model by the names of its plugins, so that a worker can make the same one. */
export interface ModelRecipe extends ModelData {
  readonly solver?: string;
  readonly field: string;
  /** One entry a field; undefined for a field without a mesh. */
  readonly meshes: readonly (Mesh | undefined)[];
}

/** What each kind of task returns. Null stands for parameters that cannot be evaluated. */
export type ModelAnswers = {
  value: number;
  /** The same to a tolerance that no importance weight notices. */
  estimate: number;
  gradient: { value: number; gradient: number[] };
  coefficients: { mean: number[]; covariance: number[][] };
  leaveOneOut: { means: number[]; variances: number[] };
};

type RecipeJson = {
  solver?: string;
  field: string;
  meshes: ({ vertices: number[]; triangles: number[] } | null)[];
  points: number[];
  values: number[];
  design: number[];
  coefficientPrecision: number;
  noiseFloor: number;
};

export function buildModel(registry: Registry, recipe: ModelRecipe): Model {
  const solver = registry.get("solver", recipe.solver);
  const plugin = registry.get("field", recipe.field);
  return createModel({ ...recipe, solver, fields: recipe.meshes.map((mesh) => plugin.create({ solver, mesh })) });
}

export function recipeToJson({ meshes, points, values, design, ...rest }: ModelRecipe): Json {
  return {
    ...rest,
    meshes: meshes.map((mesh) => (mesh ? { vertices: [...mesh.vertices], triangles: [...mesh.triangles] } : null)),
    points: [...points],
    values: [...values],
    design: [...design],
  } satisfies RecipeJson;
}

function recipeFromJson({ meshes, points, values, design, ...rest }: RecipeJson): ModelRecipe {
  return {
    ...rest,
    meshes: meshes.map((mesh) =>
      mesh ? { vertices: new Float64Array(mesh.vertices), triangles: new Int32Array(mesh.triangles) } : undefined,
    ),
    points: new Float64Array(points),
    values: new Float64Array(values),
    design: new Float64Array(design),
  };
}

export function answerTask(model: Model, input: Json): Json {
  const [kind, theta] = input as [keyof ModelAnswers, number[]];
  switch (kind) {
    case "value":
    case "estimate": {
      const value = model.logLikelihood(theta, kind === "estimate" ? { tolerance: 3e-3 } : undefined);
      return value > -Infinity ? value : null;
    }
    case "gradient": {
      const result = model.gradient?.(theta);
      return result ? { ...result } : null;
    }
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

/** What a worker needs in order to take the pipeline's tasks. Its plugins must include the solver and the field. */
export function pipelineJobs(plugins: readonly Plugin[]): JobRunner {
  const registry = createRegistry(plugins);
  return (name, context) => {
    if (name !== MODEL_JOB) throw new Error(`This worker knows no job named "${name}".`);
    const model = buildModel(registry, recipeFromJson(context as RecipeJson));
    // Asking for the cost does the analysis, which should be over before the worker claims a task.
    void model.operations;
    return (input) => answerTask(model, input);
  };
}
