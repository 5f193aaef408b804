// Installs the library and the command line from this clone into a project: `node install.js [FOLDER]`.
// It runs in a fresh clone, so it imports nothing that has to be installed first.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { publicPackages, readJson, ROOT, tarballName } from "./workspace.js";

/** The project's package.json points at the tarballs, so they stay in it. */
const VENDOR = "vendor/anisofield";

function stop(message) {
  console.error(message);
  process.exit(1);
}

function run(program, args, cwd) {
  // On Windows, npm and npx are scripts that only a shell can start.
  const shell = process.platform === "win32";
  const words = shell ? args.map((word) => `"${word}"`) : args;
  const { status, error, stdout } = spawnSync(program, words, { cwd, shell, stdio: ["ignore", "pipe", "inherit"] });
  if (status !== 0) stop(`${error?.message ?? stdout}\n${program} ${args[0]} failed, so anisofield was not installed.`);
}

const project = resolve(process.argv[2] ?? ".");
if ((project + sep).startsWith(realpathSync(ROOT) + sep)) {
  stop("That folder is inside the clone. Give the folder of your own project, such as ../my-project.");
}
const { packageManager } = readJson(join(ROOT, "package.json"));
const pnpm = (...args) => run("npx", ["--yes", packageManager, ...args], ROOT);
const manifests = publicPackages().map(({ manifest }) => manifest);

console.log("Building the packages. The first time, this takes a few minutes.");
pnpm("install", "--frozen-lockfile");
pnpm("build", "--filter=@anisofield/cli...");
mkdirSync(join(project, VENDOR), { recursive: true });
pnpm(...manifests.map(({ name }) => `--filter=${name}`), "pack", "--pack-destination", join(project, VENDOR));

// Without a manifest of its own, npm would install into a folder above.
if (!existsSync(join(project, "package.json"))) {
  writeFileSync(join(project, "package.json"), `${JSON.stringify({ private: true, type: "module" }, null, 2)}\n`);
}
// Given together, the packages find each other here, and npm does not look for them in the registry.
run("npm", ["install", "--no-audit", ...manifests.map((manifest) => `./${VENDOR}/${tarballName(manifest)}`)], project);
console.log(`Installed in ${project}. There you can import "anisofield", and run npx anisofield.`);
