import { flagOf } from "../phrase";
import type { OptionDeclaration, OptionType } from "./declaration";

const PLACEHOLDERS: Partial<Record<OptionType, string>> = {
  number: "n",
  column: "column",
  columns: "columns",
  names: "names",
  numbers: "numbers",
  assignments: "values",
  json: "json",
  table: "table",
  boundary: "file",
  mesh: "file",
  rasters: "name=file",
};

export interface Flag {
  /** Such as `--max-edge <n>`. */
  readonly usage: string;
  readonly help: string;
  readonly default?: string | number;
  /** It gives the option the value false. */
  readonly negates: boolean;
}

/** How the command line spells an option, if it has it. One that can also be turned off has two flags. */
export function flagsOf(declaration: OptionDeclaration): Flag[] {
  const { name, type, help, off, only, default: usual, placeholder = PLACEHOLDERS[type] ?? "name" } = declaration;
  if (only === "library") return [];
  const flag = flagOf(declaration.flag ?? name);
  const negation = (text: string): Flag => ({ usage: `--no-${flag.slice(2)}`, help: text, negates: true });
  if (type === "switch") return [usual === true ? negation(help) : { usage: flag, help, negates: false }];
  if (declaration.bare !== undefined) {
    return [{ usage: `${flag} [${placeholder}]`, help, default: usual?.toString(), negates: false }];
  }
  const shown = typeof usual === "boolean" ? undefined : usual;
  return [{ usage: `${flag} <${placeholder}>`, help, default: shown, negates: false }, ...(off ? [negation(off)] : [])];
}
