import { isInputError } from "@anisofield/core";
import { CommanderError } from "commander";
import { expandConfig } from "./config";
import { tell } from "./output";
import { createProgram } from "./program";

/** Runs a command and returns its exit code: 0 on success, 2 on bad input, 1 otherwise. */
export async function main(argv: readonly string[]): Promise<number> {
  // A reader such as `head` may close the pipe early. That is no fault, and files must still be written.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => error.code === "EPIPE" || process.exit(1));
  }
  try {
    const program = createProgram();
    await program.parseAsync(await expandConfig(program, argv), { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (isInputError(error)) {
      tell(error.message);
      return 2;
    }
    process.stderr.write(
      `anisofield failed, through no fault of your input.\n${error instanceof Error ? error.stack : error}\n`,
    );
    return 1;
  }
}
