import type { Plugin } from "@anisofield/core";
import { threadsExecutor } from "@anisofield/executor-threads";
import { loadPlugins, resolveModule } from "./plugins";

export interface NodeRuntime {
  /** By default one for each core. The result does not depend on it. */
  readonly threads?: number;
  /** Plugin objects. Threads cannot receive them, so with a solver, field or likelihood here, one thread works. */
  readonly plugins?: readonly Plugin[];
  /** Paths or package names of modules that export plugins. Every thread loads these. */
  readonly pluginModules?: readonly string[];
}

/** The plugins that Node adds to the default ones: the caller's, and the threads. */
export async function nodePlugins({ threads, plugins = [], pluginModules = [] }: NodeRuntime = {}): Promise<Plugin[]> {
  const modules = await Promise.all(pluginModules.map(resolveModule));
  const local = plugins.some(({ kind }) => kind === "solver" || kind === "field" || kind === "likelihood");
  const executor = threadsExecutor({
    // The build puts every chunk of this package in one folder.
    worker: new URL("./worker.js", import.meta.url),
    data: modules,
    threads: local ? 1 : threads,
    onWorkerLost: ({ message }) => process.emitWarning(`A thread was lost, and the others do its work: ${message}`),
  });
  return [executor, ...plugins, ...(await loadPlugins(pluginModules))];
}
