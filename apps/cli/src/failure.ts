import { isInputError, option, type InputProblem } from "@anisofield/core";
import { CommanderError } from "commander";
import { hasPrinted, printJson, tell } from "./output";

/** Commander quotes a mistyped flag with its value, which may hold a password. */
export const hidePassword = (text: string): string => text.replace(/(rediss?:).*@/gis, "$1//***@");

function problemOf(error: unknown): InputProblem {
  if (isInputError(error)) return { code: error.code, problem: error.problem, remedy: error.remedy };
  if (error instanceof CommanderError) {
    const problem = hidePassword(error.message).replace(/^error: /, "");
    return { code: "invalid-option", problem, remedy: `Add ${option("help")} to see the options.` };
  }
  const problem = error instanceof Error ? error.message : String(error);
  return { code: "internal", problem, remedy: "This is a fault in anisofield, not in your input. Please report it." };
}

/** Tells of an error on stderr and, for `json`, on stdout too. Returns the exit code. */
export function fail(error: unknown, json: boolean): number {
  // Commander has printed its own message, and also ends help and the version this way.
  if (error instanceof CommanderError && error.exitCode === 0) return 0;
  const refused = isInputError(error) || error instanceof CommanderError;
  if (isInputError(error)) tell(error.message);
  if (!refused) {
    const trace = error instanceof Error ? error.stack : error;
    process.stderr.write(`anisofield failed, through no fault of your input.\n${trace}\n`);
  }
  // A report can fail after the result was printed, and a second document would make stdout unreadable.
  if (json && !hasPrinted()) {
    const { code, problem, remedy } = problemOf(error);
    printJson({ error: { code, message: `${problem}\n${remedy}`, problem, remedy } });
  }
  return refused ? 2 : 1;
}
