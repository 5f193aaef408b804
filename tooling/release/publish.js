import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { publicPackages } from "./workspace.js";

/** npm accepts a workflow's package only if its manifest names the repository that the workflow runs in. */
function nameRepository(root, url) {
  for (const { folder, manifest } of publicPackages(root)) {
    const repository = { type: "git", url: `git+${url}.git`, directory: relative(root, folder) };
    writeFileSync(join(folder, "package.json"), `${JSON.stringify({ ...manifest, repository }, null, 2)}\n`);
  }
}

/** Publishes the versions that the registry lacks, and tags them. It can be run again after a failure. */
export function publish(root, env = process.env) {
  const pnpm = (...args) => execFileSync("pnpm", args, { cwd: root, env, stdio: "inherit" });
  pnpm("check:packages");
  if (env.GITHUB_REPOSITORY) nameRepository(root, `${env.GITHUB_SERVER_URL}/${env.GITHUB_REPOSITORY}`);
  pnpm("changeset", "publish");
  // That tags only what it published just now. An earlier run may have ended before it could tag or push.
  pnpm("changeset", "tag");
}
