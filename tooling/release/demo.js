import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "./checks.js";

/** Preloaded into every thread, it leaves a file behind when a worker starts the solver's kernels. */
const PROBE = `
  if (!require("node:worker_threads").isMainThread) {
    WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
      construct(Instance, args) {
        require("node:fs").writeFileSync(__dirname + "/wasm-on-thread", "");
        return new Instance(...args);
      },
    });
  }`;

export const anisofield = (folder, args, options) =>
  run(join(folder, "node_modules/.bin/anisofield"), args, { cwd: folder, ...options });

/** Runs the demo of the command line that is installed in a folder. */
export async function checkDemo(folder) {
  writeFileSync(join(folder, "probe.cjs"), PROBE);
  const env = { ...process.env, NODE_OPTIONS: `--require "${join(folder, "probe.cjs")}"` };
  const { stdout, stderr } = await anisofield(folder, ["demo", "--out", "out", "--threads", "2", "--json"], { env });

  const { parameters, truth } = JSON.parse(stdout);
  const { lower, upper } = parameters.ratio;
  assert.ok(lower < truth.ratio && truth.ratio < upper, `The true ratio is outside ${lower} to ${upper}.`);
  assert.match(readFileSync(join(folder, "out/report.html"), "utf8"), /<svg/);
  assert.doesNotMatch(stderr, /thread was lost/);
  assert.ok(existsSync(join(folder, "wasm-on-thread")), "No worker thread ran WebAssembly.");
}
