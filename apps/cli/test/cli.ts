import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { warmProcess } from "../../../tooling/testing/warm.js";

export const BIN = fileURLToPath(new URL("../bin/anisofield.js", import.meta.url));

type Outcome = { code: number; stdout: string; stderr: string };
const warm = warmProcess();

/** Runs the built command line. */
export const run = (...args: string[]): Promise<Outcome> => warm.run(BIN, args);

/** The same in a new process, which must end by itself. */
export function runAlone(...args: string[]): Promise<Outcome> {
  return new Promise((resolve) => {
    execFile(process.execPath, [BIN, ...args], { maxBuffer: 1 << 28 }, (error, stdout, stderr) =>
      resolve({ code: error ? Number(error.code ?? 1) : 0, stdout, stderr }),
    );
  });
}

/** The JSON that a command prints. Fails with its message unless it succeeds. */
export async function runJson(...args: string[]) {
  const { code, stdout, stderr } = await run(...args, "--json");
  if (code !== 0) throw new Error(`Exit ${code}: ${stderr}`);
  return JSON.parse(stdout);
}
