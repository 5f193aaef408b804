// Makes `npm install git+…` work. npm runs this in a temporary clone, knows nothing of the pnpm workspace, and keeps
// only dist/. So the workspace is built with a borrowed pnpm, and the command line is bundled with all that it needs.
import { execSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { readJson, ROOT } from "./workspace.js";

// pnpm runs `prepare` after each of its own installs, and npm runs it a second time before it packs.
if (!existsSync(join(ROOT, "node_modules/.pnpm"))) {
  const { packageManager } = readJson(join(ROOT, "package.json"));
  // Where and how the user installs us, such as --global, must not reach this build.
  const inherited = /^(NODE_ENV|npm_config_(global|location|prefix|local_prefix|omit|production|only))$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  const pnpm = (args) => execSync(`npx --yes ${packageManager} ${args}`, { cwd: ROOT, env, stdio: "inherit" });

  rmSync(join(ROOT, "node_modules"), { recursive: true, force: true });
  pnpm("install --frozen-lockfile");
  pnpm("--filter @anisofield/cli... build");
  execSync("node tooling/release/bundle.js", { cwd: ROOT, stdio: "inherit" });
}
