import { inlineExecutor, type Registry } from "@anisofield/core";
import type { Model } from "@anisofield/model";
import { indices } from "../numbers";
import { buildModel, type ModelRecipe } from "../spec/model";
import type { Runtime } from "../spec/options";
import { answerTask, MODEL_JOB, recipeToJson, type ModelAnswers, type Task } from "./job";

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
  /** Says that the next tasks lie near these parameters. */
  startFrom(theta: readonly number[]): void;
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
  let start: Pick<Task, "from"> = {};
  const task = (kind: Task["kind"], theta: readonly number[], share = 0): Task => ({ kind, theta, share, ...start });
  let latest: { key: string; answer: ModelAnswers["gradient"] | null } | undefined;

  /** A climb asks for one gradient at a time, and the next climb starts where it ended. */
  async function oneGradient(theta: readonly number[]): Promise<ModelAnswers["gradient"] | null> {
    const key = theta.join();
    if (latest?.key === key) return latest.answer;
    evaluations++;
    const split = model.gradientShares;
    const tasks = split ? indices(split.count).map((share) => task("share", theta, share)) : [task("gradient", theta)];
    const outputs = await session.run(tasks, { signal });
    const answer = outputs.includes(null) ? null : split ? split.combine(theta, outputs as number[][]) : outputs[0];
    latest = { key, answer: (answer ?? null) as ModelAnswers["gradient"] | null };
    return latest.answer;
  }

  return {
    model,
    async ask<Kind extends keyof ModelAnswers>(kind: Kind, thetas: readonly (readonly number[])[], stage?: string) {
      if (kind === "gradient" && thetas.length === 1)
        return [(await oneGradient(thetas[0])) as ModelAnswers[Kind] | null];
      if (kind !== "coefficients" && kind !== "leaveOneOut") evaluations += thetas.length;
      let done = 0;
      const onResult = stage ? () => onProgress?.({ stage, done: ++done, total: thetas.length }) : undefined;
      const tasks = thetas.map((theta) => task(kind, theta));
      return (await session.run(tasks, { signal, onResult })) as (ModelAnswers[Kind] | null)[];
    },
    startFrom(from) {
      if (model.startFrom) start = { from };
    },
    get evaluations() {
      return evaluations;
    },
    close: () => session.close(),
  };
}
