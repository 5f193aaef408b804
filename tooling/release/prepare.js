// Makes `npm install git+…` work. npm runs this in a temporary clone, knows nothing of the pnpm workspace, and keeps
// only dist/. So the workspace is built with a borrowed pnpm, and the command line is copied there with its
// own node_modules.
import { execSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { readJson, ROOT } from "./workspace.js";

/** npm packs no symbolic links, and stalls on hard ones. */
const PLAIN_FILES = ["inject-workspace-packages=true", "node-linker=hoisted", "package-import-method=copy"];

// pnpm runs `prepare` after each of its own installs, and npm runs it a second time before it packs.
if (!existsSync(join(ROOT, "node_modules/.pnpm"))) {
  // npm would link the temporary clone, and leave a command that does not exist.
  if (process.env.npm_config_global === "true" || process.env.npm_config_location === "global") {
    console.error("npm cannot install anisofield globally from git. Leave out --global, and run it with npx.");
    process.exit(1);
  }
  const { packageManager } = readJson(join(ROOT, "package.json"));
  const pnpm = (args) => execSync(`npx --yes ${packageManager} ${args}`, { cwd: ROOT, stdio: "inherit" });

  rmSync(join(ROOT, "node_modules"), { recursive: true, force: true });
  pnpm("install --frozen-lockfile --prod=false");
  pnpm("--filter @anisofield/cli... build");
  rmSync(join(ROOT, "dist"), { recursive: true, force: true });
  pnpm(`--filter @anisofield/cli ${PLAIN_FILES.map((setting) => `--config.${setting}`).join(" ")} deploy --prod dist`);
}
