import { flagsOf, type Flag, type OptionDeclaration, type OptionList } from "@anisofield/core/options";
import { Option, type Command } from "commander";
import { parserOf } from "./parsers";

/** What every command that prints a result has. */
export interface CommonFlags {
  readonly out?: string;
  readonly json?: boolean;
  readonly pluginModules?: readonly string[];
}

/** A flag that keeps its value under the library's name, so that a command hands its flags on as they are. */
export class DeclaredFlag extends Option {
  readonly declaration: OptionDeclaration;

  constructor(declaration: OptionDeclaration, { usage, help, default: usual }: Flag) {
    const { type, group, choices = {}, required, preset, variable } = declaration;
    // Commander shows a default that it sets. The others are the library's to choose.
    super(usage, usual === undefined || preset ? help : `${help} (default: ${usual})`);
    this.declaration = declaration;
    const parser = parserOf(declaration);
    if (parser && (this.required || this.optional)) this.argParser((text, earlier) => parser(text, earlier as never));
    if (type === "choice") this.choices(Object.keys(choices));
    if (group) this.helpGroup(`${group}:`);
    if (required) this.makeOptionMandatory();
    if (preset) this.default(usual);
    if (variable) this.env(variable);
  }

  override attributeName(): string {
    return this.declaration.name;
  }
}

export function addFlags(command: Command, { options }: OptionList): Command {
  for (const declaration of options) {
    for (const flag of flagsOf(declaration)) command.addOption(new DeclaredFlag(declaration, flag));
  }
  return command;
}
