import { flagOf, InputError, option, say } from "@anisofield/core";
import type { Command } from "commander";
import { DeclaredFlag } from "./flags";

const CONFIG = flagOf("config");

/** Turns `--config FILE` into the flags that it stands for, so that both are checked alike. Flags that were typed win. */
export async function expandConfig(program: Command, argv: readonly string[]): Promise<string[]> {
  const isConfig = (word: string): boolean => word.split("=")[0] === CONFIG;
  const at = argv.findIndex(isConfig);
  if (at !== argv.findLastIndex(isConfig)) {
    const problem = say`${option("config")} is given more than once.`;
    throw new InputError({ code: "invalid-option", problem, remedy: "Put the options into one file." });
  }
  const path = argv[at] === CONFIG ? argv[at + 1] : argv[at]?.slice(CONFIG.length + 1);
  if (path === undefined) return [...argv];

  let command = program;
  let depth = 0;
  for (let next; (next = command.commands.find((child) => child.name() === argv[depth])); depth++) command = next;
  const { readJsonFile, sourceName } = await import("@anisofield/io/node");
  const config = await readJsonFile(path, { what: "a configuration file" });
  const refuse = (fault: string): never => {
    const remedy = `Use an object whose keys are the flags of \`anisofield ${argv.slice(0, depth).join(" ")} ${flagOf("help")}\`.`;
    throw new InputError({ code: "invalid-config", problem: `${sourceName(path)} ${fault}.`, remedy });
  };
  if (typeof config !== "object" || config === null || Array.isArray(config)) return refuse("holds no object");

  const declared = command.options.filter((flag) => flag instanceof DeclaredFlag);
  const typed = ({ long }: DeclaredFlag): boolean => argv.some((word) => word.split("=")[0] === long);
  const flags = Object.entries(config).flatMap(([key, value]: [string, unknown]) => {
    const options = declared.filter((flag) => key === flag.declaration.name || key === flag.name());
    if (options.length === 0 || key === "config") return refuse(`has the unknown option "${key}"`);
    if (value === null || options.some(typed)) return [];
    if (typeof value === "boolean") {
      // "no-loo": true and "loo": false say the same.
      const negate = value === key.startsWith("no-");
      const [flag] = options.filter((candidate) => candidate.negate === negate && !candidate.required);
      if (!flag && options.every(({ required }) => required)) refuse(`gives "${key}" no value`);
      // Without its number, such a flag would take the next word for one.
      if (flag?.optional) return [`${flag.long}=${flag.declaration.bare}`];
      return flag ? [flag.long ?? ""] : [];
    }
    const flag =
      options.find(({ required, optional }) => required || optional) ?? refuse(`must give "${key}" as true or false`);
    return words(value, flag).map((word) => `${flag.long}=${word}`);
  });
  return [...argv.slice(0, depth), ...flags, ...argv.slice(depth)];
}

function words(value: unknown, { declaration }: DeclaredFlag): string[] {
  if (Array.isArray(value)) return value.map(String);
  if (typeof value !== "object" || value === null) return [String(value)];
  return ["json", "models"].includes(declaration.type)
    ? [JSON.stringify(value)]
    : Object.entries(value).map((pair) => pair.join("="));
}
