import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { inProcess } from "./tools.js";

/** Release 0.1.0. */
const COMMIT = "6c36101";
const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Runs the command line of the release, which is built from git on first use. ANISOFIELD_BASELINE names a built copy. */
export function baselineCommand(...args) {
  const folder = process.env.ANISOFIELD_BASELINE ?? build();
  return inProcess(join(folder, "apps/cli/bin/anisofield.js"), ...args, "--json");
}

function build() {
  // Outside the checkout, so that its packages cannot resolve to ours.
  const folder = join(tmpdir(), `anisofield-${COMMIT}`);
  const done = join(folder, "built");
  if (existsSync(done)) return folder;
  mkdirSync(folder, { recursive: true });
  const run = (program, ...args) =>
    execFileSync(program, args, { cwd: folder, stdio: ["ignore", "ignore", "inherit"] });
  run("git", "init", "--quiet");
  run("git", "-C", ROOT, "archive", "--output", join(folder, "source.tar"), COMMIT);
  run("tar", "-xf", "source.tar");
  for (const task of [["install", "--frozen-lockfile"], ["build"]]) run("npx", "--yes", "pnpm@10.34.9", ...task);
  writeFileSync(done, "");
  return folder;
}
