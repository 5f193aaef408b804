import {
  errorFromRecord,
  errorToRecord,
  inlineExecutor,
  InputError,
  type ErrorRecord,
  type Json,
  type Observations,
  type Plugin,
  type Registry,
  type TaskHandler,
} from "@anisofield/core";
import { meshToJson, parseMesh, type MeshJson } from "@anisofield/mesh";
import { restoreObservations, storeObservations } from "../file/observations";
import { fit } from "../fit";
import { recordedOptions, type FitOptions, type ModelOptions } from "../spec/options";
import type { Fit } from "../types";
import { asFitted, scoreFold, type FittedChoices, type FoldScores } from "./cross-validate";
import type { FoldPlan } from "./plan";

export const COMPARE_JOB = "compare";
/** A fit on a mesh takes about this much for each row, and the executor starts only as many threads as fit. */
const BYTES_PER_ROW = 40_000;

export interface Candidate {
  readonly name: string;
  readonly observations: Observations;
  readonly options: FitOptions;
}

interface Context {
  /** A worker that lacks one of these plugins would fit or score another model. */
  readonly plugins: readonly string[];
  readonly plan: FoldPlan;
  readonly candidates: readonly {
    readonly data: Fit["data"];
    readonly value: string;
    readonly options: Omit<ModelOptions, "mesh" | "mesh2">;
    readonly meshes: readonly (MeshJson | null)[];
  }[];
}

/** A fit to all of the data, or one without a fold that keeps what the first chose. */
type Task = { readonly candidate: number; readonly refit?: { readonly fold: number; readonly fitted: FittedChoices } };

type Answer<Result> = { readonly result: Result } | { readonly error: ErrorRecord };

const keysOf = (plugins: readonly Plugin[]): string[] =>
  plugins.filter(({ kind }) => kind !== "executor").map(({ kind, name }) => `${kind} ${name}`);

function storeCandidate({ observations, options }: Candidate): Context["candidates"][number] {
  const { solver, boundary, mesh, mesh2 } = options;
  return {
    data: { ...storeObservations(observations), source: observations.source ?? null },
    value: observations.valueName ?? "value",
    // The record has true for the content of a file. Rasters are in the observations by now.
    options: JSON.parse(JSON.stringify({ ...recordedOptions(options), raster: undefined, solver, boundary })),
    meshes: [mesh, mesh2].map((given) => (given ? meshToJson(given) : null)),
  };
}

/** Each task is a whole fit on one thread. Null is the answer of a worker that cannot do it. */
export function serveComparison(available: readonly Plugin[], given: Json, signal?: AbortSignal): TaskHandler {
  const context = given as unknown as Context;
  const plugins = available.filter((plugin) => context.plugins.includes(keysOf([plugin])[0]));

  async function answer({ candidate, refit }: Task): Promise<Fit | FoldScores> {
    const { data, value, meshes, options: stored } = context.candidates[candidate];
    const observations = restoreObservations(data, value);
    const [mesh, mesh2] = meshes.map((json) => (json ? parseMesh(json) : undefined));
    const options = { ...stored, mesh, mesh2, plugins, signal };
    if (!refit) return fit(observations, options);
    const scored = await scoreFold(observations, context.plan, refit.fold, asFitted(refit.fitted, options));
    if (Object.values(scored.scores).every((score) => typeof score !== "number" || Number.isFinite(score)))
      return scored;
    const problem = "It gives a held-out value no chance, or an unbounded prediction.";
    throw new InputError({ code: "invalid-data", problem, remedy: "Look for faulty values in the data." });
  }

  return async (task: Json): Promise<Json> => {
    if (plugins.length < context.plugins.length) return null;
    try {
      return { result: await answer(task as unknown as Task) } as unknown as Json;
    } catch (error) {
      signal?.throwIfAborted();
      return { error: errorToRecord(error) };
    }
  };
}

/** What came of a task. A failure is a result, so that it does not end the others. */
export type Outcome<Result> = Result | Error;

export interface ComparisonSession {
  run<Result extends Fit | FoldScores>(tasks: readonly Task[], stage: string): Promise<Outcome<Result>[]>;
  close(): Promise<void>;
}

export async function openComparison(
  registry: Registry,
  candidates: readonly Candidate[],
  plan: FoldPlan,
  { executor, signal, onProgress }: FitOptions,
): Promise<ComparisonSession> {
  const stored: Context = { plugins: keysOf(registry.plugins), plan, candidates: candidates.map(storeCandidate) };
  const context = stored as unknown as Json;
  const local = serveComparison(registry.plugins, context, signal);
  const chosen = (executor ? registry.get("executor", executor) : registry.list("executor")[0]) ?? inlineExecutor;
  const bytes = BYTES_PER_ROW * plan.folds.length;
  const session = await chosen.open({ name: COMPARE_JOB, context, local, bytes, eager: true });
  return {
    async run<Result>(tasks: readonly Task[], stage: string) {
      const inputs = tasks as unknown as Json[];
      let done = 0;
      const onResult = (output: Json): void => {
        if (output !== null) onProgress?.({ stage, done: ++done, total: tasks.length });
      };
      onProgress?.({ stage, done, total: tasks.length });
      const outputs = await session.run(inputs, { signal, onResult });
      for (const [k, output] of outputs.entries()) if (output === null) onResult((outputs[k] = await local(inputs[k])));
      return (outputs as unknown as Answer<Result>[]).map((each) =>
        "error" in each ? errorFromRecord(each.error) : each.result,
      );
    },
    close: () => session.close(),
  };
}
