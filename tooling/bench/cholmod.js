import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

// CHOLMOD asks OpenMP for four threads by name, which only the limit overrides.
const ONE_THREAD = { OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", OMP_THREAD_LIMIT: "1" };

let compiledFolder;

function compile() {
  const folder = mkdtempSync(join(tmpdir(), "anisofield-cholmod-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  const source = fileURLToPath(new URL("cholmod.c", import.meta.url));
  try {
    execFileSync("cc", ["-O2", source, "-o", join(folder, "cholmod"), "-lcholmod"], { stdio: "pipe" });
  } catch (cause) {
    throw new Error("The baseline needs a C compiler, libsuitesparse-dev and libopenblas0-pthread.", { cause });
  }
  return folder;
}

/**
 * CHOLMOD's time on one thread for a numeric factorization, with one solve if `solve`: the fastest of `repeats` runs,
 * in the fastest of its modes and orderings, which `mode` and `ordering` name. `entries` is the least fill of those
 * orderings. Symbolic analysis is not timed.
 */
export function timeCholmod({ pattern, values }, { repeats = 5, solve = false } = {}) {
  compiledFolder ??= compile();
  const file = join(compiledFolder, "matrix.bin");
  writeFileSync(file, Int32Array.of(pattern.size, pattern.rows.length));
  for (const array of [pattern.columnStarts, pattern.rows, values]) appendFileSync(file, array);
  const output = execFileSync(join(compiledFolder, "cholmod"), [file, String(repeats), solve ? "1" : "0"], {
    encoding: "utf8",
    env: { ...process.env, ...ONE_THREAD },
  });
  rmSync(file);
  const runs = output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const fastest = runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));
  return { ...fastest, entries: Math.min(...runs.map((run) => run.entries)) };
}
