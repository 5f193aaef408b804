import { inlineExecutor, type ExecutorPlugin, type JobSession, type Json, type Registry } from "@anisofield/core";
import { sum } from "../numbers";
import type { Runtime } from "../spec/options";
import { PREDICT_JOB, startPredicting, type Predicting, type PredictionRecipe } from "./job";
import type { PredictionAnswers, PredictionTasks } from "./job";
import { fromWire, toWire } from "./wire";

/** A prediction of this size takes longer than a thread does to start, whatever its model. */
const EAGER = { vertices: 10_000, sites: 1_000_000 };
/** About half a second. */
const LEAST_OPERATIONS_TO_SHARE = 2e9;
/** A new worker analyses the mesh and compiles the code again, on the core that this thread's compiler was using. */
const BRIEF_OPERATIONS = 8e9;
/** What a worker holds, roughly. */
const BYTES = { vertex: 6000, site: 300, observation: 1000 };

/** A predictor, and the executor's workers that each hold a copy of it. */
export interface PredictionSession extends Omit<Predicting, "answer"> {
  /** Brings in the workers, if this many draws, and these further operations at the sites, are worth it. */
  expect(draws: number, further: number): Promise<void>;
  /** Hands over the answers as they come, in any order. */
  ask<Kind extends keyof PredictionTasks>(
    kind: Kind,
    tasks: readonly PredictionTasks[Kind][],
    onAnswer: (answer: PredictionAnswers[Kind], index: number) => void,
  ): Promise<void>;
}

/** `single` says that a large model will be conditioned on one value of the parameters, which threads cannot share. */
export async function withPredictionSession<Result>(
  registry: Registry,
  recipe: PredictionRecipe,
  { executor: name, signal }: Runtime,
  single: boolean,
  use: (session: PredictionSession) => Promise<Result>,
): Promise<Result> {
  const chosen = (name ? registry.get("executor", name) : registry.list("executor")[0]) ?? inlineExecutor;
  const { meshes, data } = recipe.model;
  const vertices = sum(meshes.map((mesh) => mesh.vertices.length / 2));
  const sites = recipe.sites.points.length / 2;
  let local: Predicting | undefined;
  const own = (): Predicting => (local ??= startPredicting(registry, recipe));
  const open = (executor: ExecutorPlugin, brief = false): Promise<JobSession> =>
    executor.open({
      name: PREDICT_JOB,
      get context() {
        return toWire(recipe);
      },
      local: (input) => toWire(own().answer(input)),
      cloned: { context: recipe as unknown as Json, local: (input) => own().answer(input) as unknown as Json },
      bytes:
        (local?.predictor.workspace ?? BYTES.vertex * vertices) +
        BYTES.site * sites +
        BYTES.observation * data.values.length,
      eager: true,
      brief,
    });

  // The workers analyse their copies of a large model while this thread analyses its own.
  const early = meshes.length > 0 && ((vertices > EAGER.vertices && !single) || sites > EAGER.sites);
  let session = early ? await open(chosen) : undefined;
  try {
    const { predictor, surfaceAt, summarizerOf } = own();
    return await use({
      predictor,
      surfaceAt,
      summarizerOf,
      async expect(draws, further) {
        const divisible = draws > 1 || meshes.length === 0;
        const operations = (divisible ? draws * predictor.operations : 0) + further;
        if (operations >= LEAST_OPERATIONS_TO_SHARE)
          session ??= await open(chosen, meshes.length > 0 && operations < BRIEF_OPERATIONS);
      },
      async ask(kind, tasks, onAnswer) {
        session ??= await open(inlineExecutor);
        const onResult = (output: Json, index: number): void => {
          if (!signal?.aborted) onAnswer(fromWire(output), index);
        };
        await session.run(
          tasks.map((task) => [kind, task]),
          { signal, onResult },
        );
        signal?.throwIfAborted();
      },
    });
  } finally {
    await session?.close();
  }
}
