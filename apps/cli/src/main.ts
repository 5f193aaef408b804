import { flagOf } from "@anisofield/core";
import { expandConfig } from "./config";
import { fail } from "./failure";
import { createProgram } from "./program";

/** Runs a command and returns its exit code: 0 on success, 2 on bad input, 1 otherwise. */
export async function main(argv: readonly string[]): Promise<number> {
  // A reader such as `head` may close the pipe early. That is no fault, and files must still be written.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => error.code === "EPIPE" || process.exit(1));
  }
  let words = argv;
  try {
    const program = createProgram();
    words = await expandConfig(program, argv);
    await program.parseAsync(words, { from: "user" });
    return 0;
  } catch (error) {
    return fail(error, words.includes(flagOf("json")));
  }
}
