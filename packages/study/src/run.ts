import { createRegistry, inlineExecutor, type Json, type Plugin, type TaskHandler } from "@anisofield/core";
import { z } from "zod";
import { openFolder, type StudyIdentity } from "./folder";
import { indices } from "./numbers";
import type { StudyRuntime } from "./options";

export interface Study<Row, Context> extends StudyIdentity<Row> {
  /** What the tasks share, as strict JSON. It is asked for only if tasks remain. */
  context(): Promise<Context>;
  createHandler(plugins: readonly Plugin[], context: Context): TaskHandler;
}

export const jobName = (kind: string): string => `study-${kind}`;

/** What a worker would receive, so that the calling thread computes on the same. */
const throughJson = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value));

/** A task's fits run on the thread that has the task. */
export const withoutExecutors = (plugins: readonly Plugin[]): Plugin[] =>
  plugins.filter(({ kind }) => kind !== "executor");

/** Runs the tasks that the storage lacks, and returns the rows of all tasks in order. */
export async function runStudy<Row, Context>(study: Study<Row, Context>, runtime: StudyRuntime): Promise<Row[]> {
  const { plugins, storage, signal, onProgress } = runtime;
  const registry = createRegistry(plugins);
  const chosen = runtime.executor === undefined ? registry.list("executor").at(0) : undefined;
  const inline = runtime.executor === undefined || runtime.executor === inlineExecutor.name;
  const executor = chosen ?? (inline ? inlineExecutor : registry.get("executor", runtime.executor));
  const folder = await openFolder(study, storage);
  const all = indices(study.tasks.length);
  const open = all.filter((index) => !folder.done.has(index));

  if (open.length > 0) {
    const context = throughJson(await study.context());
    const local = study.createHandler(withoutExecutors(plugins), context);
    const session = await executor.open({ name: jobName(study.kind), context: context as Json, local });
    const stop = new AbortController();
    const rowsSchema = z.array(study.row).length(study.rowsPerTask);
    const stage = open.length < all.length ? "Resuming the study" : "Study";
    const tell = (): void => onProgress?.({ stage, done: folder.done.size, total: all.length });
    let saved: Promise<void> = Promise.resolve();
    try {
      tell();
      await session.run(
        open.map((index) => study.tasks[index]),
        {
          signal: signal ? AbortSignal.any([signal, stop.signal]) : stop.signal,
          onResult(output, place) {
            saved = folder.save(open[place], rowsSchema.parse(throughJson(output)));
            saved.catch((error: unknown) => stop.abort(error));
            tell();
          },
        },
      );
    } finally {
      await saved.finally(() => session.close());
    }
  }
  await folder.finish();
  return all.flatMap((index) => folder.done.get(index) ?? []);
}
