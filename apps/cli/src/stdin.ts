import { InputError } from "@anisofield/core";
import type { Command } from "commander";
import { DeclaredFlag } from "./flags";

const FILE_TYPES: readonly string[] = ["table", "boundary", "mesh", "rasters"];

/** A path of "-" reads stdin, which has the content of one file only. */
export function checkStdin(command: Command): void {
  const paths = command.options
    .filter((flag) => flag instanceof DeclaredFlag)
    .filter(({ declaration: { type, name } }) => FILE_TYPES.includes(type) || name === "config")
    .map((flag): unknown => command.getOptionValue(flag.attributeName()))
    .flatMap((value): unknown[] => (typeof value === "object" && value !== null ? Object.values(value) : [value]));
  if ([...command.args, ...paths].filter((path) => path === "-").length < 2) return;
  const problem = 'More than one input is "-", but stdin can hold only one file.';
  throw new InputError({ code: "invalid-option", problem, remedy: "Give the others by their paths." });
}
