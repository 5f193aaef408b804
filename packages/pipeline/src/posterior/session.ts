import { inlineExecutor, type Registry } from "@anisofield/core";
import type { Model } from "@anisofield/model";
import { buildModel, type ModelRecipe } from "../spec/model";
import type { Runtime } from "../spec/options";
import { answerTask, MODEL_JOB, recipeToJson, type ModelAnswers } from "./jobs";

// Handing a task to another thread costs about as much as this.
const LEAST_OPERATIONS_TO_SHARE = 3e5;

/** A model, and the executor's workers that each hold a copy of it. */
export interface ModelSession {
  readonly model: Model;
  ask<Kind extends keyof ModelAnswers>(
    kind: Kind,
    thetas: readonly (readonly number[])[],
    stage?: string,
  ): Promise<(ModelAnswers[Kind] | null)[]>;
  /** Likelihoods and gradients so far. */
  readonly evaluations: number;
  close(): Promise<void>;
}

export async function openSession(registry: Registry, recipe: ModelRecipe, runtime: Runtime): Promise<ModelSession> {
  const { signal, onProgress } = runtime;
  const model = buildModel(registry, recipe);
  const chosen = runtime.executor ? registry.get("executor", runtime.executor) : registry.list("executor")[0];
  const executor = chosen && model.operations >= LEAST_OPERATIONS_TO_SHARE ? chosen : inlineExecutor;
  const session = await executor.open({
    name: MODEL_JOB,
    // Most jobs end before any worker asks for this copy.
    get context() {
      return recipeToJson(recipe);
    },
    bytes: model.bytes,
    local: (input) => answerTask(model, input),
  });
  let evaluations = 0;

  return {
    model,
    async ask<Kind extends keyof ModelAnswers>(kind: Kind, thetas: readonly (readonly number[])[], stage?: string) {
      if (kind !== "coefficients" && kind !== "leaveOneOut") evaluations += thetas.length;
      let done = 0;
      const onResult = stage ? () => onProgress?.({ stage, done: ++done, total: thetas.length }) : undefined;
      const tasks = thetas.map((theta) => [kind, theta]);
      return (await session.run(tasks, { signal, onResult })) as (ModelAnswers[Kind] | null)[];
    },
    get evaluations() {
      return evaluations;
    },
    close: () => session.close(),
  };
}
