import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { publicPackages } from "./workspace.js";

/** Why a checkout may not be published, each with its remedy. */
export function releaseObstacles(root) {
  const obstacles = [];
  if (execFileSync("git", ["status", "--porcelain"], { cwd: root }).length > 0) {
    obstacles.push("The checkout has uncommitted changes. Commit or remove them.");
  }
  for (const name of readdirSync(join(root, ".changeset"))) {
    if (name.endsWith(".md") && name !== "README.md") {
      obstacles.push(`.changeset/${name} is in no version yet. Run pnpm changeset version, and commit.`);
    }
  }
  for (const { folder, manifest } of publicPackages(root)) {
    const changelog = join(folder, "CHANGELOG.md");
    const lines = existsSync(changelog) ? readFileSync(changelog, "utf8").split(/\r?\n/) : [];
    if (!lines.includes(`## ${manifest.version}`)) {
      obstacles.push(`${manifest.name} has no changelog for ${manifest.version}. Add a changeset with pnpm changeset.`);
    }
  }
  return obstacles;
}
