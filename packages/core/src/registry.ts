import type { EnginePlugin } from "./contracts/engine";
import type { ExecutorPlugin } from "./contracts/executor";
import type { FieldPlugin } from "./contracts/field";
import type { LikelihoodPlugin } from "./contracts/likelihood";
import { API_VERSION } from "./contracts/plugin";
import type { PriorPlugin } from "./contracts/prior";
import type { ScorePlugin } from "./contracts/score";
import type { SolverPlugin } from "./contracts/solver";
import { InputError } from "./errors";
import { option, say } from "./phrase";

export type Plugin =
  PriorPlugin | SolverPlugin | FieldPlugin | EnginePlugin | ScorePlugin | ExecutorPlugin | LikelihoodPlugin;
export type PluginKind = Plugin["kind"];
export type PluginOf<Kind extends PluginKind> = Extract<Plugin, { kind: Kind }>;

export interface Registry {
  readonly plugins: readonly Plugin[];
  /** The plugin of that name; without a name, the first of its kind. */
  get<Kind extends PluginKind>(kind: Kind, name?: string): PluginOf<Kind>;
  list<Kind extends PluginKind>(kind: Kind): PluginOf<Kind>[];
}

const REQUIRED_METHOD = new Map<string, string>([
  ["prior", "create"],
  ["solver", "analyze"],
  ["field", "create"],
  ["likelihood", "create"],
  ["engine", "run"],
  ["score", "score"],
  ["executor", "open"],
]);

export function createRegistry(given: readonly Plugin[]): Registry {
  const plugins: Plugin[] = [];
  for (const plugin of given) {
    validate(plugin);
    if (plugins.some(({ kind, name }) => kind === plugin.kind && name === plugin.name)) {
      throw new InputError({
        code: "duplicate-plugin",
        problem: `There are two ${plugin.kind} plugins named "${plugin.name}".`,
        remedy: "Rename one, or leave it out.",
      });
    }
    plugins.push(plugin);
  }

  const list = <Kind extends PluginKind>(kind: Kind): PluginOf<Kind>[] =>
    plugins.filter((plugin): plugin is PluginOf<Kind> => plugin.kind === kind);

  function get<Kind extends PluginKind>(kind: Kind, name?: string): PluginOf<Kind> {
    const known = list(kind);
    const found = known.find((plugin) => name === undefined || plugin.name === name);
    if (found) return found;
    const choice = known.length > 0 ? `Choose one of ${known.map((plugin) => plugin.name).join(", ")}, or add` : "Add";
    throw new InputError({
      code: "unknown-plugin",
      problem: name === undefined ? `There is no ${kind} plugin.` : `There is no ${kind} named "${name}".`,
      remedy: say`${choice} it to the plugins (on the command line, with ${option("plugin", "MODULE")}).`,
    });
  }

  return { plugins, get, list };
}

function validate(plugin: unknown): void {
  const fields: Record<string, unknown> = Object(plugin);
  const refuse = (problem: string, remedy: string): never => {
    throw new InputError({ code: "invalid-plugin", problem, remedy });
  };
  if (typeof fields.name !== "string" || fields.name === "") {
    refuse("A plugin has no name.", "A plugin is an object with a kind, a name and an apiVersion.");
  }
  const subject = `The plugin "${String(fields.name)}"`;
  if (fields.apiVersion !== API_VERSION) {
    refuse(
      `${subject} has apiVersion ${String(fields.apiVersion)}, and this anisofield has ${API_VERSION}.`,
      "Install versions of the two that match.",
    );
  }
  const method =
    REQUIRED_METHOD.get(String(fields.kind)) ??
    refuse(
      `${subject} has the unknown kind "${String(fields.kind)}".`,
      `Use ${[...REQUIRED_METHOD.keys()].join(", ")}.`,
    );
  if (typeof fields[method] !== "function") refuse(`${subject} has no ${method} method.`, "Add that method.");
}
