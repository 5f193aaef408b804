import { readFile, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, option, say, type Phrase, type Plugin } from "@anisofield/core";

/** The URL of a module given as a file, a package's folder, or a package installed where the user stands. */
export async function resolveModule(specifier: string): Promise<string> {
  if (specifier.startsWith("file:")) return specifier;
  const path = resolve(specifier);
  const found = await stat(path).catch(() => undefined);
  if (found?.isFile()) return pathToFileURL(path).href;
  // Node can resolve a name only from the importing module, which is ours.
  const { moduleResolve } = await import("import-meta-resolve");
  const from = (folder: string): URL => pathToFileURL(join(folder, "index.js"));
  const manifest = found && (await readFile(join(path, "package.json"), "utf8").catch(() => undefined));
  try {
    if (!manifest) return moduleResolve(specifier, from(process.cwd())).href;
    const { name, exports, main = "index.js" } = JSON.parse(manifest);
    return moduleResolve(exports ? name : `./${main}`, from(path)).href;
  } catch (cause) {
    const problem = `The plugin module "${specifier}" is neither a file nor an installed package.`;
    const remedy = say`Check the path given to ${option("plugin")}, or install the package in this folder.`;
    throw new InputError({ code: "missing-plugin", problem, remedy }, { cause });
  }
}

/** The plugins of modules. Each exports a plugin or a list of them, by default or by name. */
export async function loadPlugins(specifiers: readonly string[]): Promise<Plugin[]> {
  const plugins: Plugin[] = [];
  for (const specifier of specifiers) {
    const refuse = (fault: string, remedy: string | Phrase): never => {
      throw new InputError({ code: "invalid-plugin", problem: `The plugin module "${specifier}" ${fault}.`, remedy });
    };
    const url = await resolveModule(specifier);
    const module: Record<string, unknown> = await import(url).catch((error: Error) =>
      refuse(`failed to load: ${error.message}`, say`Fix the module, or leave out ${option("plugin")}.`),
    );
    const exported = Object.values(module).flat();
    const own = [...new Set(exported)].filter(
      (value) => typeof value === "object" && value !== null && "kind" in value,
    );
    if (own.length === 0) refuse("exports no plugin", "Export an object with a kind, a name and an apiVersion.");
    plugins.push(...(own as Plugin[]));
  }
  return plugins;
}
