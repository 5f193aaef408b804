import { execFile } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** An empty folder outside the checkout, removed when the process ends. */
export function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "anisofield-")));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a program, and throws with all its output unless it ends with the expected exit code. */
export function run(program, args, { exitCode = 0, ...options } = {}) {
  return new Promise((resolve, reject) =>
    execFile(program, args, { maxBuffer: 1 << 26, ...options }, (error, stdout, stderr) => {
      const code = error ? (error.code ?? error.signal) : 0;
      if (code === exitCode) resolve({ stdout, stderr });
      else reject(new Error(`${[program, ...args].join(" ")} ended with ${code}\n${stdout}${stderr}`));
    }),
  );
}

/** A small test runner. A check fails by throwing, or by returning a list of faults that is not empty. */
export function createChecks() {
  const counts = { passed: 0, failed: 0 };
  return {
    async check(fact, body) {
      const start = performance.now();
      const result = await Promise.resolve()
        .then(body)
        .catch((error) => [error.message]);
      const faults = Array.isArray(result) ? result : [];
      const passed = faults.length === 0;
      counts[passed ? "passed" : "failed"]++;
      console.log(`${passed ? "ok    " : "FAILED"} ${fact} (${((performance.now() - start) / 1000).toFixed(1)} s)`);
      for (const fault of faults) console.log(fault.replace(/^/gm, "         "));
      return passed;
    },
    finish() {
      console.log(`${counts.passed} passed, ${counts.failed} failed`);
      process.exitCode = counts.failed === 0 ? 0 : 1;
    },
  };
}
